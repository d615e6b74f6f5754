#!/usr/bin/env bash
# Measures opp on the benchmark suites and rewrites the tables of docs/benchmarks.md.
#
# usage: compare.sh suites [SPEC...]     run suites beside CP-SAT (default: all)
#        compare.sh jobs [SPEC...]       run suites beside PackingSolver's stored results (default: all)
#        compare.sh proofs [SPEC...]     run suites with --proof, and check the proofs (default: all)
#        compare.sh ablation [RULE...]   run each rule's SPEC in ablation.txt with it and without
#        compare.sh tables               only rewrite the tables
#
# A SPEC is SUITE[:SECONDS[:REGEX[:ENGINE[:FIELD=VALUE]]]], such as 'bins-2d:10:_01$'. Each totals line,
# and each instance's result beside it, is kept in $RESULTS, and
# the tables show all that is kept there: delete a file to drop its row.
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
all_jobs=(wide/{loading-3d,bins-1d,stock-2d,knapsack-hard,strip-hard,bins-cartons,pallet}:5 wide/loading-3d:5:::support=1
  wide/bins-cartons:5:::support=0.8 shop/requests:1 shop/{containers,guillotine-knapsack,guillotine-bins,guillotine-stock}:5
  shop/guillotine-stock:5:::stages=3)
all_proofs=(fit-clautiaux fit-random strip-2d knapsack-2d knapsack-3d bins-2d 'bins-3d:10:_01$' wide/bins-1d)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

fail() { echo "compare.sh: $1" >&2; exit 1; }

prepare() {
  [[ -x $SCORE ]] || fail "no scoring script at $SCORE; set SCORE"
  [[ -n ${OPP:-} ]] || { OPP=$scratch/opp; CGO_ENABLED=0 go build -C "$root" -o "$OPP" ./cmd/opp; }
}

# parse SPEC sets suite, limit, match, engine, field and the name of the files that keep its results.
parse() {
  IFS=: read -r suite limit match engine field <<<"$1"
  : "${limit:=10}"
  file=$(printf '%s' "$suite${match:+.$match}${engine:+.$engine}${field:+.$field}" | tr -c 'A-Za-z0-9_.-' '~')
  [[ ${mode:-} != ablation ]] || file+=.$limit # two rules may use one suite at different limits
}

# rival sums up PackingSolver's stored results at this limit, on the instances that were just run.
rival() {
  [[ -f $SUITES/rivals.csv ]] || return 0
  awk -F '[ ,]' -v limit="$limit" '
    NR == FNR { run[$1]; next }
    FNR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
    $at["name"] in run && $at["limit"] == limit { n++; closed += $at["closed"]; value += $at["objective"]; missing += $at["objective"] == "" }
    END { if (n) printf " rival_instances=%d rival_closed=%d rival_value=%.0f rival_missing=%d", n, closed, value, missing }' "$1" "$SUITES/rivals.csv"
}

# measure FOLDER SPEC SCORE-FLAG [FLAG...] runs one suite. A wrong answer is kept, and fails the script at its end.
measure() {
  local folder=$1 flag=$3 totals
  parse "$2"
  shift 3
  [[ -f $SUITES/$suite.jsonl ]] || fail "there is no $SUITES/$suite.jsonl; set SUITES"
  mkdir -p "$folder"
  "$SCORE" "$OPP" "$SUITES/$suite.jsonl" -v --limit "$limit" --match "$match" ${flag:+"$flag"} ${field:+--set "$field"} \
    -- --engine "${engine:-auto}" "$@" >"$folder/$file.log" || status=1
  totals=$(grep -E "^${suite##*/} .*instances=" "$folder/$file.log") || fail "there is no totals line for $suite"
  grep -e '^WRONG' -e 'instances=' "$folder/$file.log"
  echo "$totals$(rival "$folder/$file.log") suite=${suite##*/} limit=$limit match=$match engine=$engine field=$field" >"$folder/$file.txt"
}

# shellcheck disable=SC2016 # awk expands these
read_line='
  function get(key) { return key in v ? v[key] : "" }
  function label(  text) {
    text = "`" v["suite"] "`" (v["match"] == "" ? "" : " matching `" v["match"] "`") (v["engine"] == "" ? "" : ", engine " v["engine"])
    text = text (v["field"] == "" ? "" : ", `" v["field"] "`")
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

jobs_table() {
  awk "$read_line"'
    BEGIN {
      print "| Suite | Instances | Limit (s) | Closed | Value | Bound | Full (%) | Matched | Excess (%) | PackingSolver closed | PackingSolver value | Ahead | Behind |"
      print "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
      columns = split("value bound fill matched excess", keys)
    }
    {
      row = "| " label() " | " v["instances"] " | " v["limit"] " | " v["closed"] flaws()
      for (k = 1; k <= columns; k++) row = row " | " get(keys[k])
      part = get("rival_instances") == "" || v["rival_instances"] == v["instances"] ? "" : " of " v["rival_instances"]
      row = row " | " get("rival_closed") part " | " get("rival_value") (get("rival_missing") + 0 ? ", " v["rival_missing"] " unpacked" : "")
      print row " | " get("ahead") " | " get("behind") " |"
    }' "$@"
}

proofs_table() {
  awk "$read_line"'
    BEGIN {
      print "| Suite | Instances | Limit (s) | Closed | Certified | Seconds | Seconds to check | Proofs (MB) |"
      print "|---|--:|--:|--:|--:|--:|--:|--:|"
    }
    {
      row = "| " label() " | " v["instances"] " | " v["limit"] " | " v["closed"] flaws() " | " v["certified"]
      print row " | " v["seconds"] " | " v["check_seconds"] " | " v["proof_mb"] " |"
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
  for spec; do measure "$RESULTS/suites" "$spec" "$([[ $PEER == 0 ]] || echo --peer)"; done
  ;;
jobs)
  prepare
  (($#)) || set -- "${all_jobs[@]}"
  for spec; do measure "$RESULTS/jobs" "$spec" ""; done
  ;;
proofs)
  prepare
  (($#)) || set -- "${all_proofs[@]}"
  for spec; do measure "$RESULTS/proofs" "$spec" --proof; done
  ;;
ablation)
  prepare
  measured=" "
  while read -r rule spec; do
    [[ $rule != \#* && ($# == 0 || " $* " == *" $rule "*) ]] || continue
    [[ $measured == *" $spec "* ]] || measure "$RESULTS/ablation/none" "$spec" "" </dev/null
    measured+="$spec "
    rm -rf "$RESULTS/ablation/$rule"
    measure "$RESULTS/ablation/$rule" "$spec" "" --disable "$rule" </dev/null
  done <"$root/benchmarks/ablation.txt"
  ;;
tables) ;;
*)
  sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
  exit 2
  ;;
esac
rewrite suites "$RESULTS"/suites/*.txt
rewrite jobs "$RESULTS"/jobs/*.txt
rewrite proofs "$RESULTS"/proofs/*.txt
rewrite ablation "$RESULTS"/ablation/*/*.txt
exit $status
