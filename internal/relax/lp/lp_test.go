package lp

import (
	"math"
	"slices"
	"testing"

	"github.com/opp/opp/internal/testkit/trial"
)

// An optimum proves itself: its columns meet the demand, its prices make no column worth more
// than 1, and the two totals agree.
func TestSolutionAndPricesProveEachOther(t *testing.T) {
	for seed := range 200 {
		dice := trial.Dice(seed)
		demand := make([]float64, 2+dice.IntN(30))
		for r := range demand {
			demand[r] = float64(1 + dice.IntN(3))
		}
		c := New(demand, slices.Repeat([]float64{1}, len(demand)))
		for range 5 * len(demand) {
			var column []Entry
			for _, r := range dice.Perm(len(demand))[:1+dice.IntN(min(len(demand), 5))] {
				column = append(column, Entry{r, float64(1 + dice.IntN(2))})
			}
			c.Add(column)
		}
		if !c.Solve(trial.Meter(0)) {
			t.Fatalf("seed %d: not solved", seed)
		}
		unmet, dual := slices.Clone(demand), 0.0
		c.Levels(func(column int, level float64) {
			for _, e := range c.columns[column] {
				unmet[e.Row] -= level * e.Amount
			}
		})
		for r, price := range c.Prices() {
			dual += price * demand[r]
		}
		_, gain, _ := c.entering()
		if slices.Max(unmet) > 1e-4 || gain > 1e-7 || math.Abs(dual-c.value()) > 1e-4 {
			t.Fatalf("seed %d: unmet %g, gain %g, totals %g and %g", seed, slices.Max(unmet), gain, c.value(), dual)
		}
	}
}

func TestWholeSurvivesAnyFloat(t *testing.T) {
	for price, want := range map[float64]int64{0.5: PriceUnit / 2, -1: 0, math.Inf(1): 4 * PriceUnit, math.NaN(): 0} {
		if got := Whole(price); got != want {
			t.Errorf("Whole(%g) = %d, want %d", price, got, want)
		}
	}
}
