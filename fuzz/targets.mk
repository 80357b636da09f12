# Time for each target, the targets (all if empty), and further options of ci/go-fuzz.sh.
FUZZ_TIME ?= 1m
FUZZ_TARGETS ?=
FUZZ_FLAGS ?=

.PHONY: fuzz

fuzz:
	ci/go-fuzz.sh --for $(FUZZ_TIME) $(FUZZ_FLAGS) $(FUZZ_TARGETS)
