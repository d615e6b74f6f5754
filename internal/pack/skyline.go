package pack

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/outline"
	"github.com/opp/opp/internal/core/work"
)

// Skyline packs one container with two axes, by the best fit of Burke, Kendall and Whitwell. It keeps the outline of what is packed, and fills a
// niche of it with the box that matches the niche best, the order breaking ties. It returns a
// packing of all boxes, or nil when the meter stops.
func Skyline(m *work.Meter, in model.Instance, goal Goal) []model.Placement {
	packing := reorder(m, in, goal.Seed)
	m.Record(work.Skyline, packing != nil)
	return packing
}

// The bits of a skyline's style.
const (
	transposed = 1 << iota // build along the other axis
	narrowest              // fill the narrowest niche, not the lowest
)

// tile is a turn of a copy that waits to be placed.
type tile struct {
	width, height int64
	copy, turn    int32
}

type laid struct {
	box, turn int32
	x, y      int64
}

type skyline struct {
	in      model.Instance
	perArea float64 // losses are in mean areas of a copy
	across  int     // the axis that is x
	outline outline.Outline
	tiles   []tile
	laid    []laid
}

func newSkyline(in model.Instance) *skyline {
	area := 0.0
	for _, b := range in.Boxes {
		area += float64(b.Turns[0][0]) * float64(b.Turns[0][1]) * float64(b.Count)
	}
	return &skyline{in: in, perArea: float64(model.Copies(in)) / area}
}

// decode packs in one of the styles, and returns the area left out and whether that is none. It may
// give up, and return any greater loss, once more than tolerable is certain.
func (s *skyline) decode(m *work.Meter, order []gene, style uint64, tolerable float64) (float64, bool) {
	s.across = int(style & transposed)
	width, height := s.in.Container[s.across], s.in.Container[1-s.across]
	s.outline, s.laid = s.outline.Reset(width, height), s.laid[:0]
	s.listTiles(order)
	loss := float64(len(order))
	floor := loss - s.perArea*float64(width)*float64(height)
	for len(s.tiles) > 0 && m.Spend(int64(25+3*len(s.outline)+2*len(s.tiles))) {
		k := s.outline.Niche(style&narrowest != 0)
		if k < 0 {
			break
		}
		left, here, right := s.outline[k-1], s.outline[k], s.outline[k+1]
		gap := right.X - here.X
		n := s.bestTile(gap, left.Y-here.Y, right.Y-here.Y, height-here.Y)
		if n < 0 {
			var lost float64
			s.outline, lost = s.outline.Abandon(k)
			if floor += s.perArea * lost; floor > tolerable {
				return floor, false
			}
			continue
		}
		t := s.take(n)
		loss -= s.perArea * float64(t.width) * float64(t.height)
		onRight := right.Y > left.Y
		if here.Y+t.height == left.Y || here.Y+t.height == right.Y {
			onRight = here.Y+t.height != left.Y
		} else if order[t.copy].bits&6 == 2 {
			onRight = !onRight
		}
		var x int64
		s.outline, x = s.outline.Lay(k, t.width, t.height, onRight)
		s.laid = append(s.laid, laid{order[t.copy].box, t.turn, x, here.Y})
	}
	return loss, len(s.laid) == len(order)
}

func (s *skyline) listTiles(order []gene) {
	s.tiles = s.tiles[:0]
	for n, g := range order {
		turns := s.in.Boxes[g.box].Turns
		for k := range turns {
			if len(turns) == 2 {
				k ^= int(g.bits & 1)
			}
			s.tiles = append(s.tiles, tile{turns[k][s.across], turns[k][1-s.across], int32(n), int32(k)})
		}
	}
}

// bestTile returns the first tile that levels the most sides of a niche, or -1 if none fits.
func (s *skyline) bestTile(gap, left, right, headroom int64) int {
	best, most := -1, -1
	for n, t := range s.tiles {
		if t.width > gap || t.height > headroom {
			continue
		}
		score := flag(t.height == left || t.height == right)
		if t.width == gap {
			score = 2 + flag(t.height == left) + flag(t.height == right)
		}
		if score > most {
			best, most = n, score
		}
	}
	return best
}

// take removes the n-th tile and the other turns of its copy, and returns it.
func (s *skyline) take(n int) tile {
	t, from, to := s.tiles[n], n, n+1
	for from > 0 && s.tiles[from-1].copy == t.copy {
		from--
	}
	for to < len(s.tiles) && s.tiles[to].copy == t.copy {
		to++
	}
	s.tiles = append(s.tiles[:from], s.tiles[to:]...)
	return t
}

func (s *skyline) packing() []model.Placement {
	out := newPlacer(len(s.laid), 2)
	for _, l := range s.laid {
		var at [2]int64
		at[s.across], at[1-s.across] = l.x, l.y
		out.add(int(l.box), int(l.turn), 0, at[:])
	}
	return out.packing
}
