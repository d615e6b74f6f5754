// Package perfect decides two-axis instances in which next to nothing may stay empty.
//
// With the few spare cells counted as boxes of size 1 by 1, a packing covers every cell. So the
// lower left cell of any niche is the lower left cell of some box, and the search tries each, in
// the narrowest niche first. This is the smallest-valley rule of Bitner and Reingold, with the
// pruning of Hougardy and of Lesh, Marks, McMahon and Mitzenmacher.
package perfect

import (
	"slices"
	"sync/atomic"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/outline"
	"github.com/opp/opp/internal/core/sums"
	"github.com/opp/opp/internal/core/work"
)

// Name is how answers of this search are signed.
const Name = "perfect"

const (
	maxSpare  = 4
	maxCopies = 200
	maxSide   = 1 << 30
	tableBits = 1 << 11
	// mostWorkers is no limit in practice: a search takes little memory.
	mostWorkers = 256
)

// spareCells returns the area that the boxes leave, or -1 if that is not the same in all orientations.
func spareCells(in model.Instance) int64 {
	spare := in.Container[0] * in.Container[1]
	for _, b := range in.Boxes {
		area := b.Turns[0][0] * b.Turns[0][1]
		if slices.ContainsFunc(b.Turns, func(size []int64) bool { return size[0]*size[1] != area }) || spare/area < int64(b.Count) {
			return -1
		}
		spare -= area * int64(b.Count)
	}
	return spare
}

// Handles reports whether the instance suits this search.
func Handles(in model.Instance) bool {
	if len(in.Container) != 2 || slices.Max(in.Container) > maxSide || model.Copies(in) > maxCopies {
		return false
	}
	spare := spareCells(in)
	return 0 <= spare && spare <= maxSpare
}

// tile is one orientation of a box. The spare cells are the box after the last.
type tile struct {
	box, turn     int
	width, height int64
}

type laid struct {
	tile
	x, y int64
}

type search struct {
	meter         *work.Meter
	path          *work.Path
	width, height int64
	tiles         []tile // largest first
	left          []int  // by box
	laid          []laid
	copies        int
	outlines      []outline.Outline // by depth

	rows, columns   sums.Table
	widths, heights []int64
}

// Solve searches an instance that it [Handles].
func Solve(m *work.Meter, in model.Instance) model.Answer {
	var found atomic.Pointer[search]
	exhausted := work.SplitTree(m, mostWorkers, func(m *work.Meter, path *work.Path) bool {
		s := newSearch(m, in, path)
		stop := s.fill(outline.Outline(nil).Reset(s.width, s.height), 0)
		if len(s.laid) == s.copies {
			found.Store(s)
		}
		return stop
	})
	switch s := found.Load(); {
	case s != nil:
		return model.Fits(s.packing(), Name)
	case exhausted:
		return model.Refuted(Name)
	}
	return model.Answer{}
}

func newSearch(m *work.Meter, in model.Instance, path *work.Path) *search {
	s := &search{meter: m, path: path, width: in.Container[0], height: in.Container[1], left: make([]int, len(in.Boxes)+1)}
	for _, k := range model.LargestFirst(in) {
		s.left[k] = in.Boxes[k].Count
		for t, size := range in.Boxes[k].Turns {
			s.tiles = append(s.tiles, tile{k, t, size[0], size[1]})
		}
	}
	spare := len(in.Boxes)
	s.tiles, s.left[spare] = append(s.tiles, tile{spare, 0, 1, 1}), int(spareCells(in))
	s.copies = model.Copies(in) + s.left[spare]
	s.outlines = make([]outline.Outline, s.copies)
	m.Spend(int64(500 + 100*len(s.tiles)))
	return s
}

// packing returns what is laid, without the spare cells.
func (s *search) packing() (packing []model.Placement) {
	for _, l := range s.laid {
		if l.box != len(s.left)-1 {
			packing = append(packing, model.Placement{Box: l.box, Turn: l.turn, At: []int64{l.x, l.y}})
		}
	}
	return packing
}

// fill covers the narrowest niche's corner in each way, and reports whether to stop. By mirroring,
// the first corner of the container holds a tile that comes no earlier than those in the others.
func (s *search) fill(o outline.Outline, firstTile int) bool {
	depth := len(s.laid)
	if depth == s.copies || !s.meter.Spend(int64(40+3*len(s.tiles))) {
		return true
	}
	s.meter.Nodes++
	k := o.Niche(true)
	if s.meter.Record(work.Perfect, !s.narrowBoxesFill(o, k) || !s.lengthsAddUp(o)) {
		return false
	}
	x, y, gap := o[k].X, o[k].Y, o.Gap(k)
	for n := s.path.First(depth); n < len(s.tiles); n++ {
		t := s.tiles[n]
		if s.left[t.box] == 0 || t.width > gap || y+t.height > s.height {
			continue
		}
		if depth == 0 {
			firstTile = n
		} else if n > firstTile && (x == 0 || x+t.width == s.width) && (y == 0 || y+t.height == s.height) {
			continue
		}
		s.path.Enter(s.meter, depth, n)
		s.outlines[depth], _ = append(s.outlines[depth][:0], o...).Lay(k, t.width, t.height, false)
		s.laid = append(s.laid, laid{t, x, y})
		s.left[t.box]--
		if s.fill(s.outlines[depth], firstTile) {
			return true
		}
		s.laid = s.laid[:depth]
		if s.left[t.box]++; s.path.Given(depth) {
			break
		}
	}
	return false
}

// narrowBoxesFill reports whether the boxes that fit the k-th niche have the area to fill it.
func (s *search) narrowBoxesFill(o outline.Outline, k int) bool {
	gap, depth := o.Gap(k), min(o[k-1].Y, o[k+1].Y)-o[k].Y
	need := gap * depth
	for _, t := range s.tiles {
		if t.width <= gap {
			if need -= int64(s.left[t.box]) * t.width * min(t.height, depth); need <= 0 {
				return true
			}
		}
	}
	return false
}

// lengthsAddUp reports whether each niche's width, and the room above each ledge, is a sum of
// sides that are left.
func (s *search) lengthsAddUp(o outline.Outline) bool {
	s.widths, s.heights = s.widths[:0], s.heights[:0]
	for _, t := range s.tiles {
		for range s.left[t.box] {
			s.widths, s.heights = append(s.widths, t.width), append(s.heights, t.height)
		}
	}
	s.rows.Reset(s.width, tableBits)
	s.columns.Reset(s.height, tableBits)
	s.meter.Spend(int64(60+3*len(s.tiles)) + s.rows.AddAll(s.widths) + s.columns.AddAll(s.heights))
	for k := 1; k < len(o)-1; k++ {
		room, gap := s.height-o[k].Y, o.Gap(k)
		if s.columns.AtMost(room) < room || o.IsNiche(k) && s.rows.AtMost(gap) < gap {
			return false
		}
	}
	return true
}
