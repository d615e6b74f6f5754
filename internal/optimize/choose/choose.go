// Package choose enumerates the sets of boxes that are worth more than a floor and may fit one
// container. It is the exact search of the knapsack problem, and prices columns for bin packing.
//
// It branches on how many copies of each box to take, largest box first, and bounds the rest by
// one knapsack for each of several conservative scales. The oracle is asked late: when a set is
// worth enough, or its subtree has grown large. Then it is asked about the shortest prefix first,
// since a refuted prefix cuts off the most: the oracle refutes a set only with all its supersets.
package choose

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

// MaxKinds is the most kinds of box that a search takes.
const MaxKinds = 2000

// patience is how many nodes a subtree may have before the oracle is asked about its root.
const patience = 50

// Visitor gets a set that is worth more than the floor and was not refuted. The answer is
// Feasible or Unknown. It reports whether to go on, and may raise the floor. The set is on loan.
type Visitor func(set fit.Set, value int64, answer model.Answer) bool

// Search enumerates sets of an oracle's boxes.
type Search struct {
	// Floor is the value that a set must exceed.
	Floor int64

	oracle *fit.Oracle
	limits limits
	clash  [][]bool
	values []int64
	forced fit.Set // is part of every set
	// overfull is true if the forced copies alone break a row.
	overfull bool

	meter  *work.Meter
	budget int64
	visit  Visitor
	set    fit.Set // the copies added to the forced ones
	whole  fit.Set // scratch for both together
	path   []node  // path[k] belongs to set[:k]
	nodes  int64
	// cut is the length of a refuted prefix of set, or noCut, or halted.
	cut int
}

const noCut, halted = 1 << 30, -1

type node struct {
	born       int64 // the node count when it was entered
	asked      bool
	answer     model.Answer
	room       room
	candidates []int32
}

// New prepares a search over the first kinds boxes of an oracle.
func New(m *work.Meter, oracle *fit.Oracle, kinds int) *Search {
	in := model.Instance{Container: oracle.Container, Boxes: oracle.Boxes[:kinds], Constraints: oracle.Constraints}
	s := &Search{oracle: oracle, limits: newLimits(m, in), clash: make([][]bool, kinds), path: make([]node, kinds+1)}
	for a := range s.clash {
		s.clash[a] = make([]bool, kinds)
		for b := a + 1; b < kinds && m.Spend(10); b++ {
			s.clash[a][b] = model.Clash(in.Boxes[a], in.Boxes[b], in.Container)
		}
	}
	return s
}

// Force makes some copies part of every set. It is called at most once, before [Search.SetValues].
func (s *Search) Force(forced fit.Set) {
	s.forced = forced
	for _, p := range forced {
		s.overfull = s.overfull || !s.limits.force(int(p.Box), int(p.Count))
	}
}

// SetValues sets the worth of one copy of each box, and returns a bound on any set that fits,
// or -1 if the forced copies leave none.
// The worth of all copies together must be below 2^62.
func (s *Search) SetValues(m *work.Meter, values []int64) int64 {
	s.values = values
	s.limits.tabulate(m, values)
	if s.overfull {
		return -1
	}
	return s.forcedValue() + s.limits.bound(0, s.limits.start)
}

func (s *Search) forcedValue() (value int64) {
	for _, p := range s.forced {
		value += int64(p.Count) * s.values[p.Box]
	}
	return value
}

// withForced returns the first parts of the set together with the forced copies, on loan.
func (s *Search) withForced(parts int) fit.Set {
	if len(s.forced) == 0 {
		return s.set[:parts]
	}
	s.whole = append(s.whole[:0], s.forced...)
	for _, p := range s.set[:parts] {
		s.whole = s.whole.Add(int(p.Box), int(p.Count))
	}
	return s.whole
}

// Run visits the sets, giving the oracle the budget for each question.
// It reports whether it got through all of them.
func (s *Search) Run(m *work.Meter, budget int64, visit Visitor) bool {
	s.meter, s.budget, s.visit, s.set, s.cut = m, budget, visit, s.set[:0], noCut
	if s.overfull || m.Stopped() {
		return !m.Stopped()
	}
	root := &s.path[0]
	root.born, root.asked, root.room, root.candidates = s.nodes, false, s.limits.start, root.candidates[:0]
	for box, value := range s.values {
		// A box of no value is of use only where it can carry another.
		useful := value > 0 || !s.oracle.Hereditary()
		clashes := func(p fit.Part) bool { return s.clash[min(box, int(p.Box))][max(box, int(p.Box))] }
		if useful && !slices.ContainsFunc(s.forced, clashes) {
			root.candidates = append(root.candidates, int32(box))
		}
	}
	if value := s.forcedValue(); s.report(value) {
		s.extend(value)
	}
	return s.cut != halted && !m.Stopped()
}

// extend tries each candidate as the next box of the set.
func (s *Search) extend(value int64) {
	depth := len(s.set)
	here := &s.path[depth]
	for k, box := range here.candidates {
		if value+s.limits.bound(int(box), here.room) <= s.Floor {
			return
		}
		for count := s.limits.most(int(box), here.room); count > 0; count-- {
			if s.nodes++; !s.meter.Spend(30) {
				s.cut = halted
			} else if !here.asked && s.nodes-here.born > patience {
				s.settle()
			}
			if s.cut <= depth {
				return
			}
			s.set = append(s.set, fit.Part{Box: box, Count: int32(count)})
			s.enter(value+int64(count)*s.values[box], here.candidates[k+1:])
			if s.set = s.set[:depth]; s.cut <= depth {
				return
			}
			s.cut = noCut
		}
	}
}

// enter looks at the set that has just grown by its last part.
func (s *Search) enter(value int64, candidates []int32) {
	depth := len(s.set)
	last, here := s.set[depth-1], &s.path[depth]
	here.room = s.limits.take(s.path[depth-1].room, int(last.Box), int(last.Count))
	if value+s.limits.bound(int(last.Box)+1, here.room) <= s.Floor {
		return
	}
	s.meter.Nodes++
	s.meter.Spend(int64(20 + 6*len(candidates)))
	here.born, here.asked, here.candidates = s.nodes, false, here.candidates[:0]
	reach, clash := value, s.clash[last.Box]
	for _, box := range candidates {
		if clash[box] {
			continue
		}
		if most := s.limits.most(int(box), here.room); most > 0 {
			here.candidates = append(here.candidates, box)
			reach += int64(most) * s.values[box]
		}
	}
	if s.report(value) && reach > s.Floor {
		s.extend(value)
	}
}

// report visits the set if it is worth enough and is not refuted. It reports whether to extend it.
func (s *Search) report(value int64) bool {
	depth := len(s.set)
	if value > s.Floor {
		if s.settle(); s.cut > depth && !s.visit(s.withForced(depth), value, s.path[depth].answer) {
			s.cut = halted
		}
	}
	return s.cut > depth
}

// settle asks the oracle about each prefix of the set that it has not been asked about.
func (s *Search) settle() {
	for size := range len(s.set) + 1 {
		here := &s.path[size]
		if here.asked {
			continue
		}
		var hint []model.Placement
		var added int
		if size > 0 && s.set[size-1].Count == 1 {
			hint, added = s.path[size-1].answer.Packing, int(s.set[size-1].Box)
		}
		here.asked, here.answer = true, s.oracle.Ask(s.meter, s.withForced(size), s.budget, hint, added)
		switch {
		case s.meter.Stopped():
			s.cut = halted
			return
		case here.answer.Verdict == model.Infeasible:
			s.cut = size
			return
		}
	}
}
