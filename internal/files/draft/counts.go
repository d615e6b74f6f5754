package draft

import (
	"fmt"
	"math"
	"math/big"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// The causes given for an instance past [solver.MaxCopies] and [solver.MaxContainers].
const (
	TooManyCopies     = "the instance is past the limit of 100,000 copies"
	TooManyContainers = "the stock is past the limit of 1,000 kinds of container"
)

// Whole checks a number that counts something and may be 0, and returns it, or else the cause
// of its refusal.
func Whole(n decimal.Number) (count int, cause string) {
	switch {
	case n.Places > 0:
		return 0, n.String() + " is not a whole number"
	case n.Digits < 0:
		return 0, "it must not be negative"
	case n.Digits > math.MaxInt32:
		return 0, fmt.Sprintf("%v is past the limit of %d", n, math.MaxInt32)
	}
	return int(n.Digits), ""
}

// Copies is like [Whole] for the copies of a box. A knapsack may offer more than
// [solver.MaxCopies], so that limit is left to the built instance.
func Copies(n decimal.Number) (count int, cause string) {
	switch {
	case n.Places == 0 && n.Digits <= 0:
		return 0, "it must be positive, not " + n.String()
	case n.Places == 0 && n.Digits > math.MaxInt32:
		return 0, TooManyCopies
	}
	return Whole(n)
}

// SetDemand sets the copies of a box that a file gives as a demand and a most number of copies,
// 0 where absent, or returns the cause of its refusal. A knapsack must take the demand, but a
// demand with no room above it is just the number of copies there are.
func (b *Box) SetDemand(problem solver.Problem, demand, most int) (cause string) {
	switch {
	case most > 0 && demand > most:
		return fmt.Sprintf("the demand of %d is above the most copies, %d", demand, most)
	case problem == solver.Knapsack && demand < most:
		b.Count, b.Least = most, demand
	case demand > 0:
		b.Count = demand
	case most > 0:
		b.Count = most
	default:
		return "the number of copies must be positive, not 0"
	}
	return ""
}

// TotalCopies returns the copies of all boxes.
func (d *Instance) TotalCopies() int64 {
	copies := int64(0)
	for _, b := range d.Boxes {
		copies += int64(max(b.Count, 1))
	}
	return copies
}

// Volume returns the volume of so many copies of a size.
func Volume(sides []decimal.Number, copies int) *big.Rat {
	v := big.NewRat(int64(copies), 1)
	for _, side := range sides {
		v.Mul(v, side.Rat())
	}
	return v
}

// SetStock sets the containers of a format that always lists them, with all their sides. One kind
// without a cost becomes the plain container, unless its count matters; then it costs 1, so that
// the objective still counts bins. The boxes must be set already.
func (d *Instance) SetStock(problem solver.Problem, kinds []Container) {
	d.Containers = kinds
	if len(kinds) != 1 {
		return
	}
	only := &kinds[0]
	countMatters := only.Count != nil && *only.Count != 1
	if problem == solver.Bins {
		countMatters = only.Count != nil && int64(*only.Count) < d.TotalCopies()
	}
	if problem == solver.Strip || !countMatters && only.Cost == nil {
		d.Container, d.Containers, d.Closed, d.MaxWeight = only.Size, nil, true, only.MaxWeight
	} else if only.Cost == nil {
		only.Cost = big.NewRat(1, 1)
	}
}
