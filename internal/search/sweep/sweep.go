// Package sweep decides two-axis instances by fixing x for every box from left to right, with no
// column overfull, and then searching for y. It is at its best where little area may stay empty.
//
// Any packing can be pushed left until each box starts at 0 or where another ends, so only those
// starts are tried. An assignment of x alone is called a schedule. Most infeasible instances have
// no schedule, and that is far cheaper to show: among schedules, it is enough to look at those in
// which no box can move left. Only if a schedule exists are the others tried too.
package sweep

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/search/stack"
)

// Name is how answers of this search are signed.
const Name = "sweep"

// maxCopies bounds the depth of the search and the size of its tables.
const maxCopies = 1024

// Handles reports whether the sweep can take the instance.
func Handles(in model.Instance) bool {
	return len(in.Container) == 2 && model.Copies(in) <= maxCopies
}

// mode is which schedules a search visits, and what it does with one.
type mode uint8

const (
	tight mode = iota // those in which no box can move left; try briefly to find y
	probe             // the same, but stop at the first
	every             // all of them; settle y
)

// outcome is the best that a subtree held.
type outcome uint8

const (
	barren    outcome = iota // no schedule
	scheduled                // a schedule, but no packing was found
	finished                 // a packing, or the meter has stopped
)

// step is the boxes that end at one x, and their height together.
type step struct{ end, height int64 }

// column is the state at one x at which boxes may start.
type column struct {
	x, free int64
	// gap is the height that was free just left of x. A box that low could move left.
	gap int64
	// wasted is the area left empty so far in the columns that the mirror rule watches.
	wasted int64
	// sums are those of the boxes that had not started on reaching x.
	sums *tables
	// profile is what has started and not ended, by ascending end.
	profile []step
}

type sweeper struct {
	meter         *work.Meter
	in            model.Instance
	along         int // the axis that is x
	width, height int64
	options       []stack.Option
	left          []int // by box: copies not yet started
	copies        int
	mirror        mirror
	starts        []stack.Start
	profiles      [][]step // scratch, by number of starts

	waste   wasteBound
	memo    memo
	stacker stack.Stacker
	shadow  *shadow
	packing []model.Placement
}

// Solve sweeps along the given axis of an instance that it [Handles].
func Solve(m *work.Meter, in model.Instance, along int) model.Answer {
	m.Calls[work.Sweep]++
	s := newSweeper(m, in, along)
	s.breakMirror()
	s.shadow = newShadow(s)
	root := column{free: s.height}
	end := scheduled
	if !s.arrive(&root) {
		end = barren
	} else if m.On(work.Dominance) {
		end = s.branch(tight, root, 0)
	}
	if end == scheduled {
		s.branch(every, root, 0)
	}
	return stack.Conclude(m, s.packing, Name)
}

func newSweeper(m *work.Meter, in model.Instance, along int) *sweeper {
	s := &sweeper{
		meter: m, in: in, along: along, width: in.Container[along], height: in.Container[1-along],
		left: make([]int, len(in.Boxes)), copies: model.Copies(in), mirror: mirror{deadline: in.Container[along]},
	}
	for _, k := range model.LargestFirst(in) {
		s.left[k] = in.Boxes[k].Count
		s.options = append(s.options, stack.OptionsOf(in, k, along)...)
	}
	s.starts, s.profiles = make([]stack.Start, 0, s.copies), make([][]step, s.copies)
	s.waste.prepare(s)
	s.memo.prepare(in)
	m.Spend(int64(500 + 150*len(s.options)))
	return s
}

// branch starts one more box at the column, taking options from the given one on so that each
// set is tried once, or else moves on to the next column.
func (s *sweeper) branch(how mode, c column, from int) outcome {
	if len(s.starts) == s.copies {
		return s.complete(how)
	}
	s.meter.Nodes++
	if !s.meter.Spend(int64(25 + 2*len(s.options))) {
		return finished
	}
	best := barren
	for k := from; k < len(s.options); k++ {
		if s.shadow.closesColumn(k, from, c.x) {
			return best
		}
		o := &s.options[k]
		if o.Height > c.free || o.Height <= c.gap || s.left[o.Box] == 0 || c.x > o.Latest {
			continue
		}
		if next := s.push(c, o); s.hasRoom(next) {
			s.shadow.follow(k, c.x)
			best = max(best, s.branch(how, next, k))
			s.shadow.retreat(k)
		}
		if s.pop(); best == finished || best == scheduled && how == probe {
			return best
		}
	}
	return max(best, s.advance(how, c))
}

