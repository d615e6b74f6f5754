package bins

// First packings, in near-linear time: one kind of bin after another takes what it can, and then
// each bin is exchanged for the cheapest that holds its load (Kang and Park, 2003).

import (
	"slices"

	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/pack/cuttree"
)

// A lot has about so many kinds of box, unless those would fill fewer bins than this.
const lotBoxes, lotBins = 100, 8

// mostOverdue is the boxes that the first packing may go through once the meter has stopped.
const mostOverdue = 150_000

// greedy fills up to so many bins of one container, and returns what it has packed.
type greedy func(in model.Instance, bins int) []model.Placement

// packFirst posts a packing whatever the meter says, unless the stock runs out or its kinds are
// too many to go through.
func (o *optimizer) packFirst(m *work.Meter) {
	o.packByKinds(m, o.kindsBy(func(k int) float64 { return o.rooms[k] }), pack.Shelves)
}

// packGreedily tries the quick packers, on the largest kinds first and on the best value first.
func (o *optimizer) packGreedily(m *work.Meter) {
	orders := [][]int{o.kindsBy(func(k int) float64 { return o.rooms[k] / (o.prices[k] + leastPrice) })}
	if largest := o.kindsBy(func(k int) float64 { return o.rooms[k] }); !slices.Equal(largest, orders[0]) {
		orders = append(orders, largest)
	}
	try := func(rule work.Rule, packer greedy) {
		for _, order := range orders {
			if !o.board.Closed() && method.May(m, rule, o.needs) && m.Spend(int64(200*len(o.stock.Boxes))+2*o.cells) {
				m.Record(rule, o.packByKinds(m, order, packer))
			}
		}
	}
	for _, plan := range pack.Plans() {
		try(work.Guillotine, func(in model.Instance, bins int) []model.Placement {
			return pack.Guillotine(m, in, plan.Order(in), plan.Cut, bins)
		})
		if o.needs != 0 {
			try(work.CutTrees, func(in model.Instance, bins int) []model.Placement { return cuttree.Quick(m, in, plan.Order(in), bins) })
		}
	}
	if o.needs&model.NeedsStanding != 0 {
		try(work.Blocks, func(in model.Instance, bins int) []model.Placement { return stack(m, in, bins) })
	}
}

// kindsBy returns the useful kinds by descending key, and the cheaper first on a tie.
func (o *optimizer) kindsBy(key func(kind int) float64) []int {
	keys := make([]float64, len(o.byCost))
	for at, k := range o.byCost {
		keys[at] = key(k)
	}
	order := model.Descending(keys)
	for at, rank := range order {
		order[at] = o.byCost[rank]
	}
	return order
}

// packByKinds offers what a packer makes of the kinds in the given order.
func (o *optimizer) packByKinds(m *work.Meter, order []int, packer greedy) bool {
	spare := slices.Clone(o.costs.counts)
	var packing []model.Placement
	bins, overdue := 0, 0
	for _, material := range o.materials {
		rest := o.boxesOf(material)
		for _, k := range order {
			if len(rest.boxes) == 0 || m.Stopped() && (o.board.Now().Objective != nil || overdue > mostOverdue) {
				break
			}
			if spare[k] == 0 {
				continue
			}
			if m.Stopped() {
				overdue += len(rest.boxes)
			}
			part, used := rest.pack(o.stock, k, spare[k], packer)
			for at := range part {
				part[at].Bin += bins
			}
			if packing == nil {
				packing = part
			} else {
				packing = append(packing, part...)
			}
			bins, spare[k] = bins+used, spare[k]-used
			m.Spend(int64(20 * len(rest.boxes)))
		}
		if len(rest.boxes) > 0 {
			return false
		}
	}
	if len(o.byCost) > 1 {
		packing = o.downsize(m, packing, spare)
	}
	return o.offer(packing, fit.ByPacker)
}

// unpacked is the boxes of one material that have no bin yet.
type unpacked struct {
	boxes   []model.Box
	sources []int
}

