GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= $(CURDIR)/bin/golangci-lint-$(GOLANGCI_LINT_VERSION)

.PHONY: build test lint clean

build:
	CGO_ENABLED=0 go build -o bin/ccspec ./cmd/ccspec

test:
	go test ./...

lint: $(GOLANGCI_LINT)
	go vet -tags peers ./...
	$(GOLANGCI_LINT) run ./...

$(CURDIR)/bin/golangci-lint-$(GOLANGCI_LINT_VERSION):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
	mv bin/golangci-lint $@

clean:
	rm -rf bin dist

# Targets that belong to one part of the project stand beside it.
include $(wildcard adapters/*/targets.mk fuzz/targets.mk)
