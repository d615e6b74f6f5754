package bins

// The lower bound of the covering program.

import (
	"math/big"

	"github.com/opp/opp/internal/core/work"
)

const (
	byColumns = "columns"
	// stages is in how many steps the program grows from the largest boxes to all.
	stages = 12
	// firstAllowance is the work for one stage, at first.
	firstAllowance = 2 * work.Second
	// patienceFactor is how much more work a set gets once the solution takes it.
	patienceFactor = 16
	// ambition is the part of the way from the bound to the program's value that one proof covers.
	ambition = 0.8
)

// boundByPatterns solves the program for more and more of the largest boxes: without the small
// ones the columns are far easier to price. Then it branches. If open sets may have held the bound
// down, it starts again and asks the oracle harder.
func (o *optimizer) boundByPatterns(m *work.Meter) {
	if !m.On(work.Columns) || !m.Spend(1) {
		return
	}
	if !o.suitsPatterns() {
		return
	}
	s := &prover{master: o.newMaster(m, o.seed), patience: patienceFactor * firstBudget, refuted: map[string]bool{}}
	all, step := len(s.left), max(len(s.left)/stages, 2)
	if o.axes == 1 || o.copies >= manyCopies*all && all <= stages {
		step = all
	}
	for allowance := firstAllowance; m.Spend(work.Microsecond) && s.patience < mostBudget; allowance = min(2*allowance, mostBudget) {
		finished := true
		s.doubted = false
		for rows := 0; rows < all && finished; {
			rows = min(rows+step, all)
			m.Within(allowance, func(m *work.Meter) {
				s.raise(m, rows)
				finished = !m.Stopped()
			})
		}
		if finished && m.On(work.Branch) {
			s.branchAndPrice(m, 4*allowance)
		}
		if finished && !s.doubted {
			return
		}
		s.patience *= budgetGrowth
	}
}

// raise lifts the bound as far as the program for the first so many boxes allows.
func (s *prover) raise(m *work.Meter, rows int) {
	if s.rows != rows {
		s.rows, s.choosers, s.left = rows, map[*binType]*chooser{}, s.counts()
		clear(s.left[rows:])
		s.addIncumbent(m)
	}
	s.center = s.byVolume()
	for m.Spend(work.Microsecond) {
		s.goal = nil
		s.update(m)
		bound := s.bound()
		if s.generate(m, s.priceOf(bound)+epsilon, work.Unlimited) == failed {
			return
		}
		value := min(s.program.Value(), s.priceOf(s.toBeat()))
		s.goal = greater(bound, lesser(s.costAt(s.priceOf(bound)*(1-ambition)+value*ambition), s.better()))
		s.goal = greater(bound, s.costs.roundDown(s.goal))
		ambitious := s.goal.Cmp(bound) > 0
		if s.exceeds(m, s.allowance()) {
			s.prove(new(big.Int).Add(s.goal, big.NewInt(1)), byColumns)
			m.Improved()
			if rows < len(s.left) && !s.costs.uniform {
				return
			}
		} else if !ambitious || s.program.Value() > value-epsilon {
			return
		}
	}
}
