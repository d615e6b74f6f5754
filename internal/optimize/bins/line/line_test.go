package line

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/testkit/trial"
)

// draw returns a problem in which loads often fit exactly or miss by one, also on a long side.
func draw(dice *rand.Rand) Problem {
	unit := []int64{1, 1, 7, 30_000_000_000}[dice.IntN(4)]
	p := Problem{Side: unit * (10 + dice.Int64N(20)), Wanted: 1 + dice.IntN(4), Patience: work.Unlimited}
	for box := range 1 + dice.IntN(6) {
		p.Pieces = append(p.Pieces, Piece{
			Box: box, Count: 1 + dice.IntN(3), Length: max(unit*(1+dice.Int64N(12))+dice.Int64N(3)-1, 1),
			Weight: unit * dice.Int64N(6), Value: dice.Int64N(20), Top: dice.IntN(8) == 0,
		})
	}
	if dice.IntN(3) == 0 {
		p.MaxWeight = unit * (3 + dice.Int64N(10))
	}
	if dice.IntN(3) == 0 {
		p.LeastLoad = p.Side - dice.Int64N(3*unit)
	}
	if most := int32(dice.IntN(3)); dice.IntN(3) == 0 {
		p.Forbidden = func(set fit.Set) bool {
			return !slices.ContainsFunc(set, func(part fit.Part) bool { return part.Box%2 == 0 && part.Count > most })
		}
	}
	return p
}

// worth returns the value of a set, or -1 if the problem does not allow it.
func worth(p Problem, set fit.Set) int64 {
	var length, weight, value, tops int64
	for _, part := range set {
		piece, count := p.Pieces[part.Box], int64(part.Count)
		length, weight, value = length+count*piece.Length, weight+count*piece.Weight, value+count*piece.Value
		if piece.Top {
			tops += count
		}
		if count > int64(piece.Count) {
			return -1
		}
	}
	if length > p.Side || length < p.LeastLoad || p.MaxWeight > 0 && weight > p.MaxWeight || tops > 1 || p.Forbidden != nil && p.Forbidden(set) {
		return -1
	}
	return value
}

func bestWorth(p Problem, from int, set fit.Set) int64 {
	if from == len(p.Pieces) {
		return worth(p, set)
	}
	best := bestWorth(p, from+1, set)
	for count := 1; count <= p.Pieces[from].Count; count++ {
		best = max(best, bestWorth(p, from+1, append(set, fit.Part{Box: int32(from), Count: int32(count)})))
	}
	return best
}

func TestAgreesWithEnumeration(t *testing.T) {
	var pricer Pricer
	for seed := range 2000 {
		p := draw(trial.Dice(seed))
		best := max(bestWorth(p, 0, nil), 0)
		for _, p.Floor = range []int64{best, max(best-1, 0), best / 2} {
			loads, bound := pricer.Solve(trial.Meter(0), p)
			if bound < best || (len(loads) > 0) != (p.Floor < best) || p.Floor == best && bound != best {
				t.Fatalf("seed %d: %d loads above %d and a bound of %d, but the best is %d", seed, len(loads), p.Floor, bound, best)
			}
			for _, load := range loads {
				if value := worth(p, load.Set); value != load.Value || value <= p.Floor {
					t.Fatalf("seed %d: %v is worth %d, and the floor is %d", seed, load, value, p.Floor)
				}
			}
		}
	}
}

func TestStoppedSearchStillBounds(t *testing.T) {
	for seed := range 500 {
		dice := trial.Dice(seed)
		p := draw(dice)
		best := bestWorth(p, 0, nil)
		if _, bound := new(Pricer).Solve(trial.Meter(1+dice.Int64N(1500)), p); bound < best {
			t.Fatalf("seed %d: a bound of %d, but the best is %d", seed, bound, best)
		}
	}
}
