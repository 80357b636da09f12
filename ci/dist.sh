#!/usr/bin/env bash
# Builds an archive with a static ccspec for each platform, and their checksums.
#
#   dist.sh FOLDER OS/ARCH...
set -euo pipefail

if (($# < 2)); then
	echo "usage: $0 FOLDER OS/ARCH..." >&2
	exit 2
fi
mkdir -p -- "$1"
out=$(cd -- "$1" && pwd)
shift
cd "$(dirname "${BASH_SOURCE[0]}")/.."
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# licences prints the licence of Go and of each module that is linked in.
licences() {
	local module folder
	{
		echo "Go $(go env GOROOT)"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/ccspec | sort -u
	} | while read -r module folder; do
		printf '\n==== %s ====\n\n' "$module"
		find "$folder/" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'notice*' -o -iname 'copying*' \) -exec cat {} +
	done
}

archives=()
for platform; do
	export CGO_ENABLED=0 GOOS=${platform%/*} GOARCH=${platform#*/}
	name=ccspec-$GOOS-$GOARCH
	mkdir "$stage/$name"
	go build -trimpath -buildvcs=auto -ldflags '-s -w' -o "$stage/$name/" ./cmd/ccspec
	licences >"$stage/$name/THIRD-PARTY-LICENSES"
	tar -cf - LICENSE README.md docs/*.md docs/*.png ci/gate.sh ci/nightly.sh ci/*.yml adapters/protocol.schema.json \
		adapters/examples/*/adapter.* | tar -xf - -C "$stage/$name"
	if [[ $GOOS == windows ]]; then
		archives+=("$name.zip")
		rm -f "$out/$name.zip"
		(cd "$stage" && zip -qr "$out/$name.zip" "$name")
	else
		archives+=("$name.tar.gz")
		tar -czf "$out/$name.tar.gz" -C "$stage" "$name"
	fi
done

cd "$out"
if command -v sha256sum >/dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
"${sum[@]}" "${archives[@]}" | tee SHA256SUMS
