package pack

// The target-bin method (Lodi, Martello and Vigo 1999) with a knapsack for a move. A beam can fill
// a bin almost without waste if it has twice the boxes to choose from. So each bin in turn is filled
// again from its own boxes and the target's, until what is left for the target fits one bin.

import (
	"math"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack/beam"
)

const (
	firstRefill  = 2 * work.Millisecond // the work for one bin
	refillGrowth = 1.02                 // of that work, in one round of all bins
	mostFavour   = 0.06                 // a box is worth its area to the power of up to 1 plus this
	refillNoise  = 0.005                // of each worth, so that equally full loads take turns
)

type refiller struct {
	meter  *work.Meter
	in     model.Instance
	dice   random
	shares []float64
	bins   [][]model.Placement
	target []int // copies by box
	effort float64
}

// Refill looks for packings into fewer and fewer bins, on two axes and without constraints. It starts
// from a packing of all boxes, and calls better for as long as that returns true. It suits bins that
// hold a dozen boxes or more, and ends at two bins. The beam must handle the instance.
func Refill(m *work.Meter, in model.Instance, start []model.Placement, seed uint64, better func([]model.Placement) bool) {
	r := refiller{meter: m, in: in, dice: random(seed), shares: model.Shares(in), effort: float64(firstRefill)}
	for _, p := range start {
		for len(r.bins) <= p.Bin {
			r.bins = append(r.bins, nil)
		}
		r.bins[p.Bin] = append(r.bins[p.Bin], p)
	}
	for len(r.bins) > 2 {
		r.mergeEmptiest()
		last := r.fitTarget()
		for turn := 0; last == nil; turn++ {
			if !m.Spend(int64(100 * len(in.Boxes))) {
				return
			}
			if r.refill(turn % len(r.bins)) {
				last = r.fitTarget()
			}
			r.effort = min(r.effort*math.Pow(refillGrowth, 1/float64(len(r.bins))), float64(work.Second))
		}
		r.bins = append(r.bins, last)
		if !better(r.packing()) {
			return
		}
	}
}

// mergeEmptiest makes the boxes of the two emptiest bins the target's.
func (r *refiller) mergeEmptiest() {
	fills := make([]float64, len(r.bins))
	for k, bin := range r.bins {
		fills[k] = worthOfLoad(bin, r.shares)
	}
	var sorted [][]model.Placement
	for _, k := range model.Descending(fills) {
		sorted = append(sorted, r.bins[k])
	}
	kept := len(sorted) - 2
	r.bins, r.target = sorted[:kept], model.Counts(slices.Concat(sorted[kept:]...), len(r.shares))
}

func worthOfLoad(load []model.Placement, worth []float64) (total float64) {
	for _, p := range load {
		total += worth[p.Box]
	}
	return total
}

// refill looks for a better load of a bin among its boxes and the target's. Large boxes count for a
// little more than their area, since the target is easier to pack without them.
func (r *refiller) refill(k int) bool {
	pool := model.Counts(r.bins[k], len(r.shares))
	worth, favour := make([]float64, len(pool)), mostFavour*r.dice.unit()
	for box, share := range r.shares {
		pool[box] += r.target[box]
		worth[box] = math.Pow(share, 1+favour) * (1 + refillNoise*(2*r.dice.unit()-1))
	}
	part := model.Subset(r.in, pool)
	local := make([]float64, len(part.Boxes))
	for box := range local {
		local[box] = worth[part.Source(box)]
	}
	var load []model.Placement
	floor := worthOfLoad(r.bins[k], worth)
	r.meter.Within(int64(r.effort), func(m *work.Meter) {
		beam.Knapsack(m, part.Instance, local, r.dice.next(), func() float64 { return floor }, func(better []model.Placement) { load = better })
	})
	if load == nil {
		return false
	}
	r.bins[k], r.target = part.Lift(load), pool
	for _, p := range load {
		r.target[p.Box]--
	}
	return true
}

// fitTarget returns a packing of the target's boxes, which may be none, or nil.
func (r *refiller) fitTarget() (packing []model.Placement) {
	fill := 0.0
	for box, count := range r.target {
		fill += float64(count) * r.shares[box]
	}
	if fill > 1+1e-9 {
		return nil
	}
	part := model.Subset(r.in, r.target)
	if len(part.Boxes) == 0 {
		return []model.Placement{}
	}
	r.meter.Within(int64(r.effort), func(m *work.Meter) { packing = beam.Fit(m, part.Instance, r.dice.next()) })
	return part.Lift(packing)
}

func (r *refiller) packing() (packing []model.Placement) {
	r.bins = slices.DeleteFunc(r.bins, func(bin []model.Placement) bool { return len(bin) == 0 })
	for k, bin := range r.bins {
		for _, p := range bin {
			p.Bin = k
			packing = append(packing, p)
		}
	}
	return packing
}
