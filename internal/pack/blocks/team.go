package blocks

// One search on many workers: they expand the nodes of a beam's level side by side.

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Goal says what a team looks for.
type Goal struct {
	Seed uint64
	// Worth is the worth of one copy of each box. Nil means that only a packing of all will do.
	Worth []float64
	// Better, if set, gets each packing that is worth more than all before it, one at a time.
	// With a Worth, each holds the least copies of every box.
	Better func([]model.Placement)
}

// Team is a search that any number of workers share. The zero value is ready.
type Team struct {
	once sync.Once
	work func(*work.Meter) []model.Placement
}

// Work joins the search, whose instance and goal are those of the first call. It returns a packing
// of all boxes, or nil when the meter stops.
func (t *Team) Work(m *work.Meter, in model.Instance, goal Goal) []model.Placement {
	t.once.Do(func() {
		switch len(in.Container) {
		case 1, 2:
			t.work = newTeam[[2]int64](in, goal).work
		case 3:
			t.work = newTeam[[3]int64](in, goal).work
		case 4:
			t.work = newTeam[[4]int64](in, goal).work
		default:
			t.work = newTeam[[maxAxes]int64](in, goal).work
		}
	})
	return t.work(m)
}

type team[V vector] struct {
	goal Goal

	// A worker is suspended whenever it spends, so it never spends under a lock. Instead, whoever
	// finds the level finished leads: it alone touches the plan and the beam, until it deals the next.
	mu       sync.Mutex
	dealt    int // the nodes in this level
	taken    int
	finished int
	leading  bool
	plan     plan[V]
	beam     beam[V]
	guide    *guide[V]

	reporting sync.Mutex
	record    atomic.Uint64 // the bits of the best worth reported
	whole     atomic.Pointer[[]model.Placement]
}

func newTeam[V vector](in model.Instance, goal Goal) *team[V] {
	t := &team[V]{goal: goal, plan: newPlan(newCargo[V](in, goal.Worth != nil), goal)}
	t.record.Store(math.Float64bits(-1))
	return t
}

func (t *team[V]) work(m *work.Meter) []model.Placement {
	b := &builder[V]{meter: m}
	found := func(l *load[V]) { t.report(b, l) }
	for t.whole.Load() == nil && b.spend() {
		switch node, lead := t.claim(); {
		case lead:
			t.deal(t.lead(b))
		case node >= 0:
			b.guide = t.guide
			t.beam.expand(b, node, found)
			t.mu.Lock()
			t.finished++
			t.mu.Unlock()
		default:
			m.Yield()
		}
	}
	if whole := t.whole.Load(); whole != nil {
		m.Prunes[work.Blocks]++
		return *whole
	}
	return nil
}

// claim returns a node to expand, or that the caller leads, or -1 if it must wait for the others.
func (t *team[V]) claim() (node int, lead bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.taken < t.dealt {
		t.taken++
		return t.taken - 1, false
	}
	lead = t.finished == t.dealt && !t.leading
	t.leading = t.leading || lead
	return -1, lead
}

func (t *team[V]) deal(nodes int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.dealt, t.taken, t.finished, t.leading = nodes, 0, 0, false
}

// lead moves on to the next level, or to the next beam, and returns the number of its nodes.
func (t *team[V]) lead(b *builder[V]) int {
	if t.guide != nil {
		if b.guide = t.guide; t.beam.advance(b) {
			return len(t.beam.nodes)
		}
	}
	if t.guide = t.plan.next(b.meter, &t.beam); t.guide == nil {
		return 0
	}
	b.meter.Calls[work.Blocks]++
	return 1
}

// report passes a load on if it is the best so far.
func (t *team[V]) report(b *builder[V], l *load[V]) {
	if l.missing > 0 && l.worth <= math.Float64frombits(t.record.Load()) {
		return
	}
	t.reporting.Lock()
	defer t.reporting.Unlock()
	if t.whole.Load() != nil || l.missing > 0 && l.worth <= math.Float64frombits(t.record.Load()) {
		return
	}
	t.record.Store(math.Float64bits(l.worth * (1 + 1e-14)))
	b.meter.Improved()
	for k, left := range l.left {
		if left > 0 && b.kinds[k].required {
			return
		}
	}
	if t.goal.Better != nil {
		packing := b.packing(l.placed)
		b.ticks += int64(200 * len(packing))
		t.goal.Better(packing)
	}
	if l.missing == 0 {
		whole := b.packing(l.placed)
		t.whole.Store(&whole)
	}
}
