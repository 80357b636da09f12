# Further flags of ccspec run, such as --depth full or --junit-report FILE.
OSMOMSC_FLAGS ?=

.PHONY: build-osmomsc test-osmomsc

build-osmomsc:
	CGO_ENABLED=0 go build -o bin/ccspec-osmomsc ./adapters/osmomsc

# Needs osmo-msc and osmo-mgw on the PATH.
test-osmomsc: build build-osmomsc
	bin/ccspec run --target exec:bin/ccspec-osmomsc --case '*/network/**' --timeout 30s \
		--profile fixtures/osmomsc/profile.yaml --known-failures fixtures/osmomsc/known-failures.txt $(OSMOMSC_FLAGS)
	go test -tags peers -count 1 ./adapters/osmomsc/...
