package solver

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

// mostCoreBudget caps each question about a subset, so that an explanation ends even where
// the last steps to a minimal set are out of reach.
const mostCoreBudget = 2 * work.Second

// core finds a small set of boxes that already cannot fit, and words the reason.
func (r *run) core(reason *Reason) *Core {
	if reason.Kind == ReasonTooLarge {
		return &Core{Boxes: []Copies{{Box: reason.Box, Count: 1}}, Minimal: true, Text: reason.Text}
	}
	r.net.sortLargestFirst()
	var set fit.Set
	for k, b := range r.net.Boxes {
		set = append(set, fit.Part{Box: int32(k), Count: int32(b.Count)})
	}
	core := &Core{}
	if !r.net.partial {
		set, core.Minimal = r.shrink(set)
	}
	part := model.Instance{Container: r.net.Container}
	for _, p := range set {
		part.Boxes = append(part.Boxes, model.Box{Turns: r.net.Boxes[p.Box].Turns, Count: int(p.Count)})
		for left, members := int(p.Count), r.net.members[p.Box]; left > 0; members = members[1:] {
			count := min(left, r.in.Boxes[members[0]].Copies())
			core.Boxes, left = append(core.Boxes, Copies{Box: members[0], Count: count}), left-count
		}
	}
	slices.SortFunc(core.Boxes, func(a, b Copies) int { return a.Box - b.Box })
	core.Text = r.in.plainReason(part, r.net.partial)
	return core
}

// shrink makes a set that does not fit smaller, with more effort in each pass.
func (r *run) shrink(set fit.Set) (core fit.Set, minimal bool) {
	oracle := fit.NewOracle(r.net.Instance, r.options.Seed)
	r.meter.Within(10*mostCoreBudget, func(m *work.Meter) {
		for budget := work.Millisecond; !minimal && !m.Stopped() && budget <= mostCoreBudget; budget *= 12 {
			set, minimal = oracle.Shrink(m, set, budget)
		}
	})
	return set, minimal
}

// plainReason gives the simplest argument that it knows for why the boxes of part do not fit.
func (in Instance) plainReason(part model.Instance, partial bool) string {
	copies := model.Copies(part)
	volume := bounds.Volume(part.Free(), bounds.Identity(part.Container))
	if rows, cells := rowCounts(part); !partial && cells < copies {
		if cells == 1 {
			return fmt.Sprintf("No two of these boxes fit side by side, along any axis%s.", in.gapNote())
		}
		return fmt.Sprintf("%s%s, so at most %d fit the container, and there are %d.", describeRows(rows), in.gapNote(), cells, copies)
	}
	if volume.Cmp(big.NewRat(1, 1)) > 0 {
		return fmt.Sprintf("These %d boxes need %s of the container's volume%s.", copies, percent(volume), in.gapNote())
	}
	for _, scale := range bounds.ClosestScales(part.Free(), 1, fit.RootEffort(part)+work.Millisecond) {
		if bounds.Refutes(part.Free(), scale) {
			return fmt.Sprintf("The gaps that these %d boxes leave beside them are too narrow to use. With those gaps they need %s "+
				"of the container's volume%s (conservative scale %s).",
				copies, percent(bounds.Volume(part.Free(), scale)), in.gapNote(), strings.Join(scale.Names(), " x "))
		}
	}
	return fmt.Sprintf("These %d boxes have only %s%% of the container's volume%s, but their shapes do not go together: "+
		"every arrangement has been ruled out.", copies, volume.Mul(volume, big.NewRat(100, 1)).FloatString(1), in.gapNote())
}

// rowCounts returns the most boxes that fit in a row along each axis, and the product of those,
// which no packing exceeds: counting each box as one such part of the side is a conservative scale.
func rowCounts(in model.Instance) (rows []int, cells int) {
	cells = 1
	for i, room := range in.Container {
		shortness := make([]int64, len(in.Boxes))
		for k, b := range in.Boxes {
			shortness[k] = -model.Least(b, i)
		}
		most := 0
		for _, k := range model.Descending(shortness) {
			n := min(int64(in.Boxes[k].Count), room/-shortness[k])
			most, room = most+int(n), room+n*shortness[k]
		}
		rows, cells = append(rows, most), min(cells*most, MaxCopies)
	}
	return rows, cells
}

func describeRows(rows []int) string {
	if slices.Min(rows) == slices.Max(rows) {
		return fmt.Sprintf("No more than %d of these fit in a row along any axis", rows[0])
	}
	text := fmt.Sprintf("No more than %d of these fit in a row along the first axis", rows[0])
	ordinals := [...]string{"second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"}
	for i, most := range rows[1:] {
		joint := ","
		if i == len(rows)-2 {
			joint = " and"
		}
		text += fmt.Sprintf("%s %d along the %s", joint, most, ordinals[i])
	}
	return text
}
