package saw

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// maxPieces is the most turns of all boxes for which building is tried.
const maxPieces = 2000

// Goal tells [Knapsack] which loads matter, and takes what it finds.
type Goal struct {
	// Floor returns the value that a load must exceed, or -1 for none. It may rise at any time.
	Floor func() int64
	// Better gets each load that is worth more than the floor and than all before it.
	Better func(packing []model.Placement, value int64)
	// Bound, if set, gets values that no load exceeds, none of them below the floor.
	Bound func(int64)
}

// Knapsack looks for the most valuable load that has each box's least count. The values are at
// least 0, and add up to less than 2^62 over all copies. It reports whether it is complete: no load
// exceeds both the floor and the last that Better got. It gives up when the meter stops or its
// tables are full, and at once unless there are two axes.
func Knapsack(m *work.Meter, in model.Instance, values []int64, goal Goal) (complete bool) {
	if len(in.Container) != 2 || model.TurnCount(in) > maxPieces || !m.Spend(int64(200*len(in.Boxes))) {
		return false
	}
	p, floor := newProblem(in, values), goal.Floor()
	if floor < 0 && !p.required {
		goal.Better([]model.Placement{}, 0)
		floor = 0
	}
	if len(p.kinds) == 0 {
		return true
	}
	g, ok := newGrid(m, p.container, p.pieces, maxCells)
	if !ok || !m.Spend(int64(10*g.cells())) {
		return false
	}
	b := newBuilder(p, &g, goal)
	b.m = m
	b.raise(floor)
	s := schedule{builder: b, program: newProgram(&g, p.pieces), bound: unreachable}
	return s.run()
}

// schedule gives the passes and the search for tolls their turns, each longer than the last.
type schedule struct {
	*builder
	program *program
	bound   int64 // on the worth of loads above the floor
}

func (s *schedule) run() (complete bool) {
	m := s.m
	plain := s.program.relax(m, s.newTolls(make([]float64, len(s.kinds)+1)))
	if plain == nil {
		return false
	}
	s.lead = plain
	climb := newAscent(s.problem, s.program)
	s.width = 1
	var passWork, climbWork int64
	for !s.prove(s.lead.bound) {
		before := m.Spent()
		for !climb.settled() && climbWork+m.Spent()-before <= passWork/2 && !s.prove(climb.bound) && !m.Stopped() {
			climb.advance(m, s.problem.target(s.floor))
		}
		if s.prove(climb.bound) {
			break
		}
		if climb.bound < s.lead.bound {
			s.lead, s.other = s.program.relax(m, s.newTolls(climb.best)), []*relaxation{plain}
		}
		climbWork += m.Spent() - before
		before = m.Spent()
		s.target = s.problem.target(s.floor)
		if m.Stopped() || !s.pass() {
			return false
		}
		passWork += m.Spent() - before
		s.prove(max(s.dropped, s.target-1))
		s.width *= 4
	}
	return true
}

// prove posts a bound on the worth, and reports whether no better load is left.
func (s *schedule) prove(bound int64) bool {
	s.raise(s.goal.Floor())
	if bound < s.bound {
		if s.bound = bound; s.goal.Bound != nil {
			value := s.floor
			if bound >= s.problem.target(s.floor) {
				value = max(value, s.valueBound(bound))
			}
			s.goal.Bound(value)
		}
	}
	return s.bound < s.problem.target(s.floor)
}
