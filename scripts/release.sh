#!/usr/bin/env bash
# Builds release archives and their checksums into dist/.
#
# usage: release.sh [VERSION [OS/ARCH...]]
# The version defaults to git's description, the targets to Linux, macOS and Windows.
# DIST names another folder to write to.
set -euo pipefail
cd "$(dirname "$0")/.."
version=${1:-$(git describe --tags --always --dirty)}
shift || true
(($#)) || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
mkdir -p "${DIST:=dist}"
dist=$(cd "$DIST" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# licences OS ARCH prints the licence of Go and of each module in the binary, as they require.
licences() {
  local module folder
  { echo "Go $(go env GOROOT)"; GOOS=$1 GOARCH=$2 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/opp; } |
    sort -u | while read -r module folder; do
      printf '\n==== %s\n\n' "$module"
      cat "$folder"/LICENSE*
      [[ ! -f $folder/NOTICE ]] || cat "$folder/NOTICE"
    done
}

for target; do
  os=${target%/*} arch=${target#*/}
  name=opp_${version}_${os}_$arch
  mkdir "$scratch/$name"
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$scratch/$name/" ./cmd/opp
  licences "$os" "$arch" >"$scratch/$name/THIRD-PARTY-LICENSES"
  git archive HEAD LICENSE README.md docs examples | tar -xf - -C "$scratch/$name"
  if [[ $os == windows ]]; then
    archive=$dist/$name.zip
    rm -f "$archive" # zip would add to an old one
    (cd "$scratch" && zip -qr "$archive" "$name")
  else
    archive=$dist/$name.tar.gz
    tar -czf "$archive" -C "$scratch" "$name"
  fi
  echo "$archive"
done
cd "$dist"
shasum -a 256 "opp_${version}_"* >"opp_$version.sha256"
