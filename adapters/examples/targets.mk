.PHONY: examples test-examples

examples:
	mkdir -p bin
	$(CC) -std=c99 -Wall -Wextra -Werror -O2 -o bin/example-c adapters/examples/c/adapter.c

test-examples: build examples
	bin/ccspec run --target 'exec:python3 adapters/examples/python/adapter.py'
	bin/ccspec run --target exec:bin/example-c
