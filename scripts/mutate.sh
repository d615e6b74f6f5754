#!/usr/bin/env bash
# Shows that the differential tester can fail: breaks the solver by one unit, in one place
# at a time, and expects a failing case each time. The checkout is never changed: the
# compiler reads a scratch copy of the one file in its place.
#
# usage: mutate.sh [REGEX]   run the mutations whose name matches
#
# Environment:
#   TABLE  the mutations: name, file, old text and new text, parted by tabs (scripts/mutations/*.tsv)
#   CASES  the most cases to try for each                                   (1000000)
set -euo pipefail
cd "$(dirname "$0")/.."
: "${TABLE:=scripts/mutations/*.tsv}" "${CASES:=1000000}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0 tried=0

report() { printf '%-8s %s: %s\n' "$1" "$name" "$2"; [[ $1 == caught ]] || status=1; }

go build -o "$scratch/sound" ./internal/testkit/difftest/run
while IFS=$'\t' read -r name file old new; do
  [[ -n $name && $name != \#* && $name =~ ${1:-.} ]] || continue
  tried=$((tried + 1))
  text=$(<"$file")
  if [[ $text != *"$old"* || ${text#*"$old"} == *"$old"* ]]; then
    report STALE "$file must hold '$old' exactly once"
    continue
  fi
  printf '%s\n' "${text%%"$old"*}$new${text#*"$old"}" >"$scratch/mutant.go"
  printf '{"Replace": {"%s": "%s"}}' "$PWD/$file" "$scratch/mutant.go" >"$scratch/overlay.json"
  if ! go build -overlay "$scratch/overlay.json" -o "$scratch/mutant" ./internal/testkit/difftest/run; then
    report STALE "the mutant does not compile"
    continue
  fi
  if "$scratch/mutant" -cases "$CASES" -shrink 1s >"$scratch/log" 2>&1; then
    report SURVIVED "$(tail -n 1 "$scratch/log")"
  elif ! failure=$(grep -m 1 '^FAIL case' "$scratch/log"); then
    report CRASHED "$(head -n 1 "$scratch/log")"
  elif number=${failure#FAIL case } && ! "$scratch/sound" -from "${number%%:*}" -cases 1 -shrink 0 >/dev/null; then
    report UNCLEAR "case ${number%%:*} fails without the mutation too"
  else
    report caught "${failure#FAIL }"
  fi
done < <(cat $TABLE)
((tried > 0)) || { echo "mutate.sh: no mutation matches" >&2; exit 1; }
exit $status
