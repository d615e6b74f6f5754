package blocks

import (
	"cmp"
	"math"
	"slices"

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
	c := &cargo[V]{container: padded[V](in.Container, 1), payload: math.MaxInt64, heavy: in.Overweight()}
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

// grid is equal boxes in rows along every axis, which fill a cuboid.
type grid[V vector] struct {
	cuboid[V]
	cell       V
	kind, turn int32
}

// next advances at to the following cell on the first so many axes, and reports false after the last.
func (g *grid[V]) next(at *V, axes int) bool {
	for i := range axes {
		if (*at)[i] += g.cell[i]; (*at)[i] < g.hi[i] {
			return true
		}
		(*at)[i] = g.lo[i]
	}
	return false
}

// packing returns the boxes of placed blocks. Under support they come bottom first.
func (c *catalogue[V]) packing(load []placed[V]) []model.Placement {
	copies, axes := 0, len(c.container)-c.pad
	for _, p := range load {
		copies += int(c.recipes[p.block].copies)
	}
	packing, corners := make([]model.Placement, 0, copies), make([]int64, copies*axes)
	for _, p := range load {
		for _, g := range c.recipes[p.block].grids {
			g.shift(&p.lo)
			for at, more := g.lo, true; more; more = g.next(&at, len(at)) {
				for i := range axes {
					corners[i] = at[c.pad+i]
				}
				packing = append(packing, model.Placement{Box: c.kinds[g.kind].box, Turn: int(g.turn), At: corners[:axes:axes]})
				corners = corners[axes:]
			}
		}
	}
	if c.footing != nil {
		slices.SortFunc(packing, func(a, b model.Placement) int { return cmp.Compare(a.At[axes-1], b.At[axes-1]) })
	}
	return packing
}
