package perfect

import (
	"math/rand/v2"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

// full returns an instance that the search handles. Few random ones are, so most are planted
// packings in which one box has its sides swapped.
func full(dice *rand.Rand) model.Instance {
	for {
		if in := trial.Draw(dice, 2); Handles(in) {
			return in
		}
		in, _ := trial.Pinwheels(dice, []int64{3 + dice.Int64N(4), 3 + dice.Int64N(4)}, 5+dice.IntN(3), 0)
		size := in.Boxes[0].Turns[0]
		if size[0], size[1] = size[1], size[0]; model.Within(size, in.Container) && dice.IntN(4) == 0 {
			return in
		}
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	trial.Compare(t, 2000, full, func(in model.Instance) model.Answer { return Solve(trial.Meter(0), in) })
}

func TestSplitAgreesWithBruteForce(t *testing.T) { trial.CompareSplit(t, 300, full, Solve) }

func TestASpentBudgetProvesNothing(t *testing.T) {
	trial.CutShort(t, 60, full, func(in model.Instance, budget int64) model.Answer { return Solve(trial.Meter(budget), in) })
}

func TestPacksPinwheels(t *testing.T) {
	trial.NeverRefutes(t, 40, 40, 0, func(in model.Instance) model.Answer { return Solve(trial.Meter(10*work.Millisecond), in) })
}