// advance leaves the rest of the column empty up to the next end of a box.
func (s *sweeper) advance(how mode, c column) outcome {
	if len(c.profile) == 0 || !s.waste.affords(c, c.profile[0].end) {
		return barren
	}
	next := column{x: c.profile[0].end, free: c.free + c.profile[0].height, profile: c.profile[1:]}
	next.wasted = c.wasted + s.watchedWaste(c.x, next.x, c.free)
	if how != every {
		next.gap = c.free
		if s.meter.Record(work.Dominance, s.fitsHole(next.x-c.x, c.free)) {
			return barren
		}
	}
	if !s.arrive(&next) || s.shadow.isBarren(next.x) {
		return barren
	}
	if how != every {
		return s.remembered(how, next)
	}
	if s.meter.On(work.Dominance) {
		if end := s.remembered(probe, next); end != scheduled {
			return end
		}
		if s.stacker.Solve(s.meter, s.starts, s.height, briefly) == model.Infeasible {
			return scheduled
		}
	}
	return s.remembered(every, next)
}

// fitsHole reports whether a box that has not started could move into an empty rectangle.
func (s *sweeper) fitsHole(width, height int64) bool {
	for k := range s.options {
		if o := &s.options[k]; o.Height <= height && o.Width <= width && s.left[o.Box] > 0 {
			return true
		}
	}
	return false
}

// remembered is branch behind the memo. Only a lack of schedules is recorded: whether y can be
// found depends on the boxes further left too.
func (s *sweeper) remembered(how mode, c column) outcome {
	if !s.meter.On(work.Memo) {
		return s.branch(how, c, 0)
	}
	s.meter.Spend(40)
	if s.meter.Record(work.Memo, s.memo.holds(c)) {
		return barren
	}
	nodes := s.meter.Nodes
	end := s.branch(how, c, 0)
	if end == barren && s.meter.Nodes > nodes+1 {
		s.meter.Spend(s.memo.record(c))
	}
	return end
}

// push starts a box at the column.
func (s *sweeper) push(c column, o *stack.Option) column {
	depth, end := len(s.starts), c.x+o.Width
	at := 0
	for at < len(c.profile) && c.profile[at].end < end {
		at++
	}
	profile := append(append(s.profiles[depth][:0], c.profile[:at]...), step{end, o.Height})
	if at < len(c.profile) && c.profile[at].end == end {
		profile[at].height += c.profile[at].height
		at++
	}
	s.profiles[depth] = append(profile, c.profile[at:]...)
	s.starts = append(s.starts, stack.Start{Option: o, X: c.x})
	s.left[o.Box]--
	s.memo.count(o.Box, 1)
	s.waste.started(o.Box, depth+1)
	return column{x: c.x, free: c.free - o.Height, gap: c.gap, wasted: c.wasted, sums: c.sums, profile: s.profiles[depth]}
}

func (s *sweeper) pop() {
	box := s.starts[len(s.starts)-1].Box
	s.starts = s.starts[:len(s.starts)-1]
	s.left[box]++
	s.memo.count(box, -1)
	s.waste.remaining += s.waste.areas[box]
}

// briefly is the budget for a search for y that need not finish.
const briefly = 30 * work.Microsecond

// complete searches for y, once every box has its x.
func (s *sweeper) complete(how mode) outcome {
	budget := briefly
	switch how {
	case probe:
		return scheduled
	case every:
		budget = work.Unlimited
	case tight:
	}
	if s.stacker.Solve(s.meter, s.starts, s.height, budget) != model.Feasible {
		s.meter.Conflicts++
		if s.meter.Stopped() {
			return finished
		}
		return scheduled
	}
	s.packing = s.stacker.Packing(s.starts, s.along)
	return finished
}
