package cuttree

// Goal-driven ruin and recreate (Gardeyn and Wauters): only stock that is cheaper than the incumbent
// may be used, and the search is for a packing that leaves no box outside. Unlike theirs, it anneals,
// and a box that stays outside gets dearer, so that others take their turn there.

import (
	"math"
	"math/big"

	"github.com/opp/opp/internal/core/cuts"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Costs are in containers of volume.
const (
	heat        = 0.005 // the worsening that a step readily accepts
	insistEvery = 50    // steps between two rises in the cost of the boxes outside
	insistence  = 0.1   // each rise, in their own volume
	relenting   = 0.993 // what is left of all rises by the next
)

// Ruin looks for ever cheaper packings of all boxes into a stock, until the meter stops or better
// returns false. Better gets each that costs less than the start and than all before it. The start
// may be nil, or hold only some of the boxes.
func Ruin(m *work.Meter, stock model.Stock, start []model.Placement, seed uint64, better func([]model.Placement) bool) {
	var best *big.Int
	if len(start) == model.Copies(model.Instance{Boxes: stock.Boxes}) {
		best = costOf(stock, start)
	}
	e := newEngine(stock, seed)
	e.load(m, start, nil)
	e.descend(m, func(packing []model.Placement) bool {
		cost := costOf(stock, packing)
		if best != nil && cost.Cmp(best) >= 0 {
			return true
		}
		best = cost
		m.Prunes[work.CutTrees]++
		return better(packing)
	})
}

func costOf(stock model.Stock, packing []model.Placement) *big.Int {
	cost := new(big.Int)
	for _, bin := range cuts.ByBin(packing) {
		cost.Add(cost, stock.Kinds[bin[0].Kind].Cost)
	}
	return cost
}

// Complete returns a packing of all boxes into the stock at any cost, or nil if the meter stops first.
// It starts from a packing of some, whose bins need not all be cuttable.
func Complete(m *work.Meter, stock model.Stock, start []model.Placement, seed uint64) []model.Placement {
	e := newEngine(stock, seed)
	if e.load(m, start, nil); !e.complete(m) {
		return nil
	}
	m.Prunes[work.CutTrees]++
	return e.packing()
}

// complete steps until no box waits, and reports false if the meter stops first.
func (s *shop[V]) complete(m *work.Meter) bool {
	for k := range s.boxes {
		s.boxes[k].urge, s.boxes[k].rank = s.boxes[k].volume, s.boxes[k].volume
	}
	s.noise = 0
	s.try(m, false, math.MaxFloat64)
	s.noise = 1
	for steps := 1; len(s.waiting) > 0; steps++ {
		if !s.pay(m) || len(s.bins) == 0 {
			return false
		}
		if s.try(m, true, -heat*math.Log(s.dice.unit())); steps%insistEvery != 0 {
			continue
		}
		for _, k := range s.waiting {
			s.boxes[k].urge += insistence * s.boxes[k].volume
		}
		for k := range s.boxes {
			b := &s.boxes[k]
			b.urge = b.volume + (b.urge-b.volume)*relenting
			b.rank = b.urge
		}
		s.ticks += int64(3 * len(s.boxes))
	}
	return true
}

// descend completes the packing again and again, each time with less to spend.
func (s *shop[V]) descend(m *work.Meter, better func([]model.Placement) bool) {
	for s.complete(m) {
		cost := int64(0)
		for at := range s.bins {
			if s.bins[at].count > 0 {
				s.economize(at)
				cost += s.kinds[s.bins[at].kind].cost
			}
		}
		if !better(s.packing()) || cost == 0 {
			return
		}
		s.budget = -1
		s.touched = s.touched[:0]
		at := s.dearest()
		s.takeFrom(at, s.bins[at].count)
	}
}

// economize moves a bin's contents to the cheapest container that holds them.
func (s *shop[V]) economize(at int) {
	b := &s.bins[at]
	for k := range s.kinds {
		if s.kinds[k].cost < s.kinds[b.kind].cost && s.kinds[k].holds(&b.nodes[b.root].size, b.weight, b.material) {
			s.setKind(at, k)
			s.changed(b)
		}
	}
}

// dearest returns the bin that costs the most for what it holds.
func (s *shop[V]) dearest() (at int) {
	worst := 0.0
	for k := range s.bins {
		if b := &s.bins[k]; b.count > 0 && float64(s.kinds[b.kind].cost)/b.fill > worst {
			at, worst = k, float64(s.kinds[b.kind].cost)/b.fill
		}
	}
	return at
}
