#!/usr/bin/env bash
# Shows that the tests hold the checker of proofs to each of its conditions: switches off one call
# of need at a time, and expects a test to fail each time. The checkout is never changed: the
# compiler reads a scratch copy of the reader, in which need skips the line that SKIP names.
set -euo pipefail
cd "$(dirname "$0")/../solver/verify/internal/proof"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

sed 's/^\tif !holds {$/\tif !holds \&\& !skipped() {/' reader.go >"$scratch/reader.go"
cat >"$scratch/skip.go" <<'GO'
package proof

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

func skipped() bool {
	_, file, line, _ := runtime.Caller(2)
	return fmt.Sprintf("%s:%d", filepath.Base(file), line) == os.Getenv("SKIP")
}
GO
printf '{"Replace": {"%s": "%s", "%s": "%s"}}' "$PWD/reader.go" "$scratch/reader.go" "$PWD/skip.go" "$scratch/skip.go" >"$scratch/overlay.json"
go test -c -vet=off -overlay "$scratch/overlay.json" -o "$scratch/mutant" .
run() { SKIP=$1 "$scratch/mutant" -test.failfast -test.timeout 1m -test.run 'TestEachFault|TestStatedLimits' >/dev/null 2>&1; }
run none || { echo "mutate-checker.sh: the tests fail with no mutation" >&2; exit 1; }

caught=0 survived=0
while IFS=: read -r file line text; do
  if run "$file:$line"; then
    echo "SURVIVED $file:$line:$text"
    survived=$((survived + 1))
  else
    caught=$((caught + 1))
  fi
done < <(grep -n '\.need(' -- *.go | grep -v _test.go)
echo "$caught conditions caught, $survived survived"
((caught > 0 && survived == 0))
