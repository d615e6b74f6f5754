package bounds

import (
	"context"
	"math/big"
	"slices"

	"github.com/opp/opp/dff"
)

// MartelloVigo returns the partial bound L(p,q) of Martello and Vigo on the number of bins
// for two axes, at its best p and q. It is there for comparison: it is the phi-by-phi part of
// [L2d] without the boxes that are wide on one axis and narrow on the other.
// It fails as L2d does.
func MartelloVigo(ctx context.Context, in Instance) (int, error) {
	part := Instance{Container: in.Container}
	mixed := func(turn []int64) bool {
		return len(turn) == 2 && (2*turn[0] > in.Container[0]) != (2*turn[1] > in.Container[1])
	}
	for _, b := range in.Boxes {
		if !slices.ContainsFunc(b.Turns, mixed) {
			part.Boxes = append(part.Boxes, b)
		}
	}
	bins, _, err := bestOf(ctx, part, 2, func(Instance) []family {
		p := palettes(in)
		return []family{{p[0].phi, p[1].phi}}
	})
	return bins, err
}

// MartelloPisingerVigo returns the partial bound L(p,q) of Martello, Pisinger and Vigo on
// the number of bins for three axes, at its best p, q and pair of axes. A box above 1-p and
// 1-q counts as a whole layer, one of at least p and q with its volume, and any other not
// at all. The paper says "above p and q"; at the best real parameters that is the same.
// A box that may turn counts with its least size on each axis.
//
// It is there for comparison, as [L3d] dominates it. It takes quadratic time and fails as L3d does.
func MartelloPisingerVigo(ctx context.Context, in Instance) (int, error) {
	if err := needAxes(in, 3); err != nil {
		return 0, err
	}
	most := new(big.Int)
	for up := range 3 {
		layers(ctx, in, (up+1)%3, (up+2)%3, up, most)
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	return int(ceilQuo(most, Identity(in.Container).bigUnit())), nil
}

// change is what one box adds to the volume at every q from an index on.
type change struct {
	from   int
	volume *big.Int
}

// layers raises most to the greatest volume that the bound counts with p on axis x and
// q on axis y. As p rises, each box drops out once or becomes a layer once, so
// the volumes for all q follow from those for the p before.
func layers(ctx context.Context, in Instance, x, y, up int, most *big.Int) {
	width, depth := in.Container[x], in.Container[y]
	ps, qs := dff.Thresholds(width, in.sizes(x)), dff.Thresholds(depth, in.sizes(y))
	changes := make([][]change, len(ps)+1)
	for _, b := range in.Boxes {
		w, d := leastSize(b, x), leastSize(b, y)
		volume := bigProduct(w, d, leastSize(b, up), int64(b.Count))
		lost := new(big.Int).Neg(volume)
		p, q := firstAbove(ps, w, width), firstAbove(qs, d, depth)
		changes[0] = append(changes[0], change{0, volume}, change{q, lost})
		changes[p] = append(changes[p], change{0, lost}, change{q, volume})
		if p = firstAbove(ps, width-w, width); p < len(ps) {
			gain := bigProduct(width, depth, leastSize(b, up), int64(b.Count))
			changes[p] = append(changes[p], change{firstAbove(qs, depth-d, depth), gain.Sub(gain, volume)})
		}
	}
	steps, volume := make([]big.Int, len(qs)+1), new(big.Int)
	for p := 0; p < len(ps) && ctx.Err() == nil; p++ {
		for _, c := range changes[p] {
			steps[c.from].Add(&steps[c.from], c.volume)
		}
		volume.SetInt64(0)
		for q := range qs {
			if volume.Add(volume, &steps[q]).Cmp(most) > 0 {
				most.Set(volume)
			}
		}
	}
}

// firstAbove returns the index of the first threshold above x. The last stands for half the side.
func firstAbove(thresholds []int64, x, side int64) int {
	if 2*x >= side {
		return len(thresholds)
	}
	k, _ := slices.BinarySearch(thresholds, x+1)
	return k
}

func leastSize(b Box, axis int) int64 {
	least := b.Turns[0][axis]
	for _, turn := range b.Turns {
		least = min(least, turn[axis])
	}
	return least
}

func bigProduct(factors ...int64) *big.Int {
	p := big.NewInt(1)
	for _, x := range factors {
		p.Mul(p, big.NewInt(x))
	}
	return p
}
