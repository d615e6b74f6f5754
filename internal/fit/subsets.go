package fit

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

const (
	bySubsets   = "subsets"
	leastSubset = 8
	mostSubset  = 60
)

// refuteSubset tries to show that the largest boxes alone do not fit: small boxes multiply the
// searches' work and seldom matter to the proof. In rounds of growing budget, it tries the
// shortest prefixes by volume that are not yet known to fit.
func refuteSubset(m *work.Meter, in model.Instance, seed uint64) model.Answer {
	copies := model.Expand(in, model.LargestFirst(in))
	fitting, limit := 1, min(len(copies), mostSubset)
	for budget := 200 * work.Microsecond; fitting+1 < limit; budget = min(3*budget, work.Unlimited/3) {
		for size, step := fitting+1, 1; size < limit && step <= 3; size += step {
			counts := make([]int, len(in.Boxes))
			for _, box := range copies[:size] {
				counts[box]++
			}
			var answer model.Answer
			m.Within(budget, func(m *work.Meter) {
				answer = Decide(m, model.Subset(in, counts).Instance, Options{Seed: seed + uint64(budget), nested: true})
			})
			switch {
			case m.Record(work.Subsets, answer.Verdict == model.Infeasible):
				return model.Refuted(bySubsets)
			case answer.Verdict == model.Feasible:
				fitting, step = size, 1
			case m.Stopped():
				return model.Answer{}
			default:
				step++
			}
		}
	}
	return model.Answer{}
}
