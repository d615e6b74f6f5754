#!/usr/bin/env bash
# Runs the differential tester on a build in which the methods that start late start first.
# Small cases are settled before those get a turn, so brute force would otherwise never check
# them. Each edit changes only when a method runs, so no case may fail.
#
# usage: eager.sh [FLAG...]   the flags go to the tester
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
overlay=

# edit FOLDER OLD NEW replaces a regular expression in a scratch copy of the file that has it.
edit() {
  local file copy
  file=$(grep -lE "$2" "$1"/*.go) || { echo "eager.sh: nothing in $1 matches '$2' any more" >&2; exit 1; }
  copy=$scratch/${file//\//_}
  if [[ ! -f $copy ]]; then
    cp "$file" "$copy"
    overlay+="${overlay:+,} \"$PWD/$file\": \"$copy\""
  fi
  sed -E -i.old "s/$2/$3/" "$copy"
}

edit internal/fit 'Delay: delay' 'Delay: 2 * max(2*work.Millisecond-delay, 0)'
edit internal/fit '(leastSubset += )[0-9]+' '\13'
edit internal/search/classes 'w.restarts == 2' 'w.restarts == 1'
edit internal/search/classes '(restartUnit += )[0-9]+' '\13'
edit internal/search/classes '(firstReduce += )[0-9]+' '\120'
edit internal/search/classes '(creditShare += )[0-9]+' '\11'
echo "{\"Replace\": {$overlay}}" >"$scratch/overlay.json"
go run -overlay "$scratch/overlay.json" ./internal/testkit/difftest/run "$@"
