package perfect

import (
	"math/rand/v2"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/testkit/trial"
)

func TestAgreesWithBruteForce(t *testing.T) {
	full := func(dice *rand.Rand) model.Instance {
		for {
			if in := trial.Draw(dice, 2); Handles(in) {
				return in
			}
		}
	}
	trial.Compare(t, 3000, full, func(in model.Instance) model.Answer { return Solve(trial.Meter(0), in) })
}
