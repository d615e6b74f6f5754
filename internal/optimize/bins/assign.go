package bins

import (
	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

const (
	byAssignment = "assignment"
	maxAssigned  = 5000
	volumeUnit   = 1 << 40
)

// assigner searches for a packing into a given number of containers. It gives each copy a
// container, largest first, and the oracle's cores cut off what cannot fit.
type assigner struct {
	*optimizer
	meter   *work.Meter
	budget  int64 // for each question to the oracle
	copies  []int
	volumes []int64 // by box, rounded down
	loads   []load
	doubt   bool // an assignment of all copies was left open
}

// load is what one container holds so far.
type load struct {
	set    fit.Set
	answer model.Answer
	volume int64
}

// searchAssignments settles one count after another, from the bound up. An assignment that the
// oracle leaves open proves nothing either way: the search starts again with a greater budget.
func (o *optimizer) searchAssignments(m *work.Meter) {
	if model.Copies(o.in) > maxAssigned {
		return
	}
	a := assigner{optimizer: o, budget: 500 * work.Microsecond, copies: model.Expand(o.in, model.LargestFirst(o.in))}
	a.volumes = bounds.Weights(o.in.Free(), bounds.Identity(o.in.Container), volumeUnit)
	for !o.board.Closed() && m.Spend(work.Microsecond) {
		count, _ := o.open()
		m.While(work.Unlimited, func() bool { bound, _ := o.open(); return bound == count }, func(m *work.Meter) {
			a.meter, a.loads, a.doubt = m, make([]load, count), false
			switch {
			case !a.assign(0, 0):
				o.prove(count+1, byAssignment)
			case a.doubt:
				a.budget = min(4*a.budget, work.Unlimited/4)
			}
		})
	}
}

// assign places the copies from the given one on, and reports false if it shows that impossible.
// Equal copies take containers in order, and a copy opens only the first empty one.
func (a *assigner) assign(next, previousBin int) bool {
	if next == len(a.copies) {
		a.finish()
		return true
	}
	box := a.copies[next]
	if next == 0 || a.copies[next-1] != box {
		previousBin = 0
	}
	a.meter.Nodes++
	for bin := previousBin; bin < len(a.loads); bin++ {
		l := &a.loads[bin]
		before := *l
		if !a.meter.Spend(20) {
			return true
		}
		if l.volume+a.volumes[box] > volumeUnit {
			continue
		}
		l.set, l.volume = l.set.Add(box, 1), l.volume+a.volumes[box]
		l.answer = a.oracle.Ask(a.meter, l.set, a.budget, before.answer.Packing, box)
		if l.answer.Verdict != model.Infeasible && a.assign(next+1, bin) {
			return true
		}
		if l.set, l.answer, l.volume = l.set.Add(box, -1), before.answer, before.volume; len(l.set) == 0 {
			break
		}
	}
	return false
}

// finish posts the full assignment, if every container has a packing.
func (a *assigner) finish() {
	var packing []model.Placement
	for bin, l := range a.loads {
		if len(l.set) > 0 && l.answer.Verdict != model.Feasible {
			a.doubt = true
			return
		}
		for _, p := range l.answer.Packing {
			p.Bin = bin
			packing = append(packing, p)
		}
	}
	a.offer(packing, byAssignment)
}
