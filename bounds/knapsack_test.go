package bounds_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/testkit/brute"
)

// worth returns the value of taking so many copies of the first boxes, or nil if a scale refutes that.
func worth(in bounds.Instance, values []*big.Int, scales []bounds.Scale, take []int) *big.Int {
	part, value := bounds.Instance{Container: in.Container}, new(big.Int)
	for k, n := range take {
		if n > in.Boxes[k].Count {
			return nil
		}
		if n > 0 {
			part.Boxes = append(part.Boxes, bounds.Box{Turns: in.Boxes[k].Turns, Count: n})
			value.Add(value, new(big.Int).Mul(values[k], big.NewInt(int64(n))))
		}
	}
	for _, s := range scales {
		if bounds.Refutes(part, s) {
			return nil
		}
	}
	return value
}

// relaxedOptimum tries every way to extend take.
func relaxedOptimum(in bounds.Instance, values []*big.Int, scales []bounds.Scale, take []int) *big.Int {
	best := worth(in, values, scales, take)
	for n := 0; best != nil && len(take) < len(in.Boxes) && n <= in.Boxes[len(take)].Count; n++ {
		if value := relaxedOptimum(in, values, scales, append(take, n)); value != nil && value.Cmp(best) > 0 {
			best = value
		}
	}
	return best
}

func TestKnapsackSolvesItsRelaxation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 720 {
		in := draw(rng, 1+rng.IntN(3), rng.IntN(7), []int64{10, 1000, 2e12}[round%3], round%2 == 0)
		var values []*big.Int
		for k := range in.Boxes {
			in.Boxes[k].Count = 1 + rng.IntN(3)
			value := new(big.Int).Lsh(big.NewInt(rng.Int64N(20)), []uint{0, 0, 300, 2000}[round%4])
			values = append(values, value.Add(value, big.NewInt(rng.Int64N(2))))
		}
		var scales []bounds.Scale
		for range rng.IntN(4) {
			scales = append(scales, anyScale(rng, in))
		}
		want := relaxedOptimum(in, values, scales, nil)
		bound, take := bounds.Knapsack(in, values, scales, ample)
		if got := worth(in, values, scales, take); bound.Cmp(want) != 0 || got == nil || got.Cmp(want) != 0 {
			t.Fatalf("%v, %v under %v: bound %v by %v, want %v", in, values, scales, bound, take, want)
		}
		if bound, take = bounds.Knapsack(in, values, scales, rng.Int64N(3000)); bound.Cmp(want) < 0 || take != nil && bound.Cmp(want) > 0 {
			t.Fatalf("%v, %v under %v: bound %v by %v with little effort, optimum %v", in, values, scales, bound, take, want)
		}
	}
}

func TestKnapsackAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 600 {
		in := draw(rng, 1+round%3, 1+rng.IntN(4), 12, round%2 == 0)
		var values []*big.Int
		for range in.Boxes {
			values = append(values, big.NewInt(rng.Int64N(20)))
		}
		optimum := brute.Knapsack(in.Container, copies(in, values))
		if bound, _ := bounds.Knapsack(in, values, bounds.ClosestScales(in, 1+round%5, 100_000), ample); bound.Int64() < optimum {
			t.Fatalf("%v, %v: bound %v on %d", in, values, bound, optimum)
		}
	}
}
