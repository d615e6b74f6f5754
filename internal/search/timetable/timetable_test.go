package timetable

import (
	"math/rand/v2"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/testkit/trial"
)

func TestAgreesWithBruteForce(t *testing.T) {
	short := func(dice *rand.Rand) model.Instance {
		for {
			if in := trial.Draw(dice, 2); Handles(in, 0) {
				return in
			}
		}
	}
	for along := range 2 {
		trial.Compare(t, 2000, short, func(in model.Instance) model.Answer { return Solve(trial.Meter(0), in, along) })
	}
}
