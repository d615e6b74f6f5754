package fit

import (
	"slices"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

func TestDecideAgreesWithBruteForce(t *testing.T) {
	for _, workers := range []int{1, 4} {
		trial.Compare(t, 1000, trial.OnAxes(1, 4), func(in model.Instance) model.Answer {
			m := trial.Meter(0, work.Few, work.Presolve, work.Scales, work.Guillotine) // so that the race runs
			return Decide(m, in, Options{Workers: workers})
		})
	}
}

func TestLargeBoxesAloneRefute(t *testing.T) {
	in := model.Instance{Container: []int64{100, 100}, Boxes: []model.Box{
		{Turns: [][]int64{{3, 2}}, Count: 30}, {Turns: [][]int64{{40, 40}}, Count: 5},
	}}
	if answer := refuteSubset(trial.Meter(0), in, 0); answer.Verdict != model.Infeasible {
		t.Errorf("verdict %d", answer.Verdict)
	}
}

// Whatever the cache has seen before, each answer is right.
func TestOracleAgreesWithBruteForceOnEverySubset(t *testing.T) {
	for seed := range 60 {
		dice := trial.Dice(seed)
		in := trial.Draw(dice, 2+seed%2)
		oracle, m := NewOracle(in, 0), trial.Meter(0, work.Few)
		for range 40 {
			var set Set
			part := model.Clone(in)
			for k := range in.Boxes {
				if part.Boxes[k].Count = dice.IntN(in.Boxes[k].Count + 1); part.Boxes[k].Count > 0 {
					set = set.Add(k, part.Boxes[k].Count)
				}
			}
			answer := oracle.Ask(m, set, work.Second, nil, 0)
			if fits := trial.Fits(part); fits != (answer.Verdict == model.Feasible) || answer.Verdict == model.Unknown {
				t.Fatalf("seed %d: verdict %d by %s for %v", seed, answer.Verdict, answer.By, part)
			} else if fits {
				trial.CheckPacking(t, part, answer.Packing)
			}
		}
	}
}

func TestShrinkFindsAMinimalCore(t *testing.T) {
	in := model.Instance{Container: []int64{10, 10}, Boxes: []model.Box{
		{Turns: [][]int64{{4, 4}}, Count: 50}, {Turns: [][]int64{{1, 2}}, Count: 9},
	}}
	core, minimal := NewOracle(in, 0).Shrink(trial.Meter(0), Set{{0, 50}, {1, 9}}, work.Second)
	if !minimal || !slices.Equal(core, Set{{0, 5}}) {
		t.Errorf("core %v, minimal %v", core, minimal)
	}
}
