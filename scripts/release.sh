#!/usr/bin/env bash
# Builds archives and Python wheels for Linux and macOS on amd64 and arm64, with
# their checksums. It needs Go and Python 3.9 or later.
#
#   scripts/release.sh [VERSION [DIRECTORY]]
#
# VERSION defaults to what git describes, and DIRECTORY to dist.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-$(git -C "$repository" describe --tags --always --dirty)}
if [[ ! $version =~ ^[A-Za-z0-9][A-Za-z0-9.+_-]*$ ]]; then
	echo "release.sh: '$version' is not a version such as v1.2.3" >&2
	exit 2
fi
mkdir -p "${2:-$repository/dist}"
out=$(cd "${2:-$repository/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$repository"

archives=()
for platform in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64; do
	name=grh_${version}_${platform/\//_}
	mkdir "$stage/$name"
	# GOAMD64=v1 runs on every x86-64; the vector kernels are chosen at run time.
	CGO_ENABLED=0 GOOS=${platform%/*} GOARCH=${platform#*/} GOAMD64=v1 go build -trimpath -o "$stage/$name/grh" \
		-ldflags "-s -w -X $(go list -m)/runtime/internal/version.release=$version" .
	cp -R README.md LICENSE docs deploy "$stage/$name"
	tar -czf "$out/$name.tar.gz" --exclude __pycache__ --exclude '.*_cache' -C "$stage" "$name"
	wheel=$(python3 deploy/python/wheels.py "$stage/$name/grh" "$platform" "$version" "$out")
	archives+=("$name.tar.gz" "$wheel")
done

cd "$out"
if command -v sha256sum >/dev/null; then checksum=(sha256sum); else checksum=(shasum -a 256); fi
"${checksum[@]}" "${archives[@]}" | tee SHA256SUMS
