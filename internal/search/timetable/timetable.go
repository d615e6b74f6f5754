// Package timetable decides two-axis instances by fixing x for the largest boxes first.
package timetable

import (
	"cmp"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/sums"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/search/stack"
)

// Name is how answers of [Solve] are signed.
const Name = "timetable"

const (
	maxCopies       = 64
	windowShare     = 0.25 // the starts in a window, as a part of the box's width
	maxColumns      = 256
	maxColumnHeight = 1 << 12
)

// Handles reports whether [Solve] can take the instance along an axis.
func Handles(in model.Instance, along int) bool {
	return len(in.Container) == 2 && model.Copies(in) <= maxCopies &&
		in.Container[along] <= maxColumns && in.Container[1-along] <= maxColumnHeight
}

// Solve fixes x in order of size rather than from left to right, after Simonis and
// O'Sullivan, and Huang and Korf. It first confines a box to a window of starts, which already
// loads the columns that all those starts cover, and only later picks one. That suits short
// sides and boxes of very different sizes, where the large ones decide the matter.
func Solve(m *work.Meter, in model.Instance, along int) model.Answer {
	m.Calls[work.Timetable]++
	t := newTimetable(m, in, along)
	t.search(0)
	return stack.Conclude(m, t.packing, Name)
}

// slot is one copy, and the window of starts that it is confined to.
type slot struct {
	box     int
	options []stack.Option
	normal  []bool // by x: some row of other boxes is that long
	chosen  *stack.Option
	lo, hi  int
	loose   int // the area that loads no column yet
	rank    int // among the slots by height
}

// stage is one level of the search: it gives a slot its window, or its start.
type stage struct {
	slot  int
	exact bool
	// usable is, for each free height, how much of it the slots still loose afterwards can fill.
	usable []int32
}

type timetable struct {
	meter   *work.Meter
	along   int
	height  int64
	slots   []slot
	stages  []stage
	free    []int32 // by column
	shorter []uint8 // by free height: how many slots are no taller
	loose   []int   // by rank
	room    []int   // scratch, by the count in shorter
	starts  []stack.Start
	stacker stack.Stacker
	packing []model.Placement
}

func newTimetable(m *work.Meter, in model.Instance, along int) *timetable {
	width, height := in.Container[along], in.Container[1-along]
	t := &timetable{meter: m, along: along, height: height, free: slices.Repeat([]int32{int32(height)}, int(width))}
	var table sums.Table
	var heights []int64
	var gains []float64
	for v, box := range model.Expand(in, model.LargestFirst(in)) {
		b := in.Boxes[box]
		s := slot{box: box, options: stack.OptionsOf(in, box, along), normal: make([]bool, width)}
		if v == 0 && (b.Count == 1 || len(b.Turns) == 1) && m.On(work.Symmetry) {
			for k := range s.options { // by mirroring, it lies in the left half
				s.options[k].Latest /= 2
			}
		}
		others := slices.Clone(in.Boxes)
		others[box].Count--
		m.Spend(table.Fill(others, along, -1, width, maxColumns) + 4*width)
		for x := range width {
			s.normal[x] = table.AtMost(x) == x
		}
		s.loose = int(area(slices.MinFunc(s.options, func(a, b stack.Option) int { return cmp.Compare(area(a), area(b)) })))
		t.slots, heights = append(t.slots, s), append(heights, model.Least(b, 1-along))
		gains = append(gains, float64(s.loose)*(1-windowShare), float64(s.loose)*windowShare)
	}
	t.loose, t.room, t.shorter = make([]int, len(heights)), make([]int, len(heights)+1), make([]uint8, height+1)
	for k, v := range model.Descending(heights) {
		t.slots[v].rank = len(heights) - 1 - k
		t.loose[t.slots[v].rank] = t.slots[v].loose
		for f := heights[v]; f <= height; f++ {
			t.shorter[f]++
		}
	}
	// The stages that load the most area come first.
	order := model.Descending(gains)
	t.stages = make([]stage, len(order))
	table.Reset(height, maxColumnHeight)
	for k, n := range slices.Backward(order) {
		t.stages[k] = stage{slot: n / 2, exact: n%2 == 1, usable: make([]int32, height+1)}
		for f := range height + 1 {
			t.stages[k].usable[f] = int32(table.AtMost(f))
		}
		if m.Spend(4 * height); n%2 == 1 {
			table.AddBox(in.Boxes[t.slots[n/2].box].Turns, 1-along, 1)
		}
	}
	return t
}

