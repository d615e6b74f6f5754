package fit

// Deciding under constraints on placing. Each constraint only removes packings, so the free methods
// still refute. Their packings count only once they are checked, and the methods that honour the
// constraints race beside them.

import (
	"slices"

	"github.com/opp/opp/internal/core/cuts"
	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/stand"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/search/few"
	"github.com/opp/opp/internal/search/towers"
)

const byFootprints = "footprints"

// Obeys reports whether the packing of one container meets the constraints on placing.
func Obeys(m *work.Meter, in model.Instance, packing []model.Placement) bool {
	if in.Guillotine || in.Support != nil {
		m.Spend(int64(300 * len(packing)))
	}
	return stand.Holds(in, packing) && (!in.Guillotine || cuts.Possible(in, packing))
}

// checked passes on the answer of a method that may have ignored constraints, unless its packing
// breaks one.
func checked(m *work.Meter, in model.Instance, answer model.Answer) model.Answer {
	if answer.Verdict != model.Feasible || Obeys(m, in, answer.Packing) {
		return answer
	}
	if pack.Settle(in, answer.Packing); Obeys(m, in, answer.Packing) {
		return answer
	}
	return model.Answer{}
}

// relaxed returns the instance without its constraints.
func relaxed(in model.Instance) model.Instance {
	free := model.Instance{Container: in.Container, Boxes: slices.Clone(in.Boxes)}
	for k := range free.Boxes {
		free.Boxes[k].Traits = model.Traits{}
	}
	return free
}

func decideConstrained(m *work.Meter, in model.Instance, opt Options, needs model.Needs) model.Answer {
	if answer := sawFirst(m, in); answer.Verdict != model.Unknown {
		return answer
	}
	if m.On(work.Few) && model.Copies(in) <= few.MaxCopies {
		if answer := checked(m, in, few.Solve(m, in, fewBudget)); answer.Verdict != model.Unknown {
			return answer
		}
	}
	if Overfull(m, in) {
		return model.Refuted(ByScales)
	}
	c := contest{}
	alone := Options{Seed: opt.Seed, PackOnly: opt.PackOnly, nested: opt.nested}
	c.enter(work.Task{Share: 0.5, Patience: patience}, func(m *work.Meter) model.Answer {
		return checked(m, in, decideFree(m, relaxed(in), alone))
	})
	if needs&model.NeedsStacking != 0 && !opt.PackOnly {
		c.enter(work.Task{Share: 0.5, Patience: patience}, func(m *work.Meter) model.Answer { return refuteFootprints(m, in, alone) })
	}
	if needs&model.NeedsStanding != 0 && m.On(work.Towers) && towers.Handles(in) {
		c.enterTowers(in)
	}
	c.enterSaws(m, in, opt, needs)
	for k, p := range pack.Portfolio(in, opt.Workers, true) {
		if method.May(m, p.Rule, needs) {
			c.enterPacker(p, in, opt.Seed+uint64(k)<<32)
		}
	}
	return c.run(m, opt.Workers)
}

// enterTowers enters the search that honours everything. Once it is finished, no packer can succeed.
func (c *contest) enterTowers(in model.Instance) {
	c.tasks = append(c.tasks, work.Task{Share: 1, Patience: patience, Run: func(m *work.Meter) bool {
		answer, finished := towers.Solve(m, in)
		return finished && c.settle(answer)
	}})
}

func (c *contest) enterPacker(p pack.Packer, in model.Instance, seed uint64) {
	c.enter(work.Task{Share: p.Share}, func(m *work.Meter) model.Answer {
		if packing := p.Run(m, in, pack.Goal{Seed: seed}); packing != nil {
			return checked(m, in, model.Fits(packing, ByPacker))
		}
		return model.Answer{}
	})
}

// refuteFootprints tries to show that the unstackable boxes do not fit the floor. If the footprints
// of two met, one would lie above the other. No kerf is needed between footprints at different
// heights, so the floor and each footprint lose theirs.
func refuteFootprints(m *work.Meter, in model.Instance, opt Options) model.Answer {
	up := len(in.Container) - 1
	footprint := func(size []int64) []int64 {
		if up == 0 {
			return []int64{1} // a point
		}
		sides := slices.Clone(size[:up])
		for i := range sides {
			sides[i] -= in.Kerf
		}
		return sides
	}
	floor := model.Instance{Container: footprint(in.Container)}
	for _, b := range in.Boxes {
		if !b.Unstackable {
			continue
		}
		flat := model.Box{Count: b.Count}
		for _, size := range b.Turns {
			flat.Turns = append(flat.Turns, footprint(size))
		}
		floor.Boxes = append(floor.Boxes, flat)
	}
	if m.Spend(int64(50*model.TurnCount(in))) && decideFree(m, floor, opt).Verdict == model.Infeasible {
		return model.Refuted(byFootprints)
	}
	return model.Answer{}
}
