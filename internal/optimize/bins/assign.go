package bins

// The search over assignments (Martello and Vigo, 1998): each copy, largest first, joins a bin or
// opens one, and the oracle's cores cut off what cannot fit.
//
// The search does not branch on a bin's kind. A bin is of the cheapest kind that is not refuted for
// its load, and moves on to dearer ones as the load grows. That ignores the counts, so it is a
// relaxation. Where a packing then takes too many bins of a kind, that kind becomes scarce: the
// search starts again, and has bins of that kind only by opening them as such.

import (
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

const (
	byAssignment = "assignment"
	maxAssigned  = 5000
	// maxRemembered caps the loads whose kinds are remembered.
	maxRemembered = 1 << 16
)

// load is what one bin holds so far.
type load struct {
	types          []*binType // that it may yet be, cheapest first; the first is not refuted
	set            fit.Set
	answer         model.Answer // of the first type's oracle
	volume, weight int64
	fixed          bool // it was opened as a scarce kind
}

// progress is how far the types for some set are refuted.
type progress struct {
	left   int           // the types that remain
	answer *model.Answer // for the first of them, if it was asked
}

type assigner struct {
	*optimizer
	meter          *work.Meter
	target         func() *big.Int
	budget         int64 // for each question to the oracle
	order          []int // the box of each copy
	volumes, rooms []int64
	scarce         []bool             // by kind
	plenty         map[int][]*binType // by material: the types that are not scarce

	loads      []load
	spare      []int   // by kind, for the scarce ones
	slack      big.Int // the goal less the cost of the loads
	goal       *big.Int
	remembered map[string]progress
	// doubt is the least cost of an assignment that the oracle left open, or nil.
	doubt   *big.Int
	restart bool

	key     []byte
	local   fit.Set
	scratch big.Int
}

// searchAssignments searches within one target after another. An assignment that the oracle leaves
// open proves nothing either way: the search starts again with a greater budget.
func (o *optimizer) searchAssignments(m *work.Meter) {
	if !m.On(work.Assignment) || o.copies > maxAssigned || !m.Spend(2000+40*o.cells+int64(300*len(o.byCost))) {
		return
	}
	a := o.newAssigner()
	for !o.board.Closed() && m.Spend(work.Microsecond) {
		a.reset()
		m.While(work.Unlimited, func() bool { return o.bound().Cmp(a.target()) <= 0 }, func(m *work.Meter) {
			if a.meter = m; a.assign(0, 0) && !m.Stopped() {
				bound := plus(a.goal, 1)
				if a.doubt != nil {
					bound = lesser(bound, a.doubt)
				}
				o.prove(bound, byAssignment)
			}
		})
		if a.doubt != nil && !a.restart {
			if a.budget == mostBudget {
				return
			}
			a.budget = min(budgetGrowth*a.budget, mostBudget)
		}
	}
}

func (o *optimizer) newAssigner() *assigner {
	a := &assigner{optimizer: o, budget: firstBudget, scarce: make([]bool, len(o.stock.Kinds)), remembered: map[string]progress{}}
	hull := model.Instance{Container: make([]int64, o.axes), Boxes: o.stock.Boxes}
	for _, kind := range o.stock.Kinds {
		for i, side := range kind.Container {
			hull.Container[i] = max(hull.Container[i], side)
		}
	}
	volumes, room := o.wholeVolumes(hull)
	a.order, a.volumes, a.rooms = model.Expand(hull, model.LargestFirst(hull)), volumes, make([]int64, len(o.stock.Kinds))
	for _, k := range o.byCost {
		a.rooms[k] = room(k)
	}
	return a
}

func (a *assigner) reset() {
	a.target = a.optimizer.target()
	a.loads, a.spare, a.goal, a.doubt, a.restart = a.loads[:0], slices.Clone(a.costs.counts), a.target(), nil, false
	a.slack.Set(a.goal)
	clear(a.remembered)
	a.plenty = map[int][]*binType{}
	for _, material := range a.materials {
		a.plenty[material] = slices.DeleteFunc(slices.Clone(a.typesOf(material)), func(t *binType) bool { return a.scarce[t.kind] })
	}
}

// assign places the copies from the given one on, in every way within the goal. It reports false if
// the search is cut short. Equal copies take bins in order.
func (a *assigner) assign(next, previousBin int) bool {
	if next == len(a.order) {
		return a.finish()
	}
	box := a.order[next]
	if next == 0 || a.order[next-1] != box {
		previousBin = 0
	}
	if a.meter.Nodes++; !a.meter.Spend(int64(60 + 10*len(a.loads))) {
		return false
	}
	material, bins := a.stock.Boxes[box].Material, len(a.loads)
	for bin := previousBin; bin < bins; bin++ {
		if a.loads[bin].types[0].material == material && !a.join(next, bin) {
			return false
		}
	}
	if plenty := a.plenty[material]; len(plenty) > 0 && !a.open(next, load{types: plenty}) {
		return false
	}
	if !slices.Contains(a.scarce, true) {
		return true
	}
	types := a.typesOf(material)
	for k, t := range types {
		if a.scarce[t.kind] && a.spare[t.kind] > 0 {
			a.spare[t.kind]--
			goOn := a.open(next, load{types: types[k : k+1], fixed: true})
			if a.spare[t.kind]++; !goOn {
				return false
			}
		}
	}
	return true
}

func (a *assigner) cost(l *load) *big.Int { return a.costs.of[l.types[0].kind] }

// open puts a copy into a new bin, and goes on.
func (a *assigner) open(next int, empty load) bool {
	a.loads = append(a.loads, empty)
	a.slack.Sub(&a.slack, a.cost(&empty))
	goOn := a.join(next, len(a.loads)-1)
	a.slack.Add(&a.slack, a.cost(&empty))
	a.loads = a.loads[:len(a.loads)-1]
	return goOn
}

// join puts a copy into a bin, if some type within the goal may hold the load, and goes on.
func (a *assigner) join(next, bin int) (goOn bool) {
	box, before := a.order[next], a.loads[bin]
	l := before
	l.volume, l.weight = l.volume+a.volumes[box], l.weight+a.stock.Boxes[box].Weight
	if a.slack.Sign() < 0 || len(l.types) == 1 && l.volume > a.rooms[l.types[0].kind] {
		return true
	}
	l.set, goOn = l.set.Add(box, 1), true
	if !a.meter.Record(work.Assignment, !a.findType(&l, box)) {
		a.loads[bin] = l
		a.slack.Add(&a.slack, a.cost(&before)).Sub(&a.slack, a.cost(&l))
		goOn = a.assign(next+1, bin)
		a.slack.Add(&a.slack, a.cost(&l)).Sub(&a.slack, a.cost(&before))
		l.set = a.loads[bin].set
	}
	before.set = l.set.Add(box, -1)
	a.loads[bin] = before
	return goOn
}

// findType moves a load that has just gained a copy on to the first type that is not refuted, and
// reports whether there is one within the goal. What is refuted stays so for every superset.
func (a *assigner) findType(l *load, box int) bool {
	most, hint := a.scratch.Add(&a.slack, a.cost(l)), l.answer.Packing
	var known progress
	remember := len(l.types) > 1
	if remember {
		a.key = l.set.AppendKey(a.key[:0])
		var found bool
		if known, found = a.remembered[string(a.key)]; found && known.left < len(l.types) {
			l.types, hint = l.types[len(l.types)-known.left:], nil
		}
		if a.meter.Spend(100); known.answer != nil && known.left == len(l.types) {
			l.answer = *known.answer
			return a.cost(l).Cmp(most) <= 0
		}
	}
	fits := false
	for ; len(l.types) > 0 && a.cost(l).Cmp(most) <= 0; l.types, hint = l.types[1:], nil {
		if l.answer = a.ask(l, hint, box); l.answer.Verdict != model.Infeasible {
			fits = true
			break
		}
	}
	if remember && len(a.remembered) < maxRemembered {
		if known = (progress{left: len(l.types)}); fits {
			known.answer = new(l.answer)
		}
		a.remembered[string(a.key)] = known
	}
	return fits
}

// ask decides a load for its first type.
func (a *assigner) ask(l *load, hint []model.Placement, box int) model.Answer {
	t := l.types[0]
	limit := a.stock.Kinds[t.kind].MaxWeight
	if a.meter.Spend(10); l.volume > a.rooms[t.kind] || limit > 0 && l.weight > limit {
		return model.Refuted(fit.ByScales)
	}
	var takes bool
	if a.local, takes = a.ready(a.meter, t).appendLocal(a.local[:0], l.set); !takes {
		return model.Refuted(fit.ByScales)
	}
	added, _ := t.local(int32(box))
	return t.oracle.Ask(a.meter, a.local, a.budget, hint, added)
}

// finish looks at a full assignment, and reports whether the search goes on. Under support, a load
// that topples in one type may still stand in a later one.
func (a *assigner) finish() bool {
	var found plan
	// The least cost and the hoped counts are those of each load's first type that may hold it.
	least, hoped, used := new(big.Int), make([]int, len(a.spare)), make([]int, len(a.spare))
	hope := func(l *load) {
		least.Add(least, a.cost(l))
		hoped[l.types[0].kind]++
	}
	for _, l := range a.loads {
		open := false // a cheaper type was neither packed nor refuted
		for len(l.types) > 0 && l.answer.Verdict != model.Feasible {
			if !open && !l.answer.Impossible() {
				hope(&l)
				open = true
			}
			if l.types = l.types[1:]; len(l.types) > 0 {
				l.answer = a.ask(&l, nil, 0)
			}
		}
		switch {
		case len(l.types) > 0:
			t := l.types[0]
			found = append(found, batch{laidOut(t.kind, t.lift(l.answer.Packing)), 1})
			if used[t.kind]++; !open {
				hope(&l)
			}
		case !open:
			return true
		}
	}
	a.meter.Spend(int64(500*len(a.loads) + placementWork*len(a.order) + len(used)))
	for kind, bins := range used {
		if max(bins, hoped[kind]) > a.costs.counts[kind] {
			a.scarce[kind], a.restart = true, true
		}
	}
	if a.restart {
		return false
	}
	if len(found) == len(a.loads) {
		a.offerPlan(a.meter, found, byAssignment)
	}
	goal := a.target()
	a.slack.Sub(&a.slack, a.goal).Add(&a.slack, goal)
	if a.goal = goal; least.Cmp(goal) > 0 {
		return true
	}
	if a.doubt == nil || least.Cmp(a.doubt) < 0 {
		a.doubt = least
	}
	return !a.costs.uniform
}
