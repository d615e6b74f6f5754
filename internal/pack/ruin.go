package pack

import (
	"math"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Ruin improves a packing into several containers. It empties the least full one, and then again
// and again takes some boxes out of a few others and puts back what it can, until nothing is left
// over. It calls better with each packing into fewer containers, for as long as that returns true.
func Ruin(m *work.Meter, in model.Instance, start []model.Placement, seed uint64, better func([]model.Placement) bool) {
	kitFor(in).ruin(m, in, start, seed, better)
}

// Costs are in containers of volume.
const (
	mostRuined  = 3     // containers in one step
	ruinHeat    = 0.005 // the worsening that a step readily accepts
	gathering   = 0.3   // the reward for the sum of the containers' squared fills
	insistEvery = 50    // steps between two rises in the cost of the boxes left out
	insistence  = 0.1   // each rise, in their own volume
	orderNoise  = 1.2
	spotNoise   = 0.1
)

// item is a copy inside a container.
type item[V vector] struct {
	box, turn int32
	at        cuboid[V]
}

// bin is a container, with its maximal empty spaces.
type bin[V vector] struct {
	items  []item[V]
	spaces []cuboid[V]
	fill   float64
}

func (b *bin[V]) copyFrom(other *bin[V]) {
	b.items, b.spaces, b.fill = append(b.items[:0], other.items...), append(b.spaces[:0], other.spaces...), other.fill
}

// waiting is a copy outside all containers, and its place in the queue.
type waiting struct {
	box int32
	key float32
}

type ruiner[V vector] struct {
	*shapes[V]
	meter  *work.Meter
	dice   random
	shares []float64
	urge   []float64 // by box: what leaving out a copy costs; it grows while one is left out
	bins   []bin[V]
	out    []waiting

	// The state of one step, so that it can be taken back.
	queue   []waiting
	touched []int
	backups []bin[V]
}

func (s *shapes[V]) ruin(m *work.Meter, in model.Instance, start []model.Placement, seed uint64, better func([]model.Placement) bool) {
	r := ruiner[V]{shapes: s, meter: m, dice: random(seed), shares: model.Shares(in)}
	for _, p := range start {
		for len(r.bins) <= p.Bin {
			r.bins = append(r.bins, bin[V]{spaces: s.empty(nil)})
		}
		if r.put(&r.bins[p.Bin], p.Box, p.Turn, vectorOf[V](p.At, 0)); !m.Spend(s.spend()) {
			return
		}
	}
	for len(r.bins) > 1 {
		r.dropBin()
		for steps := 1; len(r.out) > 0; steps++ {
			if !m.Spend(s.spend()) {
				return
			}
			if r.step(); steps%insistEvery == 0 {
				r.insist()
			}
		}
		if m.Record(work.Ruin, true); !better(r.packing()) {
			return
		}
	}
}

// dropBin empties the least full container for good.
func (r *ruiner[V]) dropBin() {
	least := 0
	for k := range r.bins {
		if r.bins[k].fill < r.bins[least].fill {
			least = k
		}
	}
	for _, it := range r.bins[least].items {
		r.out = append(r.out, waiting{box: it.box})
	}
	r.bins, r.urge = slices.Delete(r.bins, least, least+1), append(r.urge[:0], r.shares...)
	r.ticks += int64(5*len(r.bins) + len(r.urge))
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

func (r *ruiner[V]) put(b *bin[V], box, turn int, at V) {
	it := item[V]{int32(box), int32(turn), cuboidAt(at, r.turns[box][turn])}
	b.items, b.spaces, b.fill = append(b.items, it), r.carve(b.spaces, it.at), b.fill+r.shares[box]
}

// touch saves a container before the step first changes it.
func (r *ruiner[V]) touch(k int) *bin[V] {
	if !slices.Contains(r.touched, k) {
		if len(r.backups) == len(r.touched) {
			r.backups = append(r.backups, bin[V]{})
		}
		r.backups[len(r.touched)].copyFrom(&r.bins[k])
		r.touched = append(r.touched, k)
		r.ticks += int64(30 + 3*(len(r.bins[k].items)+len(r.bins[k].spaces)))
	}
	return &r.bins[k]
}

// step ruins a few containers and recreates them. It keeps the result if less is left out or,
// nearly as much being left out, the free room has gathered in fewer containers.
func (r *ruiner[V]) step() {
	r.meter.Calls[work.Ruin]++
	r.queue, r.touched = append(r.queue[:0], r.out...), r.touched[:0]
	allowed := -ruinHeat * math.Log(r.dice.unit())
	for _, w := range r.out {
		allowed += r.urge[w.box]
	}
	for range 1 + r.dice.below(mostRuined) {
		r.clear(r.touch(r.pickBin()))
	}
	left, cost := r.recreate(allowed + gathering/2)
	for n, k := range r.touched {
		cost += gathering * (r.backups[n].fill*r.backups[n].fill - r.bins[k].fill*r.bins[k].fill)
	}
	if cost <= allowed || len(left) == 0 && !math.IsInf(cost, 1) {
		r.out = append(r.out[:0], left...)
		return
	}
	for n, k := range r.touched {
		r.bins[k], r.backups[n] = r.backups[n], r.bins[k]
	}
}

// pickBin returns a random container, leaning to the emptier ones.
func (r *ruiner[V]) pickBin() int {
	best := r.dice.below(len(r.bins))
	for range r.dice.below(3) {
		if k := r.dice.below(len(r.bins)); r.bins[k].fill < r.bins[best].fill {
			best = k
		}
	}
	return best
}

// clear moves boxes from a container to the queue: all of them, or those near a random one.
func (r *ruiner[V]) clear(b *bin[V]) {
	const mostCleared = 24
	items := b.items
	if len(items) == 0 {
		return
	}
	zone := cuboid[V]{hi: r.container}
	if len(items) > mostCleared || r.dice.below(2) == 0 {
		zone = items[r.dice.below(len(items))].at
		reach := min(1, math.Pow(float64(mostCleared)/float64(2*len(items)), 1/float64(r.axes))) / 2
		for i := range r.axes {
			zone.lo[i] -= int64(r.dice.unit()*reach*float64(r.container[i]) + 0.5)
			zone.hi[i] += int64(r.dice.unit()*reach*float64(r.container[i]) + 0.5)
		}
	}
	b.items, b.spaces, b.fill = items[:0], r.empty(b.spaces), 0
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
		if b.fill+r.shares[box] > 1+1e-9 {
			return
		}
		s := r.bestSpot(b.spaces, box, 0, snug)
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
		return false
	}
	b := r.touch(where)
	r.put(b, box, best.turn, r.corner(&b.spaces[best.space], r.turns[box][best.turn], snug))
	return true
}

// packing returns the current packing, and forgets the containers that are empty.
func (r *ruiner[V]) packing() []model.Placement {
	r.bins = slices.DeleteFunc(r.bins, func(b bin[V]) bool { return len(b.items) == 0 })
	copies := 0
	for _, b := range r.bins {
		copies += len(b.items)
	}
	out := newPlacer(copies, r.axes)
	for k, b := range r.bins {
		for _, it := range b.items {
			corner := sidesOf(it.at.lo)
			out.add(int(it.box), int(it.turn), k, corner[:r.axes])
		}
	}
	r.ticks += int64(40 * copies)
	return out.packing
}
