package strip

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/pack"
)

// plainPacking returns a packing that takes no search. It lacks copies if they must stand, or stay
// clear of others, and outgrow the floor. The container holds all boxes end to end.
func plainPacking(in model.Instance) []model.Placement {
	if in.Stages == 1 && in.Needs() == model.NeedsSawing {
		return column(in)
	}
	return pack.Shelves(in, 1)
}

// column puts each box on top of the last, so that one round of cuts parts them all.
func column(in model.Instance) (packing []model.Placement) {
	last, top := len(in.Container)-1, int64(0)
	for box, b := range in.Boxes {
		height := model.Least(b, last)
		turn := slices.IndexFunc(b.Turns, func(size []int64) bool { return size[last] == height })
		for range b.Count {
			at := make([]int64, last+1)
			at[last] = top
			packing = append(packing, model.Placement{Box: box, Turn: turn, At: at})
			top += height
		}
	}
	return packing
}

// refuteFloor reports whether it shows that no length will do. No unstackable box lies above
// another, so their bases, which leave out the kerf, must pack into the floor.
func (o *optimizer) refuteFloor(m *work.Meter, seed uint64) bool {
	base := func(size []int64) []int64 {
		sides := slices.Clone(size[:len(o.in.Container)])
		for i := range sides {
			sides[i] -= o.in.Kerf
		}
		return sides
	}
	floor := model.Instance{Container: base(o.in.Container)}
	for _, b := range o.in.Boxes {
		if !b.Unstackable {
			continue
		}
		bases := model.Box{Count: b.Count}
		for _, size := range b.Turns {
			bases.Turns = append(bases.Turns, base(size))
		}
		slices.SortFunc(bases.Turns, slices.Compare)
		bases.Turns = slices.CompactFunc(bases.Turns, slices.Equal)
		floor.Boxes = append(floor.Boxes, bases)
	}
	if model.Copies(floor) < 2 {
		return false
	}
	answer := model.Refuted(fit.ByScales) // on one axis the floor is a point
	if len(floor.Container) > 0 {
		m.While(work.Unlimited, func() bool { return o.board.Now().Objective == nil }, func(m *work.Meter) {
			answer = fit.Decide(m, floor, fit.Options{Seed: seed})
		})
	}
	if answer.Verdict == model.Infeasible {
		o.board.Refute(answer.By)
	}
	return o.board.Closed()
}
