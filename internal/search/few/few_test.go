package few

import (
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

func TestAgreesWithBruteForce(t *testing.T) {
	trial.Compare(t, 6000, trial.OnAxes(1, 4), func(in model.Instance) model.Answer {
		return Solve(trial.Meter(0), in, work.Unlimited/2)
	})
}

func TestASpentBudgetProvesNothing(t *testing.T) {
	for seed := range 500 {
		in, _ := trial.Cut(trial.Dice(seed), []int64{20, 20}, 8, 0)
		if Solve(trial.Meter(0), in, int64(10*seed)).Verdict == model.Infeasible {
			t.Fatalf("refuted %v", in)
		}
	}
}
