#!/usr/bin/env bash
# Shows that the tests can fail: breaks the solver by one unit, in one place at a time, and
# expects a failure each time. The checkout is never changed: the compiler reads a scratch
# copy of the one file in its place.
#
# A row of a table has these fields, parted by tabs:
#   name  file  old text  new text  [package  pattern]
# With a package and a pattern for go test -run, those tests must catch the mutation.
# Without them, the differential tester must. It then also asks the mutant for a proof of its wrong
# answer, and the checker must not accept that.
#
# usage: mutate.sh [REGEX]   run the mutations whose name matches
#
# Environment:
#   TABLE  the tables                                      (scripts/mutations/*.tsv)
#   CASES  the most cases that the differential tester tries (1000000)
#   BY     "tester" gives it every row, even one that names tests (tests)
set -euo pipefail
cd "$(dirname "$0")/.."
: "${TABLE:=scripts/mutations/*.tsv}" "${CASES:=1000000}" "${BY:=tests}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0 tried=0

report() { printf '%-8s %s: %s\n' "$1" "$name" "$2"; [[ $1 == caught ]] || status=1; }

by_tests() {
  local failure
  if ! go test -c -vet=off -overlay "$scratch/overlay.json" -o "$scratch/mutant" "./${package#./}"; then
    report STALE "the mutant does not compile"
  elif [[ -z $(cd "$package" && "$scratch/mutant" -test.list "${pattern%%/*}") ]]; then
    report STALE "no test in $package matches '$pattern'"
  elif (cd "$package" && "$scratch/mutant" -test.run "$pattern" -test.failfast -test.timeout 2m) >"$scratch/log" 2>&1; then
    report SURVIVED "$pattern passes"
  elif ! failure=$(grep -m 1 -e '^--- FAIL' "$scratch/log"); then
    report CRASHED "$(head -n 1 "$scratch/log")"
  elif ! go test -run "$pattern" "./${package#./}" >/dev/null; then
    report UNCLEAR "$pattern fails without the mutation too"
  else
    report caught "${failure#--- FAIL: }"
  fi
}

by_tester() {
  local failure number tester=./internal/testkit/difftest/run
  [[ -x $scratch/sound ]] || go build -o "$scratch/sound" "$tester"
  if ! go build -overlay "$scratch/overlay.json" -o "$scratch/mutant" "$tester"; then
    report STALE "the mutant does not compile"
  elif "$scratch/mutant" -cases "$CASES" -shrink 1s >"$scratch/log" 2>&1; then
    report SURVIVED "$(tail -n 1 "$scratch/log")"
  elif ! failure=$(grep -m 1 '^FAIL case' "$scratch/log"); then
    report CRASHED "$(head -n 1 "$scratch/log")"
  elif number=${failure#FAIL case } && ! "$scratch/sound" -from "${number%%:*}" -cases 1 -shrink 0 >/dev/null; then
    report UNCLEAR "case ${number%%:*} fails without the mutation too"
  elif [[ $failure == *"THE CHECKER ACCEPTS ITS PROOF"* ]]; then
    report ACCEPTED "${failure#FAIL }"
  else
    report caught "${failure#FAIL }"
  fi
}

# Tabs become unit separators, since read would merge the two tabs around an empty field.
while IFS=$'\037' read -r -u 3 name file old new package pattern; do
  [[ -n $name && $name != \#* && $name =~ ${1:-.} ]] || continue
  tried=$((tried + 1))
  text=$(<"$file") || text=
  if [[ $text != *"$old"* || ${text#*"$old"} == *"$old"* ]]; then
    report STALE "$file must hold '$old' exactly once"
    continue
  fi
  printf '%s\n' "${text%%"$old"*}$new${text#*"$old"}" >"$scratch/mutant.go"
  printf '{"Replace": {"%s": "%s"}}' "$PWD/$file" "$scratch/mutant.go" >"$scratch/overlay.json"
  if [[ -n $package && $BY == tests ]]; then
    pattern=${pattern:-.}
    by_tests
  else
    by_tester
  fi
done 3< <(cat $TABLE | tr '\t' '\037')
((tried > 0)) || { echo "mutate.sh: no mutation matches" >&2; exit 1; }
exit $status