func area(o stack.Option) int64 { return o.Width * o.Height }

// search runs the stages from the given one on, and reports whether to stop.
func (t *timetable) search(depth int) bool {
	if depth == len(t.stages) {
		return t.complete()
	}
	v := t.stages[depth].slot
	s := &t.slots[v]
	twin := v > 0 && t.slots[v-1].box == s.box // equal copies go by turn, and then from left to right
	if t.stages[depth].exact {
		from := s.lo
		if twin && t.slots[v-1].chosen.Turn == s.chosen.Turn {
			from = max(from, t.slots[v-1].lo)
		}
		for x := from; x <= s.hi; x++ {
			if s.normal[x] && t.confine(depth, x, x) {
				return true
			}
		}
		return false
	}
	for k := range s.options {
		o := &s.options[k]
		if twin && k < t.slots[v-1].chosen.Turn {
			continue
		}
		s.chosen = o
		span := max(int(float64(o.Width)*windowShare), 1)
		for lo := 0; lo <= int(o.Latest); lo++ {
			if !s.normal[lo] {
				continue
			}
			hi := min(lo+span-1, int(o.Latest))
			for !s.normal[hi] {
				hi--
			}
			if (!twin || k > t.slots[v-1].chosen.Turn || hi >= t.slots[v-1].lo) && t.confine(depth, lo, hi) {
				return true
			}
			lo = hi
		}
	}
	return false
}

// confine narrows the window of the stage's slot, searches on, and takes it back.
func (t *timetable) confine(depth, lo, hi int) bool {
	st := &t.stages[depth]
	s := &t.slots[st.slot]
	width, height := int(s.chosen.Width), int32(s.chosen.Height)
	left, right := t.free[hi:lo+width], t.free[:0] // the columns that become loaded
	if st.exact {
		left, right = t.free[hi:s.hi], t.free[s.lo+width:lo+width]
	}
	if !t.meter.Spend(int64(10 + len(left))) {
		return true
	}
	if !admits(left, height) || !admits(right, height) {
		return false
	}
	t.meter.Nodes++
	oldLo, oldHi, oldLoose := s.lo, s.hi, t.loose[s.rank]
	s.lo, s.hi, t.loose[s.rank] = lo, hi, (hi-lo)*int(height)
	load(left, height)
	load(right, height)
	stop := t.hasRoom(st.usable) && t.search(depth+1)
	load(left, -height)
	load(right, -height)
	s.lo, s.hi, t.loose[s.rank] = oldLo, oldHi, oldLoose
	return stop
}

func admits(columns []int32, height int32) bool {
	for _, free := range columns {
		if free < height {
			return false
		}
	}
	return true
}

func load(columns []int32, height int32) {
	for x := range columns {
		columns[x] -= height
	}
}

// hasRoom reports whether, for every height, the loose area that is at least so tall fits the
// columns with that much free.
func (t *timetable) hasRoom(usable []int32) bool {
	t.meter.Spend(int64(25 + (len(t.free)+len(t.loose))*2/3))
	clear(t.room)
	level, run := t.free[0], 0
	for _, free := range t.free {
		if free != level {
			t.room[t.shorter[level]] += run * int(usable[level])
			level, run = free, 0
		}
		run++
	}
	t.room[t.shorter[level]] += run * int(usable[level])
	spare := 0
	for rank, area := range slices.Backward(t.loose) {
		if spare += t.room[rank+1] - area; spare < 0 {
			t.meter.Prunes[work.Timetable]++
			return false
		}
	}
	return true
}

// complete searches for y, and reports whether to stop.
func (t *timetable) complete() bool {
	t.starts = t.starts[:0]
	for _, s := range t.slots {
		t.starts = append(t.starts, stack.Start{Option: s.chosen, X: int64(s.lo)})
	}
	slices.SortStableFunc(t.starts, func(a, b stack.Start) int { return cmp.Compare(a.X, b.X) })
	t.meter.Spend(int64(30 * len(t.starts)))
	if t.stacker.Solve(t.meter, t.starts, t.height, work.Unlimited) == model.Feasible {
		t.packing = t.stacker.Packing(t.starts, t.along)
	} else {
		t.meter.Conflicts++
	}
	return t.packing != nil || t.meter.Stopped()
}
