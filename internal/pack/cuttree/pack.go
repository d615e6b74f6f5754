package cuttree

import (
	"math"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack"
)

const (
	loadHeat   = 0.1 // at the start of a round, in the mean worth of a packed copy
	firstRound = 200 // steps
)

// oneContainer returns the stock of an instance's container.
func oneContainer(in model.Instance) model.Stock {
	stock := model.Bins(in)
	stock.Kinds[0].Count = 1
	return stock
}

// Pack fills one container until all boxes are packed or the meter stops. It returns a packing of
// all boxes, or nil. The goal's Better gets only loads that have each box's least count.
func Pack(m *work.Meter, in model.Instance, goal pack.Goal) []model.Placement {
	counts := make([]int, len(in.Boxes))
	for k, b := range in.Boxes {
		counts[k] = b.Count
	}
	p, worth := NewPricer(in, goal.Seed), goal.Worth
	if worth == nil {
		worth = model.Shares(in)
		for k, share := range worth {
			worth[k] = share * (1 + share) // the large boxes are the hard ones
		}
	}
	var start []model.Placement
	if model.Copies(in) > fewCopies {
		if loads := p.Price(m, worth, counts, 0); len(loads) > 0 {
			start = loads[0]
		}
	}
	e := p.trees
	if e.load(m, start, counts); goal.Worth == nil {
		if !m.Record(work.CutTrees, e.complete(m)) {
			return nil
		}
		return e.packing()
	}
	var best []model.Placement
	report := goal.Better
	goal.Better = func(packing []model.Placement) {
		if best = packing; report != nil {
			m.Prunes[work.CutTrees]++
			report(packing)
		}
	}
	if e.anneal(m, goal, work.Unlimited, in.Boxes); len(best) < model.Copies(in) {
		return nil
	}
	return best
}

// fewCopies is the most for which a greedy start is as good as the dynamic program's.
const fewCopies = 40

// anneal raises the worth in the one bin, first greedily and then until the meter has spent end, in
// rounds that each cool down and take twice as long as the last.
// The boxes, if given, have the least counts.
func (s *shop[V]) anneal(m *work.Meter, goal pack.Goal, end int64, boxes []model.Box) {
	scale := 1 / max(slices.Max(goal.Worth), math.SmallestNonzeroFloat32)
	total := make([]int, len(s.boxes))
	for k := range s.boxes {
		b := &s.boxes[k]
		b.urge, total[k] = max(goal.Worth[k]*scale, 0), b.spare
		if boxes != nil {
			b.spare -= boxes[k].Least
		}
	}
	best, mean := math.Inf(-1), 0.0
	for step, age, round := 0, 0, firstRound; s.pay(m) && (step == 0 || m.Spent() < end); step, age = step+1, age+1 {
		if age == round {
			age, round = 0, 2*round
		}
		if step%rankEvery == 0 {
			s.rankByWorth(step > 0)
		}
		s.noise = float64(min(step, 1))
		allowance := -loadHeat * mean * (1 - float64(age)/float64(round)) * math.Log(s.dice.unit())
		if !s.try(m, step > 0 && len(s.bins) > 0, allowance+rounding) && step > 0 {
			continue
		}
		worth, valid := 0.0, true
		for k := range s.boxes {
			b := &s.boxes[k]
			worth, valid = worth+b.urge*float64(total[k]-b.left), valid && b.left <= b.spare
		}
		if s.ticks += int64(2 * len(s.boxes)); len(s.bins) > 0 {
			mean = worth / float64(max(s.bins[0].count, 1))
		}
		if valid && (worth > best || len(s.waiting) == 0) {
			best = worth
			goal.Better(s.packing())
		}
		if len(s.waiting) == 0 {
			return
		}
	}
}

const rankEvery = 16

// rankByWorth ranks the boxes by their worth, by that for their volume, or by something between.
func (s *shop[V]) rankByWorth(atRandom bool) {
	lean := 0.5
	if atRandom {
		lean = s.dice.unit()
	}
	for k := range s.boxes {
		b := &s.boxes[k]
		b.rank = b.urge / (b.volume + lean*lean*lean*lean + 10/required)
	}
	s.ticks += int64(3 * len(s.boxes))
}
