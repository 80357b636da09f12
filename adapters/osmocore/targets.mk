.PHONY: osmocore test-osmocore

# Needs a C compiler, pkg-config and libosmocore-dev.
osmocore:
	@pkg-config --exists libosmogsm || { echo "libosmocore is missing: install libosmocore-dev and pkg-config" >&2; exit 1; }
	CGO_ENABLED=1 go build -tags peers -ldflags "-X main.libraryVersion=$$(pkg-config --modversion libosmogsm)" \
		-o bin/ccspec-osmocore ./adapters/osmocore

test-osmocore: build osmocore
	bin/ccspec run --target exec:bin/ccspec-osmocore --known-failures fixtures/osmocore/known-failures.txt
