#!/usr/bin/env bash
# Uses the last commit as a stranger would, from outside the checkout: installs the command
# and imports the packages from a local git URL, and runs a release archive.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
module=$(go list -C "$root" -m)
version=v0.0.999
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# expect WHAT TEXT COMMAND... checks that the command succeeds and prints the text.
expect() {
  local what=$1 text=$2 output
  shift 2
  if ! output=$("$@") || [[ $output != *"$text"* ]]; then
    echo "FAIL $what: wanted $text, got: $output" >&2
    exit 1
  fi
  echo "ok   $what"
}

try_binary() {
  expect "$1 knows its version" "$version" "$2" --version
  expect "$1 solves" '"optimal"' "$2" solve bins.json --json --output "$1.json"
  expect "$1 verifies" "" "$2" verify bins.json "$1.json"
  expect "$1 cuts from a stock" '"cuts":[' "$2" solve "$examples/parts.csv" --containers "$examples/stock.csv" --problem bins \
    --cuts guillotine --time-limit 1 --json --output "$1.xlsx" --picture "$1.html"
}

git init -q origin
git -C origin fetch -q "$root" HEAD
git -C origin checkout -q FETCH_HEAD
git -C origin tag "$version"
echo '{"problem": "bins", "container": [10, 10], "boxes": [{"size": [6, 5], "count": 3}]}' >bins.json

DIST=$scratch/dist origin/scripts/release.sh "$version" "$(go env GOOS)/$(go env GOARCH)" >/dev/null
tar -xzf dist/*.tar.gz
examples=$(echo "$scratch"/opp_"$version"_*/examples)
expect "archive has the licences of its modules" excelize cat opp_"$version"_*/THIRD-PARTY-LICENSES
try_binary archive opp_"$version"_*/opp

# The module's path leads to the local repository. A module cache of its own keeps the made-up
# version out of the user's, which still serves the dependencies.
GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
export GOPROXY GOMODCACHE=$scratch/modules GOFLAGS="${GOFLAGS:-} -modcacherw -trimpath" GOBIN=$scratch/bin GOPRIVATE=${module%/*}
export GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=url.file://$scratch/origin.insteadOf GIT_CONFIG_VALUE_0=https://$module

go install "$module/cmd/opp@$version"
try_binary installed bin/opp

mkdir user
cd user
cat >main.go <<GO
package main

import (
	"context"
	"fmt"

	"$module/solver"
)

func main() {
	in := solver.Instance{Container: []int64{10, 10, 10}, Boxes: []solver.Box{{Size: []int64{4, 4, 4}, Count: 9}}}
	result, err := solver.Solve(context.Background(), in, solver.Options{})
	fmt.Println(result.Status, err)
}
GO
go mod init example.com/user
go get "$module/solver@$version"
expect "a program imports solver" "infeasible <nil>" go run .
others=$(go list -deps -f '{{with .Module}}{{.Path}}{{end}}' . | grep -vxF -e example.com/user -e "$module" -e golang.org/x/sync || true)
expect "solver pulls in no module but x/sync" "[]" echo "[$others]"

cat >main.go <<GO
package main

import (
	"context"
	"fmt"
	"io"

	"$module/solver"
	"$module/solver/format"
	"$module/solver/picture"
	"$module/solver/verify"
)

func main() {
	entry, read := format.ReadFile("../bins.json", format.Options{})
	result, solved := solver.Solve(context.Background(), entry.Instance, solver.Options{})
	_, checked := verify.Check(entry.Instance, result)
	fmt.Println(result.Status, read, solved, checked, picture.SVG(io.Discard, entry.Instance, result, picture.Options{}))
}
GO
go get "$module/solver/format@$version" "$module/solver/picture@$version" "$module/solver/verify@$version"
expect "a program reads, verifies and draws" "optimal <nil> <nil> <nil> <nil>" go run .
