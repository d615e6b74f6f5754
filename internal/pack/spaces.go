package pack

import (
	"math"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Spaces packs one container with any number of axes. It keeps the maximal empty spaces, and puts
// each box of the order, or a block of its copies, into the best. It returns a packing of all
// boxes, or nil when the meter stops.
func Spaces(m *work.Meter, in model.Instance, goal Goal) []model.Placement {
	worth := goal.worthOf(in)
	packing := reorder(m, in, goal, worth, kitFor(in).spaceDecoder(in, worth))
	m.Record(work.Spaces, packing != nil)
	return packing
}

// taste is a rule for choosing a space.
type taste uint8

const (
	snug     taste = iota // the one that the box fills best on its tightest axis
	low                   // the one nearest the origin
	cornered              // the one nearest any corner, and there the box goes
	tastes
)

// spot is a space and a turn that fits it. A lower cost is better.
type spot struct {
	space, turn int
	cost        float64
}

// bestSpot returns where a box goes best; its space is -1 if there is none. A choice other than
// 0 names a turn to use if it fits anywhere.
func (s *shapes[V]) bestSpot(spaces []cuboid[V], box int, choice uint32, how taste) spot {
	best, turns := spot{space: -1, cost: math.Inf(1)}, s.turns[box]
	s.ticks += int64(20 + 5*len(spaces)*len(turns))
	for t := range turns {
		size, handicap := &turns[t], 0.0
		if choice != 0 && int(choice)%len(turns) != t {
			handicap = 100
		}
		for k := range spaces {
			if !holds(&spaces[k], size) {
				continue
			}
			if cost := s.cost(&spaces[k], size, how) + handicap; cost < best.cost {
				best = spot{k, t, cost}
			}
		}
	}
	return best
}

func (s *shapes[V]) cost(space *cuboid[V], size *V, how taste) float64 {
	s.ticks += 16
	total, tightest := 0.0, 1.0
	for i := 0; i < len(space.lo) && i < s.axes; i++ {
		var part float64
		switch how {
		case snug:
			part = float64(space.hi[i]-space.lo[i]-(*size)[i]) * s.unit[i]
		case low:
			part = 1 - float64(space.lo[i]+(*size)[i])*s.unit[i]
			part *= -part
		case cornered, tastes:
			part = float64(min(space.lo[i], s.container[i]-space.hi[i])) * s.unit[i]
		}
		total, tightest = total+part, min(tightest, part)
	}
	if how == snug {
		return tightest + total/8
	}
	return total
}

// corner returns where in a space a box of the given size goes.
func (s *shapes[V]) corner(space *cuboid[V], size V, how taste) V {
	at := space.lo
	for i := 0; i < len(at) && how != low; i++ {
		if s.container[i]-space.hi[i] < space.lo[i] {
			at[i] = space.hi[i] - size[i]
		}
	}
	return at
}

// singles is the most copies of a box that are placed one by one. More go in blocks.
const singles = 6

type spaceDecoder[V vector] struct {
	*shapes[V]
	in     model.Instance
	worth  []float64
	spaces []cuboid[V]
	left   []int
	blocks []block[V]
}

type block[V vector] struct {
	box, turn      int
	corner, counts V
}

func (s *shapes[V]) spaceDecoder(in model.Instance, worth []float64) decoder {
	return &spaceDecoder[V]{shapes: s, in: in, worth: worth, left: make([]int, len(in.Boxes))}
}

func (d *spaceDecoder[V]) genes(copies int) int { return min(copies, singles) }

func (d *spaceDecoder[V]) decode(m *work.Meter, order []gene, style uint64, tolerable float64) (float64, bool) {
	how := taste(style % uint64(tastes))
	d.spaces, d.blocks = d.empty(d.spaces), d.blocks[:0]
	for k, b := range d.in.Boxes {
		d.left[k] = b.Count
	}
	loss := 0.0
	for again := true; again; {
		again = false
		for _, g := range order {
			if d.left[g.box] == 0 {
				continue
			}
			if !d.place(g, how) { // spaces only shrink, so no later copy fits either
				loss += d.worth[g.box] * float64(d.left[g.box])
				d.left[g.box] = 0
			}
			if loss > tolerable || !m.Spend(d.spend()) {
				return math.Inf(1), false
			}
			again = again || d.left[g.box] > 0
		}
	}
	return loss, loss == 0
}

// place packs a copy or a block of a gene's box, and reports false if there is no room.
func (d *spaceDecoder[V]) place(g gene, how taste) bool {
	box := int(g.box)
	if g.bits&0x30000 == 0x10000 {
		how = taste(g.bits >> 18 % uint32(tastes))
	}
	spot := d.bestSpot(d.spaces, box, g.bits&0xffff, how)
	if spot.space < 0 {
		return false
	}
	space, size := &d.spaces[spot.space], d.turns[box][spot.turn]
	b, copies := block[V]{box: box, turn: spot.turn, counts: vectorOf[V](nil, 1)}, int64(1)
	if d.in.Boxes[box].Count > singles {
		b.counts = d.blockShape(space, box, spot.turn, g.bits>>20)
		for i := 0; i < len(size); i++ {
			size[i] *= b.counts[i]
			copies *= b.counts[i]
		}
	}
	b.corner = d.corner(space, size, how)
	d.left[box] -= int(copies)
	d.blocks, d.spaces = append(d.blocks, b), d.carve(d.spaces, cuboidAt(b.corner, size))
	return true
}

// blockShape returns the largest grid that fits the space, shortened on one axis if the bits say so.
func (d *spaceDecoder[V]) blockShape(space *cuboid[V], box, turn int, bits uint32) V {
	var counts, free [maxAxes]int64
	for i := range d.axes {
		free[i] = space.hi[i] - space.lo[i]
	}
	blockCounts(counts[:], d.in.Boxes[box].Turns[turn], free[:], d.left[box], int(bits&7)%d.axes)
	if axis := int(bits>>3&7) % d.axes; bits>>6&3 != 0 {
		counts[axis] = 1 + (counts[axis]*int64(bits>>8))>>4
	}
	d.ticks += 40
	return vectorOf[V](counts[:d.axes], 1)
}

func (d *spaceDecoder[V]) packing() []model.Placement {
	out := newPlacer(len(d.blocks), d.axes)
	for _, b := range d.blocks {
		corner, counts := sidesOf(b.corner), sidesOf(b.counts)
		out.addBlock(b.box, b.turn, 0, corner[:], d.in.Boxes[b.box].Turns[b.turn], counts[:])
	}
	return out.packing
}
