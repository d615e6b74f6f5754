package bins

// Filling one bin as well as a budget allows. Unlike the pricers, which answer thousands of calls,
// a loader sets its search up for just the boxes at hand.

import (
	"math/rand/v2"
	"slices"

	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/pack/beam"
	"github.com/opp/opp/internal/pack/cuttree"
)

// beamCopies is the copies of each kind, in the mean, beyond which blocks do better than the beam.
const beamCopies = 8

type loader struct {
	ready func(*work.Meter, *binType) *binType
	seeds *rand.Rand
}

func (o *optimizer) newLoader(dice *rand.Rand) *loader { return &loader{o.ready, dice} }

// part returns a type of bin with the given copies of the stock's boxes, as far as it takes them.
func (l *loader) part(m *work.Meter, t *binType, counts []int) model.Derived {
	local := make([]int, len(l.ready(m, t).sources))
	for k, box := range t.sources {
		local[k] = counts[box]
	}
	m.Spend(int64(100 * len(local)))
	return model.Subset(t.derived.Instance, local)
}

// load returns a pattern within the counts that is worth more than the floor, or nil.
func (l *loader) load(m *work.Meter, t *binType, counts []int, worth []float64, floor float64, effort int64) *pattern {
	part := l.part(m, t, counts)
	if len(part.Boxes) == 0 {
		return nil
	}
	local := make([]float64, len(part.Boxes))
	for k := range local {
		local[k] = worth[t.sources[part.Source(k)]]
	}
	var best []model.Placement
	goal := pack.Goal{Seed: l.seeds.Uint64(), Worth: local, Better: func(packing []model.Placement) {
		sum := 0.0
		for _, p := range packing {
			sum += local[p.Box]
		}
		if sum > floor*(1+1e-12) {
			best, floor = slices.Clone(packing), sum
		}
	}}
	m.Within(effort, func(m *work.Meter) {
		in, needs := part.Instance, part.Needs()
		switch {
		case method.May(m, work.Beam, needs) && beam.Handles(in) && model.Copies(in) <= beamCopies*len(in.Boxes):
			beam.Knapsack(m, in, local, goal.Seed, func() float64 { return floor }, goal.Better)
		case in.Guillotine && len(in.Container) == 2 && method.May(m, work.CutTrees, needs):
			cuttree.Pack(m, in, goal)
		case method.May(m, work.Blocks, needs):
			pack.Blocks(m, in, goal)
		}
	})
	if best == nil {
		return nil
	}
	return laidOut(t.kind, t.lift(part.Lift(best)))
}

// loadAll returns a pattern of all the given copies, or nil.
func (l *loader) loadAll(m *work.Meter, t *binType, counts []int, effort int64) *pattern {
	part, copies := l.part(m, t, counts), 0
	for _, count := range counts {
		copies += count
	}
	if model.Copies(part.Instance) < copies {
		return nil
	}
	answer := model.Fits(nil, fit.ByPacker)
	if copies > 0 {
		m.Within(effort, func(m *work.Meter) {
			answer = fit.Decide(m, part.Instance, fit.Options{Seed: l.seeds.Uint64(), PackOnly: true})
		})
	}
	if answer.Verdict != model.Feasible {
		return nil
	}
	return laidOut(t.kind, t.lift(part.Lift(answer.Packing)))
}
