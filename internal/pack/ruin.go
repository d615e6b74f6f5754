package pack

// Goal-driven ruin and recreate (Gardeyn and Wauters 2022), on maximal spaces in place of their cut trees.

import (
	"math"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// RuinAndRecreate looks for ever cheaper packings into a stock. It gives up containers until the
// rest cost less than the best packing, and then again and again takes some boxes out of a few
// containers and puts back what it can, until nothing is left over. It honours weight and materials.
// It starts from a packing of all boxes, or nil, and calls better for as long as that returns true.
func RuinAndRecreate(m *work.Meter, s model.Stock, start []model.Placement, seed uint64, better func([]model.Placement) bool) {
	hull := model.Instance{Container: slices.Clone(s.Kinds[0].Container), Boxes: s.Boxes}
	for _, kind := range s.Kinds {
		for i, side := range kind.Container {
			hull.Container[i] = max(hull.Container[i], side)
		}
	}
	switch len(hull.Container) {
	case 1, 2:
		newRuiner[[2]int64](m, s, hull, seed).run(start, better)
	case 3:
		newRuiner[[3]int64](m, s, hull, seed).run(start, better)
	default:
		newRuiner[[maxAxes]int64](m, s, hull, seed).run(start, better)
	}
}

// Losses are in volumes of the largest container.
const (
	mostRuined  = 3     // containers in one step
	ruinHeat    = 0.005 // the worsening that a step readily accepts
	gathering   = 0.3   // the reward for the sum of the containers' squared fills
	insistEvery = 50    // steps between two rises in the cost of the boxes left out
	insistence  = 0.1   // each rise, in their own volume
	orderNoise  = 1.2
	spotNoise   = 0.1
	tradeEvery  = 3 // steps, where there are several kinds of container
)

// waiting is a copy outside all containers, and its place in the queue.
type waiting struct {
	box int32
	key float32
}

type ruiner[V vector] struct {
	yard[V]
	meter *work.Meter
	dice  random
	urge  []float64 // by box: what leaving out a copy costs; it grows while one is left out
	out   []waiting
	queue []waiting // of one step
}

func newRuiner[V vector](m *work.Meter, s model.Stock, hull model.Instance, seed uint64) *ruiner[V] {
	return &ruiner[V]{yard: newYard[V](s, hull), meter: m, dice: random(seed)}
}

func (r *ruiner[V]) run(start []model.Placement, better func([]model.Placement) bool) {
	for _, p := range start {
		for len(r.bins) <= p.Bin {
			r.bins = append(r.bins, bin[V]{kind: closed})
		}
		if r.bins[p.Bin].kind == closed {
			r.open(&r.bins[p.Bin], p.Kind)
		}
		if r.put(&r.bins[p.Bin], p.Box, p.Turn, vectorOf[V](p.At, 0)); !r.meter.Spend(r.spend()) {
			return
		}
	}
	if start == nil {
		for k, b := range r.stock.Boxes {
			r.out = append(r.out, slices.Repeat([]waiting{{box: int32(k)}}, b.Count)...)
		}
	} else if !r.economize() {
		return
	}
	for {
		r.urge = append(r.urge[:0], r.shares...)
		for steps := 1; len(r.out) > 0; steps++ {
			if !r.meter.Spend(r.spend()) {
				return
			}
			if r.step(); steps%insistEvery == 0 {
				r.insist()
			}
		}
		if r.meter.Record(work.Ruin, true); !better(r.packing()) || !r.economize() {
			return
		}
	}
}

// economize sets the budget just below what the containers cost, and empties the one that holds
// least for its cost. It reports false if nothing cheaper could take a box.
func (r *ruiner[V]) economize() bool {
	r.budget = r.spent - 1
	least, cheapest := -1, slices.Min(r.costs)
	if r.budget < cheapest {
		return false
	}
	yield := func(k int) float64 { return r.bins[k].fill / float64(r.costs[r.bins[k].kind]) }
	for k, b := range r.bins {
		if b.kind != closed && r.costs[b.kind] > 0 && (least < 0 || yield(k) < yield(least)) {
			least = k
		}
	}
	for _, it := range r.bins[least].items {
		r.out = append(r.out, waiting{box: it.box})
	}
	r.close(&r.bins[least])
	r.bins = slices.Delete(r.bins, least, least+1)
	r.ticks += int64(5*len(r.bins) + len(r.shares))
	return true
}

// insist makes the boxes that are left out dearer, so that others take their turn outside.
func (r *ruiner[V]) insist() {
	for _, w := range r.out {
		r.urge[w.box] += r.shares[w.box] * insistence
	}
	if r.dice.below(16) == 0 {
		for k, share := range r.shares {
			r.urge[k] = share + (r.urge[k]-share)*0.9
		}
		r.ticks += int64(len(r.shares))
	}
}

// step ruins a few containers and recreates them. It keeps the result if less is left out or,
// nearly as much being left out, the free room has gathered in fewer containers.
func (r *ruiner[V]) step() {
	r.meter.Calls[work.Ruin]++
	r.queue = append(r.queue[:0], r.out...)
	r.begin()
	allowed := -ruinHeat * math.Log(r.dice.unit())
	for _, w := range r.out {
		allowed += r.urge[w.box]
	}
	trade := len(r.costs) > 1 && r.dice.below(tradeEvery) == 0
	for range min(1+r.dice.below(mostRuined), len(r.bins)) {
		r.clear(r.touch(r.pickBin()), trade)
	}
	left, cost := r.recreate(allowed + gathering/2)
	for n, k := range r.touched {
		cost += gathering * (r.gathered(&r.backups[n]) - r.gathered(&r.bins[k]))
	}
	if cost <= allowed || len(left) == 0 && !math.IsInf(cost, 1) {
		r.out = append(r.out[:0], left...)
		r.commit()
		return
	}
	r.takeBack()
}

// gathered returns a container's volume times the square of the share of it that is full.
func (r *ruiner[V]) gathered(b *bin[V]) float64 {
	if b.kind == closed {
		return 0
	}
	return b.fill * b.fill / r.volumes[b.kind]
}

// pickBin returns a random container, leaning to the emptier ones.
func (r *ruiner[V]) pickBin() int {
	best := r.dice.below(len(r.bins))
	for range r.dice.below(3) {
		if k := r.dice.below(len(r.bins)); r.fullness(k) < r.fullness(best) {
			best = k
		}
	}
	return best
}

// clear moves boxes from a container to the queue: all of them, or those near a random one.
// With trade, a container that is emptied is given back, so that another kind may take its place.
func (r *ruiner[V]) clear(b *bin[V], trade bool) {
	const mostCleared = 24
	items := b.items
	if trade {
		defer r.close(b)
	}
	if len(items) == 0 {
		return
	}
	r.enter(b.kind)
	zone := cuboid[V]{hi: r.container}
	if !trade && (len(items) > mostCleared || r.dice.below(2) == 0) {
		zone = items[r.dice.below(len(items))].at
		reach := min(1, math.Pow(float64(mostCleared)/float64(2*len(items)), 1/float64(r.axes))) / 2
		for i := range r.axes {
			zone.lo[i] -= int64(r.dice.unit()*reach*float64(r.container[i]) + 0.5)
			zone.hi[i] += int64(r.dice.unit()*reach*float64(r.container[i]) + 0.5)
		}
	}
	r.vacate(b)
	for _, it := range items {
		if meets(&it.at, &zone) {
			r.queue = append(r.queue, waiting{box: it.box})
		} else if r.meter.Spend(r.spend()) { // once it has stopped, the step is taken back
			r.put(b, int(it.box), int(it.turn), it.at.lo)
		}
	}
}

// recreate puts the queue, roughly dearest first, where each fits best. It returns what is left
// and its cost, or an infinite cost as soon as that is more than tolerable.
func (r *ruiner[V]) recreate(tolerable float64) (left []waiting, cost float64) {
	noise := r.dice.unit() * orderNoise
	for k, w := range r.queue {
		r.queue[k].key = float32(r.urge[w.box] * (1 + noise*r.dice.unit()))
	}
	slices.SortFunc(r.queue, func(a, b waiting) int { return flag(a.key < b.key) - flag(a.key > b.key) })
	r.ticks += int64(40 * len(r.queue))
	left = r.queue[:0]
	for _, w := range r.queue {
		if !r.meter.Spend(r.spend()) {
			return nil, math.Inf(1)
		}
		if r.insert(int(w.box)) {
			continue
		}
		if left, cost = append(left, w), cost+r.urge[w.box]; cost > tolerable {
			return nil, math.Inf(1)
		}
	}
	return left, cost
}

// insert puts a copy where it fits best, and reports false if there is no room.
func (r *ruiner[V]) insert(box int) bool {
	const mostBins = 256 // a window of these is enough to choose from, beside the touched ones
	best, where := spot{cost: math.Inf(1)}, -1
	try := func(k int) {
		b := &r.bins[k]
		if !r.admits(b, box) {
			return
		}
		r.enter(b.kind)
		s := r.bestSpot(b.spaces, box)
		if s.space < 0 {
			return
		}
		if s.cost += spotNoise * r.dice.unit(); s.cost < best.cost {
			best, where = s, k
		}
	}
	from := 0
	if len(r.bins) > mostBins {
		from = r.dice.below(len(r.bins) - mostBins + 1)
		for _, k := range r.touched {
			try(k)
		}
	}
	for k := from; k < min(from+mostBins, len(r.bins)); k++ {
		try(k)
	}
	if r.ticks += int64(2 * min(len(r.bins), mostBins)); where < 0 {
		kind := r.pickKind(box)
		if kind < 0 {
			return false
		}
		if try(r.buy(kind)); where < 0 {
			return false
		}
	}
	b := r.touch(where)
	r.enter(b.kind)
	r.put(b, box, best.turn, r.corner(&b.spaces[best.space], r.turns[box][best.turn]))
	return true
}

// pickKind returns a random kind of container for a box that the stock and the budget allow, or -1.
// It leans to those with much room for their cost.
func (r *ruiner[V]) pickKind(box int) int {
	best, most := -1, 0.0
	for k, cost := range r.costs {
		if cost > r.budget-r.spent || r.opened[k] == r.stock.Kinds[k].Count || !r.stock.Kinds[k].Takes(r.stock.Boxes[box]) {
			continue
		}
		if merit := r.volumes[k] / float64(cost+1) * (1 + r.dice.unit()); merit > most {
			best, most = k, merit
		}
	}
	r.ticks += int64(5 * len(r.costs))
	return best
}
