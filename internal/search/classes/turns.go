package classes

import (
	"slices"

	"github.com/opp/opp/internal/core/prooflog"
)

// turnVariables are the variables of a box that may turn. The rules never read its turn: they
// read the length that it is known to have at least, and cite the side variable that says so.
type turnVariables struct {
	first   lit       // turn t is first+2t
	lengths [][]int64 // by axis: the lengths that the box can have, ascending
	atLeast []lit     // by axis: "at least lengths[k]" is atLeast+2(k-1), for k >= 1
}

func (e *encoding) declareTurns(v int) {
	turns := e.box(v).Turns
	if len(turns) == 1 {
		return
	}
	t := &e.turns[v]
	t.first = lit(2 * len(e.meaning))
	for k := range turns {
		e.declare(meaning{a: int16(v), b: int16(k), kind: prooflog.Turn})
	}
	for i := range e.in.Container {
		lengths := make([]int64, len(turns))
		for k, size := range turns {
			lengths[k] = size[i]
		}
		slices.Sort(lengths)
		lengths = slices.Compact(lengths)
		t.lengths, t.atLeast = append(t.lengths, lengths), append(t.atLeast, lit(2*len(e.meaning)))
		for k := 1; k < len(lengths); k++ {
			e.declare(meaning{a: int16(v), b: int16(k), axis: uint8(i), kind: prooflog.AtLeast})
		}
	}
}

// encodeTurns says that v takes a turn, and that it is at least so long exactly if that turn is.
func (s *search[S]) encodeTurns(v int) bool {
	t, turns := s.turns[v], s.box(v).Turns
	if len(turns) == 1 {
		return true
	}
	var choice []lit
	for k := range turns {
		choice = append(choice, t.first+lit(2*k))
	}
	ok := s.require(lit(byTurn), choice...)
	for i, lengths := range t.lengths {
		for k := 1; k < len(lengths); k++ {
			long := t.atLeast[i] + lit(2*(k-1))
			ifLong, ifShort := []lit{long.not()}, []lit{long}
			for j, size := range turns {
				turn, side := t.first+lit(2*j), long
				if size[i] >= lengths[k] {
					ifLong = append(ifLong, turn)
				} else {
					ifShort, side = append(ifShort, turn), long.not()
				}
				ok = ok && s.require(lit(byTurn), turn.not(), side)
			}
			ok = ok && s.require(lit(byTurn), ifLong...) && s.require(lit(byTurn), ifShort...)
			if s.ticks += 60 * int64(len(turns)); !s.report() {
				return ok
			}
		}
	}
	return ok
}

// turnOf returns the turn that v has taken, or -1 if that is open.
func (s *search[S]) turnOf(v int) int {
	turns := len(s.box(v).Turns)
	if turns == 1 {
		return 0
	}
	for k := range turns {
		if s.value[s.turns[v].first+lit(2*k)] > 0 {
			return k
		}
	}
	return -1
}

// growth records what a side was before a side variable raised it.
type growth struct {
	drawn, axis, vertex int
	length              int64
	proof               lit
}

// drawTurn passes a true literal that is not a pair's on to the rules.
func (s *search[S]) drawTurn(l lit, m meaning) bool {
	if m.kind == prooflog.Turn && s.scale != nil && has(s.scale.open, int(m.a)) {
		s.fixTurn(s.scale, int(m.a), s.turnOf(int(m.a)))
	}
	return m.kind != prooflog.AtLeast || s.growSide(l, m)
}

// growSide raises the known length of a box, and checks the rows that hold it.
func (s *search[S]) growSide(l lit, m meaning) bool {
	x, v := &s.axes[m.axis], int(m.a)
	length := s.turns[v].lengths[m.axis][m.b]
	if length <= x.rows.weight[v] {
		return true
	}
	s.growths = append(s.growths, growth{s.drawn, int(m.axis), v, x.rows.weight[v], x.rows.proof[v]})
	x.rows.weight[v], x.rows.proof[v] = length, l
	return s.checkHeavyAround(x, &x.rows, v)
}

func (s *search[S]) undoGrowths(keep int) {
	for last := len(s.growths) - 1; last >= 0 && s.growths[last].drawn > keep; last-- {
		g := s.growths[last]
		rows := &s.axes[g.axis].rows
		rows.weight[g.vertex], rows.proof[g.vertex] = g.length, g.proof
		s.growths = s.growths[:last]
	}
}
