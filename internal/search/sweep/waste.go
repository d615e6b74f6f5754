package sweep

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/sums"
	"github.com/opp/opp/internal/core/work"
)

const (
	areaBits  = 24      // areas are counted on a grid of at most this many bits a side
	tableBits = 1 << 11 // of each subset-sum table
)

// wasteBound compares the area of the boxes that have not started with the area that they can
// still fill. On long sides it counts on a coarser grid: boxes round down and room rounds up.
type wasteBound struct {
	widthShift, heightShift uint
	height                  int64   // of the container, on the grid
	width                   int64   // and its true width
	areas                   []int64 // by box
	remaining               int64

	byWidth, byHeight []least // ascending
	tables            []tables
	lengths           []int64 // scratch
}

// least is the shortest that a box can be on one axis.
type least struct {
	box    int
	length int64
	turns  bool // it has more than one
}

// tables holds the subset sums of the boxes that have not started, computed when first needed.
type tables struct {
	rows, columns         sums.Table
	haveRows, haveColumns bool
}

func (w *wasteBound) prepare(s *sweeper) {
	shift := func(side int64) uint { return uint(max(bits.Len64(uint64(side))-areaBits, 0)) }
	w.widthShift, w.heightShift = shift(s.width), shift(s.height)
	w.width, w.height = s.width, up(s.height, w.heightShift)
	w.areas, w.tables = slices.Repeat([]int64{1 << 62}, len(s.in.Boxes)), make([]tables, s.copies+1)
	for _, o := range s.options {
		w.areas[o.Box] = min(w.areas[o.Box], (o.Width>>w.widthShift)*(o.Height>>w.heightShift))
	}
	for k, b := range s.in.Boxes {
		w.remaining += w.areas[k] * int64(b.Count)
		w.byWidth = append(w.byWidth, least{k, model.Least(b, s.along), len(b.Turns) > 1})
		w.byHeight = append(w.byHeight, least{k, model.Least(b, 1-s.along), len(b.Turns) > 1})
	}
	ascending := func(a, b least) int { return cmp.Compare(a.length, b.length) }
	slices.SortFunc(w.byWidth, ascending)
	slices.SortFunc(w.byHeight, ascending)
}

func up(length int64, shift uint) int64 { return (length + 1<<(shift&63) - 1) >> (shift & 63) }

func (w *wasteBound) room(width, height int64) int64 {
	return up(width, w.widthShift) * up(height, w.heightShift)
}

func (w *wasteBound) started(box, depth int) {
	w.remaining -= w.areas[box]
	w.tables[depth].haveRows, w.tables[depth].haveColumns = false, false
}

// affords reports whether the area from x on could hold the boxes that have not started.
func (w *wasteBound) affords(c column, x int64) bool {
	area := w.room(w.width-x, c.free)
	for _, st := range c.profile {
		area += w.room(w.width-st.end, st.height)
	}
	return area >= w.remaining
}

// arrive gives a new column its subset sums, and reports whether it has room. The boxes that
// start there go on using them: the sums of more boxes only overestimate the room.
func (s *sweeper) arrive(c *column) bool {
	c.sums = &s.waste.tables[len(s.starts)]
	return s.hasRoom(*c)
}

// hasRoom reports false if the boxes that have not started cannot fill enough of the rows, or
// of the columns, that are left.
func (s *sweeper) hasRoom(c column) bool {
	if len(s.starts) == s.copies {
		return true
	}
	if s.breaksMirrorRule(c) {
		return false
	}
	return !s.meter.On(work.Waste) || !s.meter.Record(work.Waste, !s.columnsHaveRoom(c) || !s.rowsHaveRoom(c))
}

// fill computes the subset sums of the boxes that have not started.
func (s *sweeper) fill(t *sums.Table, sorted []least, axis int, limit int64) {
	const fewCopies = 8
	t.Reset(limit, tableBits)
	lengths, effort := s.waste.lengths[:0], int64(20+3*len(sorted))
	for _, l := range sorted {
		n := s.left[l.box]
		if n > fewCopies || l.turns {
			effort += t.AddBox(s.in.Boxes[l.box].Turns, axis, n) * (5 + t.Words())
			continue
		}
		for ; n > 0; n-- {
			lengths = append(lengths, l.length)
		}
	}
	s.waste.lengths = lengths
	s.meter.Spend(effort + t.AddAll(lengths))
}

// filler pours the boxes' area into room that comes in ascending length. A box can only fill
// room that is at least as long as itself.
type filler struct {
	sorted []least
	ready  int64 // area of the boxes short enough so far that has not been poured
	poured int64
}

func (s *sweeper) pour(f *filler, length, room int64) {
	sorted, ready := f.sorted, f.ready
	for ; len(sorted) > 0 && sorted[0].length <= length; sorted = sorted[1:] {
		ready += s.waste.areas[sorted[0].box] * int64(s.left[sorted[0].box])
	}
	room = min(room, ready)
	f.sorted, f.ready, f.poured = sorted, ready-room, f.poured+room
}

// rowsHaveRoom uses that each row is free from the end of the box that it now crosses.
func (s *sweeper) rowsHaveRoom(c column) bool {
	w := &s.waste
	t := c.sums
	if !t.haveRows { // x only grows from here, so this limit serves all later calls
		s.fill(&t.rows, w.byWidth, s.along, s.width-s.lastStart())
		t.haveRows = true
	}
	s.meter.Spend(int64(20 + 2*len(w.byWidth) + 8*len(c.profile)))
	f := filler{sorted: w.byWidth}
	for _, st := range slices.Backward(c.profile) {
		length := t.rows.AtMost(s.width - st.end)
		s.pour(&f, length, w.room(length, st.height))
	}
	length := t.rows.AtMost(s.width - c.x)
	s.pour(&f, length, w.room(length, c.free))
	return f.poured >= w.remaining
}

func (s *sweeper) columnsHaveRoom(c column) bool {
	w := &s.waste
	t := c.sums
	if !t.haveColumns {
		s.fill(&t.columns, w.byHeight, 1-s.along, s.height)
		t.haveColumns = true
	}
	s.meter.Spend(int64(20 + 2*len(w.byHeight) + 8*len(c.profile)))
	f := filler{sorted: w.byHeight}
	x, free, wasted := c.x, c.free, c.wasted
	for _, st := range c.profile {
		length := t.columns.AtMost(free)
		s.pour(&f, length, w.room(st.end-x, length))
		wasted += s.watchedWaste(x, st.end, free-length)
		x, free = st.end, free+st.height
	}
	length := t.columns.AtMost(free)
	s.pour(&f, length, w.room(s.width-x, length))
	return f.poured >= w.remaining && wasted <= s.mirror.allowance
}

func (s *sweeper) lastStart() int64 {
	if len(s.starts) == 0 {
		return 0
	}
	return s.starts[len(s.starts)-1].X
}
