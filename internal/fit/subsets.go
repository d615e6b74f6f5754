package fit

// Refutation by a subset: if the largest boxes alone do not fit, neither do all. Small boxes
// multiply the searches' work and seldom matter to the proof.

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

const bySubsets = "subsets"

const (
	leastSubset = 8  // with no more copies than this, the searches are quick enough on all
	mostSubset  = 60 // no proof is in reach beyond this many
	// A round leaves at most so many subsets open, and the next has a greater budget for each.
	mostOpenSubsets    = 3
	firstSubsetBudget  = 200 * work.Microsecond
	subsetBudgetGrowth = 3
)

// refuteSubset decides the shortest prefixes by volume that are not yet known to fit, in rounds of
// growing budget. It drops out after a round in which no budget ran out, since the methods that
// are switched on would give up on the same subsets again.
func refuteSubset(m *work.Meter, in model.Instance, seed uint64) model.Answer {
	copies := model.Expand(in, model.LargestFirst(in))
	fitting, limit := 1, min(len(copies), mostSubset)
	for budget, cutShort := firstSubsetBudget, true; cutShort; budget = min(subsetBudgetGrowth*budget, work.Unlimited/subsetBudgetGrowth) {
		cutShort = false
		for size, step := fitting+1, 1; size < limit && step <= mostOpenSubsets; size += step {
			verdict, stopped := decidePrefix(m, in, copies[:size], budget, seed)
			switch {
			case m.Record(work.Subsets, verdict == model.Infeasible):
				return model.Refuted(bySubsets)
			case m.Stopped():
				return model.Answer{}
			case verdict == model.Feasible:
				fitting, step = size, 1
			default:
				cutShort = cutShort || stopped
				step++
			}
		}
	}
	return model.Answer{}
}

// decidePrefix decides the given copies alone, and reports whether the budget ran out.
func decidePrefix(m *work.Meter, in model.Instance, copies []int, budget int64, seed uint64) (verdict model.Verdict, stopped bool) {
	counts := make([]int, len(in.Boxes))
	for _, box := range copies {
		counts[box]++
	}
	prefix := model.Subset(in, counts).Instance
	m.Spend(int64(5*len(in.Boxes) + 2*model.TurnCount(prefix)*len(in.Container)))
	m.Within(budget, func(m *work.Meter) {
		verdict = Decide(m, prefix, Options{Seed: seed + uint64(budget), nested: true}).Verdict
		stopped = m.Stopped()
	})
	return verdict, stopped
}
