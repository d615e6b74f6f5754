package fit

// The methods for guillotine cuts. Beside other constraints on placing they still refute, but their
// packings count only once they are checked.

import (
	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/pack/cuttree"
	"github.com/opp/opp/internal/search/saw"
	"github.com/opp/opp/internal/search/towers"
)

const (
	// sawBudget is the work for the exact search before a race is set up.
	sawBudget = 30 * work.Microsecond
	// mostSawnFirst is the most copies for which that has a chance.
	mostSawnFirst = 24
)

// sawFirst answers most questions about a few boxes under guillotine cuts.
func sawFirst(m *work.Meter, in model.Instance) (answer model.Answer) {
	if in.Guillotine && m.On(work.Saw) && model.Copies(in) <= mostSawnFirst {
		m.Within(sawBudget, func(m *work.Meter) { answer = sawFit(m, in) })
	}
	return answer
}

func sawFit(m *work.Meter, in model.Instance) model.Answer {
	answer := saw.Fit(m, in)
	if method.May(m, work.Saw, in.Needs()) {
		return answer
	}
	return checked(m, in, answer)
}

func (c *contest) enterSaws(m *work.Meter, in model.Instance, opt Options, needs model.Needs) {
	if !in.Guillotine {
		return
	}
	if method.May(m, work.CutTrees, needs) {
		c.enter(work.Task{Share: 2}, func(m *work.Meter) model.Answer {
			if packing := cuttree.Quick(m, in, model.LargestFirst(in), 1); len(packing) == model.Copies(in) {
				return model.Fits(packing, ByPacker)
			}
			return model.Answer{}
		})
		for k := range max(opt.Workers, 1) {
			packer := pack.Packer{Rule: work.CutTrees, Share: 1 / float64(max(opt.Workers, 1)), Run: cuttree.Pack}
			c.enterPacker(packer, in, opt.Seed+uint64(k)<<32)
		}
	}
	switch {
	case m.On(work.Saw) && !opt.PackOnly:
		c.enter(work.Task{Share: 1.5}, func(m *work.Meter) model.Answer { return sawFit(m, in) })
	case !m.On(work.Saw) && needs&model.NeedsStanding == 0 && m.On(work.Towers) && towers.Handles(in):
		c.enterTowers(in)
	}
}