func (o *optimizer) boxesOf(material int) unpacked {
	u := unpacked{sources: slices.Clone(o.members[material])}
	u.boxes = make([]model.Box, len(u.sources))
	for at, k := range u.sources {
		u.boxes[at] = o.stock.Boxes[k]
	}
	return u
}

// pack fills up to so many bins of a kind, and returns their packing and their number.
func (u *unpacked) pack(stock model.Stock, kind, bins int, packer greedy) (packing []model.Placement, used int) {
	stock.Boxes = u.boxes
	in := stock.In(kind, u.boxes[0].Material)
	if len(in.Boxes) == 0 {
		return nil, 0
	}
	packing = in.Lift(packer(in.Instance, bins))
	for at, p := range packing {
		u.boxes[p.Box].Count--
		packing[at].Box, packing[at].Kind, used = u.sources[p.Box], kind, max(used, p.Bin+1)
	}
	kept := 0
	for at, b := range u.boxes {
		if b.Count > 0 {
			u.boxes[kept], u.sources[kept] = b, u.sources[at]
			kept++
		}
	}
	u.boxes, u.sources = u.boxes[:kept], u.sources[:kept]
	return packing, used
}

// stack fills one bin after another with blocks that stand. Its cost for a bin grows with the kinds
// of box that it chooses from, so it deals them into lots, and passes each lot's last load on.
func stack(m *work.Meter, in model.Instance, bins int) (packing []model.Placement) {
	shares, total := model.Shares(in), 0.0
	for k, b := range in.Boxes {
		total += shares[k] * float64(b.Count)
	}
	lots, left, bin := max(min(len(in.Boxes)/lotBoxes, int(total/lotBins)), 1), make([]int, len(in.Boxes)), 0
	for n := 0; n < lots && m.Spend(int64(5*len(in.Boxes))); n++ {
		for k := n; k < len(in.Boxes); k += lots {
			left[k] = in.Boxes[k].Count
		}
		lot := model.Subset(in, left)
		counts, worth, pricer := make([]int, len(lot.Boxes)), model.Shares(lot.Instance), pack.NewPricer(lot.Instance)
		for bin < bins {
			rest := 0
			for k := range counts {
				counts[k] = left[lot.Source(k)]
				rest += counts[k]
			}
			loads := pricer.Fill(m, counts, worth, 0)
			if len(loads) == 0 {
				break
			}
			p := laidOut(0, lot.Lift(slices.Clone(loads[0].Packing())))
			if len(p.set) == 0 || p.copies() == rest && n < lots-1 {
				break
			}
			for repeats := min(p.repeats(left), bins-bin); repeats > 0; repeats, bin = repeats-1, bin+1 {
				for _, placed := range p.layout() {
					placed.Bin = bin
					packing = append(packing, placed)
					left[placed.Box]--
				}
				m.Spend(int64(placementWork * p.copies()))
			}
		}
	}
	return packing
}

// downsize moves each load, as it lies, to the cheapest spare bin that holds it.
func (o *optimizer) downsize(m *work.Meter, packing []model.Placement, spare []int) []model.Placement {
	bins := byBin(packing)
	for _, bin := range bins {
		if !m.Spend(int64(placementWork*len(bin) + 5*len(o.byCost))) {
			break
		}
		reach, weight := make([]int64, o.axes), int64(0)
		for _, p := range bin {
			b := &o.stock.Boxes[p.Box]
			for i, side := range b.Turns[p.Turn] {
				reach[i] = max(reach[i], p.At[i]+side)
			}
			weight += b.Weight
		}
		spare[bin[0].Kind]++
		types := o.typesOf(o.stock.Boxes[bin[0].Box].Material)
		cheapest := types[slices.IndexFunc(types, func(t *binType) bool {
			kind := &o.stock.Kinds[t.kind]
			return spare[t.kind] > 0 && model.Within(reach, kind.Container) && (kind.MaxWeight == 0 || weight <= kind.MaxWeight)
		})].kind
		spare[cheapest]--
		for at := range bin {
			bin[at].Kind = cheapest
		}
	}
	return slices.Concat(bins...)
}
