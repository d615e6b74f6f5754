package benchmarks_test

import (
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/opp/opp/benchmarks"
	"github.com/opp/opp/solver"
)

func random(b *testing.B, container []int64, boxes int, fill float64, seed uint64) solver.Instance {
	b.Helper()
	in, err := benchmarks.Random(benchmarks.Shape{Container: container, Boxes: boxes, Fill: fill}, seed)
	if err != nil {
		b.Fatal(err)
	}
	return in
}

func solve(b *testing.B, in solver.Instance, opt solver.Options, want solver.Status) solver.Result {
	b.Helper()
	result, err := solver.Solve(b.Context(), in, opt)
	if err != nil || result.Status != want {
		b.Fatalf("%s: %s, %v", in.Name, result.Status, err)
	}
	return result
}

func cube() []int64 { return []int64{1000, 1000, 1000} }

// Target: where the volume rule prunes nothing, it costs at most 20%. The search then visits
// the same nodes with and without it, so the times for each node compare directly.
func BenchmarkVolumeRule(b *testing.B) {
	in := random(b, cube(), 20, 0.84, 1)
	var perNode [2]float64
	var prunes int64
	for b.Loop() {
		for k, off := range [][]string{{"volume"}, nil} {
			result := solve(b, in, solver.Options{Engine: solver.EngineClasses, Workers: 1, WorkLimit: 1e9, Disable: off}, solver.Unknown)
			perNode[k] += result.Elapsed.Seconds() / float64(result.Stats.Nodes)
			prunes += result.Stats.Rules["volume"].Prunes
		}
	}
	b.ReportMetric(100*(perNode[1]/perNode[0]-1), "%-cost")
	b.ReportMetric(float64(prunes), "prunes")
}

// Target: a search of five minutes stays under 500 MB. The runtime's total never shrinks,
// so it is the peak.
func BenchmarkMemoryOfALongSearch(b *testing.B) {
	if testing.Short() {
		b.Skip("it takes five minutes")
	}
	for b.Loop() {
		solve(b, random(b, cube(), 30, 0.9, 1), solver.Options{Engine: solver.EngineClasses, TimeLimit: 5 * time.Minute}, solver.Unknown)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/(1<<20), "MB")
}

// Targets: 1,000 boxes pack within a second, and 10,000 within 15 seconds.
func BenchmarkManyBoxes(b *testing.B) {
	for _, shape := range []benchmarks.Shape{
		{Container: []int64{10000, 10000}, Boxes: 1000, Fill: 0.8}, {Container: cube(), Boxes: 1000, Fill: 0.6},
		{Container: []int64{10000, 10000}, Boxes: 10000, Fill: 0.8}, {Container: cube(), Boxes: 10000, Fill: 0.6},
	} {
		in, err := benchmarks.Mixed(shape, 1)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(in.Name, func(b *testing.B) {
			for b.Loop() {
				solve(b, in, solver.Options{}, solver.Feasible)
			}
		})
	}
}

func TestEveryRuleHasAnAblation(t *testing.T) {
	list, err := os.ReadFile("ablation.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, rule := range solver.Rules() {
		if !strings.Contains(string(list), "\n"+rule+" ") {
			t.Errorf("ablation.txt has no line for %s", rule)
		}
	}
}
