package report

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func runOf(t *testing.T, label string, lines ...string) *Run {
	t.Helper()
	run := NewRun(label)
	if err := run.Add(label, strings.NewReader(strings.Join(lines, "\n"))); err != nil {
		t.Fatal(err)
	}
	return run
}

// line is a result of one second. The stamp's members and the numbers may be empty.
func line(name, problem, status, numbers, stamp string) string {
	return fmt.Sprintf(`{"batch":{"version":1,"instance":"x"%s},"name":%q,"problem":%q,"status":%q,"seconds":1%s}`,
		stamp, name, problem, status, numbers)
}

func bins(name string, bound, objective int) string {
	status := "feasible"
	if bound == objective {
		status = "optimal"
	}
	return line(name, "bins", status, fmt.Sprintf(`,"bound":%d,"objective":%d`, bound, objective), "")
}

func wantTable(t *testing.T, r Report, want string) {
	t.Helper()
	var b strings.Builder
	if err := r.Table.Write(&b, CSV); err != nil || b.String() != want[1:] {
		t.Errorf("%v; got:\n%swant:%s", err, b.String(), want)
	}
}

func knownOf(t *testing.T, text string) Known {
	t.Helper()
	known := Known{}
	if err := known.Add("known.csv", strings.NewReader(text)); err != nil {
		t.Fatal(err)
	}
	return known
}

func TestTotalsAndTheLastLineWins(t *testing.T) {
	run := runOf(t, "r", bins("a_20_1", 1, 9), bins("a_20_1", 3, 3), bins("a_20_2", 4, 5), bins("a_40_1", 8, 8),
		line("b_20_1", "bins", "unknown", `,"bound":7`, ""), line("b_20_2", "", "error", "", ""))
	wantTable(t, New(run, nil, nil), `
Class,Size,Instances,Closed,No packing,Failed,Bound,Bins,Gap,Gap %,Mean s,Max s
a,20,2,1,0,0,7,8,1,12.50,1.000,1.000
a,40,1,1,0,0,8,8,0,0.00,1.000,1.000
a,all,3,2,0,0,15,16,1,6.25,1.000,1.000
b,20,2,0,2,1,,,,,1.000,1.000
all,,5,2,2,1,15,16,1,6.25,1.000,1.000
`)
}

func TestProblemsDoNotAddUpAndDecimalsStayExact(t *testing.T) {
	run := runOf(t, "r", line("f1", "fit", "feasible", "", ""), line("f2", "fit", "infeasible", "", ""), line("f3", "fit", "unknown", "", ""),
		line("k1", "knapsack", "feasible", `,"objective":0.1,"bound":0.2`, ""),
		line("k2", "knapsack", "optimal", `,"objective":100000000000000000000.2,"bound":100000000000000000000.2`, ""))
	wantTable(t, New(run, nil, nil), `
Problem,Class,Instances,Closed,Feasible,Infeasible,Bound,Objective,Gap,Gap %,Mean s,Max s
fit,f,3,2,1,1,,,,,1.000,1.000
knapsack,k,2,1,1,0,100000000000000000000.4,100000000000000000000.3,0.1,0.00,1.000,1.000
`)
}

func TestComparisons(t *testing.T) {
	run := runOf(t, "new", bins("a1", 3, 3), bins("a2", 4, 6), bins("a3", 5, 5))
	other := runOf(t, "old", bins("a1", 3, 4), bins("a2", 5, 5), bins("a3", 6, 6), bins("a4", 1, 1))
	r := New(run, knownOf(t, "\ufeffName;High;Low;Source\r\na1;4;;p\r\n\r\na2;5;5;p\r\na3;9;1;p\r\na3;4;;q\r\n"), other)
	wantTable(t, r, `
Class,Instances,Closed,Bound,Bins,Gap,Gap %,Mean s,Max s,Known,Better,Worse,Other closed,Other,Other mean s,Wins,Losses,Contradictions
a,3,2,12,14,2,14.29,1.000,1.000,13,1,2,2,15,1.000,2,1,1
`)
	want := []string{"a3: new says 5, but q says at most 4", "a3: new says 5, but old says 6"}
	if !slices.Equal(r.Conflicts, want) || !slices.Equal(r.Notes, []string{"only in old: a4"}) {
		t.Errorf("got %q and %q", r.Conflicts, r.Notes)
	}
}

