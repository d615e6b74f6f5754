package blocks

import (
	"math"

	"github.com/opp/opp/internal/core/model"
)

// maxTurns is the most turns that all kinds have together, though each keeps one.
const maxTurns = 1 << 17

// cargo is an instance in vectors.
type cargo[V vector] struct {
	pad       int // the axes in front that the instance lacks
	container V
	kinds     []kind[V]
	least     V // no box is shorter, on each axis
	keys      keys[V]
	payload   int64 // the most weight
	heavy     bool  // whether the payload can bind
	sawn      bool  // whether the cuts are guillotine
	footing   *footing[V]
}

// kind is some copies of a box.
type kind[V vector] struct {
	box      int
	turns    []V
	count    int32
	weight   int64
	volume   float64
	capped   bool // nothing may lie above it
	required bool // a load without every copy is no load
}

// newCargo has one kind for each box. If least is set, the copies that a knapsack must take are
// a second kind, so that they can have a worth of their own.
func newCargo[V vector](in model.Instance, least bool) *cargo[V] {
	c := &cargo[V]{container: padded[V](in.Container, 1), payload: math.MaxInt64, heavy: in.Overweight(), sawn: in.Guillotine}
	c.pad, c.least, c.keys = len(c.container)-len(in.Container), c.container, newKeys(c.container)
	if c.heavy {
		c.payload = in.MaxWeight
	}
	if in.Support != nil {
		c.footing = newFooting[V](in)
	}
	total, kept := model.TurnCount(in), maxTurns
	if total > maxTurns {
		kept = max(maxTurns/len(in.Boxes), 1)
	}
	turns := make([]V, 0, min(total, kept*len(in.Boxes)))
	c.kinds = make([]kind[V], 0, len(in.Boxes))
	for box, b := range in.Boxes {
		first := len(turns)
		for _, size := range b.Turns[:min(len(b.Turns), kept)] {
			turns = append(turns, padded[V](size, 1))
			for i, side := range size {
				c.least[c.pad+i] = min(c.least[c.pad+i], side)
			}
		}
		k := kind[V]{box: box, turns: turns[first:], count: int32(b.Count), weight: b.Weight, capped: b.Unstackable}
		k.volume = product(&k.turns[0])
		if least && b.Least > 0 {
			owed := k
			owed.count, owed.required = int32(min(b.Least, b.Count)), true
			c.kinds, k.count = append(c.kinds, owed), k.count-owed.count
		}
		c.kinds = append(c.kinds, k)
	}
	return c
}
