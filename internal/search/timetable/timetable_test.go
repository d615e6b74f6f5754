package timetable

import (
	"math/rand/v2"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

func short(dice *rand.Rand) model.Instance {
	for {
		if in := trial.Draw(dice, 2); Handles(in, 0) {
			return in
		}
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	for along := range 2 {
		trial.Compare(t, 2000, short, func(in model.Instance) model.Answer { return Solve(trial.Meter(0), in, along) })
	}
}

func TestSplitAgreesWithBruteForce(t *testing.T) {
	trial.CompareSplit(t, 1000, short, func(m *work.Meter, in model.Instance) model.Answer { return Solve(m, in, 0) })
}

func TestASpentBudgetProvesNothing(t *testing.T) {
	trial.CutShort(t, 150, short, func(in model.Instance, budget int64) model.Answer { return Solve(trial.Meter(budget), in, 1) })
}

func TestPacksPinwheels(t *testing.T) {
	trial.NeverRefutes(t, 60, 30, 1, func(in model.Instance) model.Answer { return Solve(trial.Meter(5*work.Millisecond), in, 0) })
}
