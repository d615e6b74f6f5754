package solver

// What a workshop gets beyond the placements: a tidy layout, its cuts and its offcuts.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/opp/opp/internal/core/cuts"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/optimize/tidy"
)

const (
	// Tidying gets the most work for a cut list, which a person will read and saw. Otherwise it gets
	// the least, or more under guillotine cuts, and a part of what the search took.
	mostTidying       = 30 * work.Millisecond
	guillotineTidying = 2 * work.Millisecond
	leastTidying      = 100 * work.Microsecond
	searchPerTidying  = 16
	// limitPerTidying is the time limit over the most of it that is set aside for tidying.
	limitPerTidying = 50

	// An offcut is usable if it has this share of its container, and no side is shorter than this
	// share of the container's shortest.
	usableVolume = 0.02
	usableSide   = 0.05
)

// isCutList reports whether the parts are sawn with a kerf, or have names.
func (in Instance) isCutList() bool {
	return in.Kerf > 0 || slices.ContainsFunc(in.Boxes, func(b Box) bool { return b.ID != "" })
}

// leavesOffcuts reports whether the containers are material, whose leftover is worth keeping.
func (in Instance) leavesOffcuts() bool {
	if in.Cuts == CutsGuillotine {
		return true
	}
	stacked := in.Support != nil && in.Support.Sign() > 0 || slices.ContainsFunc(in.Boxes, func(b Box) bool { return b.Unstackable })
	return in.Axes() <= 2 && !stacked && (in.Problem == Bins || in.Problem != Strip && in.isCutList())
}

// withTimeToTidy returns the context of the search, which ends a little before the given one.
func withTimeToTidy(ctx context.Context, in Instance) (context.Context, context.CancelFunc) {
	deadline, timed := ctx.Deadline()
	if !timed || !in.leavesOffcuts() {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/limitPerTidying, time.Duration(mostTidying))))
}

// tidied returns a packing with the same objective that a person would rather have. It draws on an
// account of its own, since the search may have used up the run's.
func (r *run) tidied(account *work.Account, packing []model.Placement) []model.Placement {
	if len(packing) == 0 || !r.in.leavesOffcuts() {
		return packing
	}
	effort := leastTidying
	switch {
	case r.in.isCutList():
		effort = mostTidying
	case r.net.Guillotine:
		effort = guillotineTidying
	}
	effort = min(effort+r.meter.Spent()/searchPerTidying, mostTidying)
	m := account.Meter()
	if r.in.Problem == Strip {
		packing = tidy.Strip(m, r.net.Instance, packing, effort)
	} else {
		packing = tidy.Improve(m, r.net.stock(), packing, effort)
	}
	m.Close()
	counted := account.Totals()
	r.meter.Add(&counted)
	return packing
}

// listCuts fills in the cuts and the offcuts of a result whose placements have been checked.
func (in Instance) listCuts(result *Result) error {
	if !in.leavesOffcuts() {
		return nil
	}
	stock := in.Stock()
	for rest := result.Placements; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Bin == rest[0].Bin {
			count++
		}
		bin := rest[0].Bin
		sheet, layout := in.netLayout(stock[rest[0].Container].Size, rest[:count])
		rest = rest[count:]
		if in.Cuts != CutsGuillotine {
			result.Offcuts = in.appendOffcuts(result.Offcuts, bin, sheet.Container, cuts.Beyond(sheet, layout))
			continue
		}
		plan, ok := cuts.Saw(sheet, layout)
		if !ok {
			return fmt.Errorf("bin %d cannot be cut", bin)
		}
		result.Cuts = slices.Grow(result.Cuts, len(plan.Cuts))
		for _, c := range plan.Cuts {
			// A net box ends with its gap, so the blade runs just before the net coordinate.
			at := c.At + in.Margin - in.Kerf
			result.Cuts = append(result.Cuts, Cut{Piece: in.piece(bin, c.Piece), Axis: c.Axis, At: at, Stage: c.Stage, Trim: c.Trim})
		}
		result.Offcuts = in.appendOffcuts(result.Offcuts, bin, sheet.Container, plan.Leftovers)
	}
	return nil
}

// netLayout returns the placements of one bin in net sizes, each as a box of its own.
func (in Instance) netLayout(container []int64, placed []Placement) (model.Instance, []model.Placement) {
	axes := in.Axes()
	sheet := model.Instance{Container: make([]int64, axes), Boxes: make([]model.Box, len(placed)), Constraints: in.constraints()}
	layout, turns, numbers := make([]model.Placement, len(placed)), make([][]int64, len(placed)), make([]int64, 2*axes*len(placed))
	for k, p := range placed {
		layout[k], turns[k], numbers = model.Placement{Box: k, At: numbers[:axes]}, numbers[axes:2*axes], numbers[2*axes:]
		for i := range axes {
			layout[k].At[i], turns[k][i] = p.Position[i]-in.Margin, p.Size[i]+in.Kerf
			sheet.Container[i] = max(sheet.Container[i], layout[k].At[i]+turns[k][i]) // a strip ends with its boxes
		}
		sheet.Boxes[k].Turns = turns[k : k+1]
	}
	for i, side := range container {
		sheet.Container[i] = side + in.Kerf - 2*in.Margin
	}
	return sheet, layout
}

// piece turns a net piece into the user's.
func (in Instance) piece(bin int, p cuts.Piece) Piece {
	numbers, axes := slices.Concat(p.Corner, p.Size), len(p.Size)
	for i := range axes {
		numbers[i] += in.Margin
		numbers[axes+i] -= in.Kerf
	}
	return Piece{Bin: bin, Position: numbers[:axes:axes], Size: numbers[axes:]}
}

// appendOffcuts appends the usable ones of a bin's leftovers, largest first.
func (in Instance) appendOffcuts(offcuts []Piece, bin int, container []int64, leftovers []cuts.Piece) []Piece {
	whole, first := in.piece(bin, cuts.Piece{Corner: container, Size: container}).Size, len(offcuts)
	for _, leftover := range leftovers {
		if float64(slices.Min(leftover.Size)-in.Kerf) < usableSide*float64(slices.Min(whole)) {
			continue
		}
		if p := in.piece(bin, leftover); model.Share(p.Size, whole) >= usableVolume {
			offcuts = append(offcuts, p)
		}
	}
	slices.SortStableFunc(offcuts[first:], func(a, b Piece) int {
		return cmp.Compare(model.Share(b.Size, whole), model.Share(a.Size, whole))
	})
	return offcuts
}
