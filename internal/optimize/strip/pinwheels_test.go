package strip_test

import (
	"slices"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/optimize/board"
	"github.com/opp/opp/internal/optimize/strip"
	"github.com/opp/opp/internal/testkit/brute"
	"github.com/opp/opp/internal/testkit/trial"
)

// shortest solves an instance with its last axis open. It fails the test unless the packing is
// valid, and the optimum lies between its length and the bound.
func shortest(t *testing.T, m *work.Meter, in model.Instance, workers int, optimum int64) board.Standing {
	t.Helper()
	open, b := in, board.New(board.Minimize, func(board.Standing) {})
	open.Container = in.Container[:len(in.Container)-1]
	strip.Solve(m, open, fit.Options{Workers: workers}, b)
	end := b.Now()
	if end.Infeasible || end.Bound.Int64() > optimum || end.Objective.Int64() < optimum {
		t.Fatalf("%s proves %v and %s finds %v, but the optimum is %d, for %v", end.ProvedBy, end.Bound, end.FoundBy, end.Objective, optimum, in)
	}
	in.Container = append(slices.Clone(open.Container), end.Objective.Int64())
	trial.CheckPacking(t, in, end.Packing)
	return end
}

func TestPlantedPinwheelsWithThePackersOff(t *testing.T) {
	const cases = 31
	closed := 0
	for seed := range cases {
		in := trial.Planted(seed)
		if shortest(t, trial.Meter(40*work.Millisecond, trial.Packers()...), in, 1+seed%2, in.Container[len(in.Container)-1]).Closed() {
			closed++
		}
	}
	if closed < cases/4 {
		t.Errorf("only %d of %d strips were closed", closed, cases)
	}
}

func TestTheSearchesAloneFindTheShortestStrip(t *testing.T) {
	refuted := 0
	for seed := range 300 {
		in := trial.Draw(trial.Dice(seed), 2+seed%3/2)
		optimum, _ := brute.Strip(in.Container[:len(in.Container)-1], trial.BruteBoxes(in))
		off := trial.Packers(work.Scales, work.Bars, work.Few, work.Presolve)
		shortest(t, trial.Meter(1<<(seed%20), off...), in, 1, optimum)
		m, _ := trial.SplittingMeter(work.Second, off...)
		end := shortest(t, m, in, 1, optimum)
		if !end.Closed() {
			t.Fatalf("seed %d: ended at %v to %v", seed, end.Bound, end.Objective)
		}
		if end.ProvedBy != fit.ByScales {
			refuted++
		}
	}
	if refuted < 30 {
		t.Errorf("only %d bounds came from a search", refuted)
	}
}
