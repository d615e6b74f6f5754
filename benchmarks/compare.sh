#!/usr/bin/env bash
# Measures opp on the benchmark suites and rewrites the two tables of docs/benchmarks.md.
#
# usage: compare.sh suites [SPEC...]     run suites beside CP-SAT (default: all)
#        compare.sh ablation [RULE...]   run each rule's SPEC in ablation.txt with it and without
#        compare.sh record SPEC < LINE   keep a totals line that score printed earlier
#        compare.sh tables               only rewrite the tables
#
# A SPEC is SUITE[:SECONDS[:REGEX[:ENGINE]]], such as 'bins-2d:10:_01$'. Each totals line is kept
# in $RESULTS, and the tables show all that is kept there: delete a file to drop its row.
#
# Environment:
#   SUITES    folder of the suites          (../shared/suites)
#   SCORE     the scoring script            (../shared/tools/score)
#   OPP       the binary to measure         (built from this checkout)
#   PEER      0 runs without CP-SAT         (1)
#   RESULTS   folder of the kept lines      (benchmarks/results)
#   DOC       the page to rewrite           (docs/benchmarks.md)
set -euo pipefail
shopt -s nullglob
root=$(cd "$(dirname "$0")/.." && pwd)
: "${SUITES:=$root/../shared/suites}" "${SCORE:=$root/../shared/tools/score}" "${PEER:=1}"
: "${RESULTS:=$root/benchmarks/results}" "${DOC:=$root/docs/benchmarks.md}"
all_suites=(fit-clautiaux:60 fit-random fit-squares fit-subproblems strip-2d knapsack-2d knapsack-3d 'bins-2d:10:_01$' 'bins-3d:10:_01$')
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

fail() { echo "compare.sh: $1" >&2; exit 1; }

prepare() {
  [[ -x $SCORE ]] || fail "no scoring script at $SCORE; set SCORE"
  [[ -n ${OPP:-} ]] || { OPP=$scratch/opp; CGO_ENABLED=0 go build -C "$root" -o "$OPP" ./cmd/opp; }
}

# parse SPEC sets suite, limit, match, engine and the name of the file that keeps its line.
parse() {
  IFS=: read -r suite limit match engine <<<"$1"
  : "${limit:=10}"
  file=$(printf '%s' "$suite${match:+.$match}${engine:+.$engine}" | tr -c 'A-Za-z0-9_.-' '~').txt
}

# keep FOLDER stores the totals line on standard input for the parsed SPEC.
keep() {
  local totals
  totals=$(grep -E "^$suite .*instances=" | tail -n 1) || fail "there is no totals line for $suite"
  mkdir -p "$1"
  echo "$totals suite=$suite limit=$limit match=$match engine=$engine" >"$1/$file"
}

# measure FOLDER SPEC PEER [FLAG...] runs one suite. A wrong answer is kept, and fails the script at its end.
measure() {
  local folder=$1 peer=()
  parse "$2"
  [[ $3 == 0 ]] || peer=(--peer)
  shift 3
  [[ -f $SUITES/$suite.jsonl ]] || fail "there is no $SUITES/$suite.jsonl; set SUITES"
  "$SCORE" "$OPP" "$SUITES/$suite.jsonl" --limit "$limit" --match "$match" ${peer[@]+"${peer[@]}"} \
    -- --engine "${engine:-auto}" "$@" | tee "$scratch/output" || status=1
  keep "$folder" <"$scratch/output"
}

# shellcheck disable=SC2016 # awk expands these
read_line='
  function get(key) { return key in v ? v[key] : "" }
  function label(  text) {
    text = "`" v["suite"] "`" (v["match"] == "" ? "" : " matching `" v["match"] "`") (v["engine"] == "" ? "" : ", engine " v["engine"])
    gsub(/\|/, "\\|", text)
    return text
  }
  function flaws() { return (get("missing") + 0 ? ", " v["missing"] " unpacked" : "") (v["wrong"] + 0 ? ", **" v["wrong"] " wrong**" : "") }
  { split("", v); for (i = 2; i <= NF; i++) if (at = index($i, "=")) v[substr($i, 1, at - 1)] = substr($i, at + 1) }'

suites_table() {
  awk "$read_line"'
    BEGIN {
      print "| Suite | Instances | Limit (s) | Closed | CP-SAT closed | Seconds | CP-SAT seconds | Ratio | Speedup | Lost | Value | Bound | CP-SAT value |"
      print "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
      columns = split("peer_closed seconds peer_seconds ratio speedup lost value bound peer_value", keys)
    }
    {
      row = "| " label() " | " v["instances"] " | " v["limit"] " | " v["closed"] flaws()
      for (k = 1; k <= columns; k++) row = row " | " get(keys[k])
      if (get("peer_missing") + 0) row = row ", " v["peer_missing"] " unpacked"
      print row " |"
    }' "$@"
}

ablation_table() {
  awk "$read_line"'
    {
      rule = path[split(FILENAME, path, "/") - 1]
      suite = label() ", " v["instances"] " at " v["limit"] " s"
      cell[rule, suite] = v["closed"] " in " v["seconds"] " s" (get("gap") + 0 ? ", gap " v["gap"] : "") flaws()
      if (rule != "none") { rules[++rows] = rule; suites[rows] = suite }
    }
    END {
      print "| Rule | Instances | Closed with it | Closed without |\n|---|---|--:|--:|"
      for (r = 1; r <= rows; r++)
        print "| `" rules[r] "` | " suites[r] " | " cell["none", suites[r]] " | " cell[rules[r], suites[r]] " |"
    }' "$@"
}

# rewrite NAME FILE... puts a table between its two markers in the page, if there are lines for it.
rewrite() {
  local name=$1 begin="<!-- $1:begin -->" end="<!-- $1:end -->"
  shift
  (($#)) || return 0
  "${name}_table" "$@" >"$scratch/table"
  if [[ $(grep -sxF -e "$begin" -e "$end" "$DOC") != "$begin"$'\n'"$end" ]]; then
    cat "$scratch/table"
    fail "$DOC needs the lines $begin and $end, once each; the measurements are kept"
  fi
  awk -v begin="$begin" -v end="$end" -v table="$scratch/table" '
    $0 == end { inside = 0 }
    !inside
    $0 == begin { inside = 1; print ""; while ((getline row < table) > 0) print row; print "" }' "$DOC" >"$scratch/page"
  cat "$scratch/page" >"$DOC"
}

mode=${1:-}
shift || true
case $mode in
suites)
  prepare
  (($#)) || set -- "${all_suites[@]}"
  for spec; do measure "$RESULTS/suites" "$spec" "$PEER"; done
  ;;
ablation)
  prepare
  measured=" "
  while read -r rule spec; do
    [[ $rule != \#* && ($# == 0 || " $* " == *" $rule "*) ]] || continue
    [[ $measured == *" $spec "* ]] || measure "$RESULTS/ablation/none" "$spec" 0 </dev/null
    measured+="$spec "
    rm -rf "$RESULTS/ablation/$rule"
    measure "$RESULTS/ablation/$rule" "$spec" 0 --disable "$rule" </dev/null
  done <"$root/benchmarks/ablation.txt"
  ;;
record)
  (($# == 1)) || fail "record takes one SPEC"
  parse "$1"
  keep "$RESULTS/suites"
  ;;
tables) ;;
*)
  sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
  exit 2
  ;;
esac
rewrite suites "$RESULTS"/suites/*.txt
rewrite ablation "$RESULTS"/ablation/*/*.txt
exit $status