func TestContradictionsOfEachProblem(t *testing.T) {
	for _, c := range []struct {
		problem, status, numbers, known string
		want                            bool
	}{
		{"fit", "feasible", "", "0,0", true},
		{"fit", "feasible", "", "1,1", false},
		{"fit", "infeasible", "", "1,1", true},
		{"fit", "infeasible", "", "0,1", false},
		{"fit", "unknown", "", "1,1", false},
		{"strip", "infeasible", "", "3,9", true},
		{"strip", "infeasible", "", "3,", false},
		{"strip", "unknown", `,"bound":9.5`, "3,9", true},
		{"strip", "feasible", `,"bound":1,"objective":2.5`, "3,", true},
		{"strip", "feasible", `,"bound":1,"objective":3`, "3,", false},
		{"knapsack", "feasible", `,"bound":20,"objective":10`, "3,9", true},
		{"knapsack", "feasible", `,"bound":20,"objective":10`, "21,", true},
		{"knapsack", "feasible", `,"bound":20,"objective":10`, "20,20", false},
	} {
		r := New(runOf(t, "r", line("a", c.problem, c.status, c.numbers, "")), knownOf(t, "name,low,high\na,"+c.known), nil)
		if (len(r.Conflicts) > 0) != c.want {
			t.Errorf("%+v: %q", c, r.Conflicts)
		}
	}
}

func TestMergingWarns(t *testing.T) {
	run := runOf(t, "r",
		line("a", "fit", "feasible", "", `,"shard":"1/3"`),
		line("a", "fit", "infeasible", "", `,"shard":"3/3","settings":"--seed=1"`),
		line("b", "fit", "feasible", "", ""),
		line("b", "fit", "unknown", "", `,"interrupted":true`),
		line("c", "fit", "unknown", "", `,"interrupted":true`),
		`{"batch":{"vers`)
	r := New(run, nil, nil)
	want := []string{
		"r: the last line is partly written, and is left out",
		"r: cut short by a signal, and left out: c",
		"r: the results come from different settings: --seed=1; the defaults",
		"r: no results from shard 2/3",
	}
	if !slices.Equal(r.Notes, want) || !slices.Equal(r.Conflicts, []string{"a: r says infeasible, but r says feasible"}) {
		t.Errorf("got %q and %q", r.Notes, r.Conflicts)
	}
}

func TestDifferentInstancesAreNotCompared(t *testing.T) {
	other := runOf(t, "old", strings.Replace(bins("a", 4, 4), `"x"`, `"y"`, 1))
	if r := New(runOf(t, "new", bins("a", 3, 3)), nil, other); len(r.Conflicts) != 0 || len(r.Notes) != 1 {
		t.Errorf("got %q and %q", r.Notes, r.Conflicts)
	}
}

func TestBadInputNamesFileLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"\nnotes":                       "f: line 2: it is not a result",
		`{"name":"a","boxes":[]}`:       "f: line 1: it is not a result: it has no status",
		line("a", "bins", "ok", "", ""): `f: line 1: "ok" is not a status`,
		line("a", "bins", "unknown", `,"bound":1e-999999999`, ""): "f: line 1: bound: ",
	} {
		if err := NewRun("").Add("f", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	for text, want := range map[string]string{
		"":                         `f: line 1: there is no column "name"`,
		"name,low,high\na,1,1/2":   "f: line 2: high: ",
		"name,low,high\n\na,2,1":   "f: line 3: low, 2, is above high, 1",
		"name,low,high\na,1,5,2,5": "f: line 2: it has 5 cells",
	} {
		if err := (Known{}).Add("f", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestPageKeepsNamesAsTextAndPlotsClosedInstances(t *testing.T) {
	const hostile = `</title><script>alert("x")</script>`
	run := runOf(t, hostile, bins(hostile, 1, 1), bins("b", 1, 2),
		`{"name":"c","status":"feasible","seconds":0.1}`, `{"name":"d","status":"feasible","seconds":0.01}`)
	var page strings.Builder
	if err := New(run, knownOf(t, "name,low,high,source\nb,5,5,<script>"), nil).WritePage(&page); err != nil {
		t.Fatal(err)
	}
	// Three steps of a quarter each: at the left edge, in the middle and at the right edge.
	const curve = `d="M70 325H70V248.8H400V172.5H730V96.2H730"`
	if text := page.String(); strings.Contains(text, "<script") || !strings.Contains(text, "&lt;script&gt;") || !strings.Contains(text, curve) {
		t.Error(text)
	}
}

func TestVersion1StillReports(t *testing.T) {
	data, err := os.ReadFile("../batch/testdata/version1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	known := knownOf(t, "name,low,high\npair_002_01,1,1\npair_002_02,0,0\ndoors_003_01,2,2\nload_002_01,2.5,2.5")
	r := New(runOf(t, "v1", string(data)), known, nil)
	if len(r.Table.Rows) != 3 || len(r.Notes)+len(r.Conflicts) != 0 {
		t.Errorf("got %+v", r)
	}
}
