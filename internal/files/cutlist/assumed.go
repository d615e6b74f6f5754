package cutlist

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// warnUnused warns of the columns that hold something and are not read: of each that may change
// the answer, with what was assumed instead, and of all others together.
func (r *reader) warnUnused() {
	const mostListed = 12
	filled := map[int]bool{}
	for _, item := range r.items {
		for _, cell := range item.row.Cells {
			filled[cell.Column] = true
		}
	}
	for _, c := range r.used() {
		delete(filled, c.Column)
	}
	var harmless []string
	for _, index := range slices.Sorted(maps.Keys(filled)) {
		k, found := slices.BinarySearchFunc(r.headings, index, func(c column, index int) int { return c.Column - index })
		if !found {
			r.note("headless", table.Row{}, 0, "column %s has no heading and is not used", draft.ColumnName(index))
		} else if assumed := r.assumption(r.headings[k]); assumed != "" {
			r.Warn("column %s, is not used: %s", r.headings[k].label(), assumed)
		} else {
			harmless = append(harmless, r.headings[k].label())
		}
	}
	switch n := len(harmless); {
	case n == 1:
		r.Warn("column %s, is not used", harmless[0])
	case n > mostListed:
		r.Warn("columns %s; and %d more are not used", strings.Join(harmless[:mostListed], "; "), n-mostListed)
	case n > 1:
		r.Warn("columns %s, are not used", strings.Join(harmless, "; "))
	}
}

func (c column) label() string { return draft.ColumnName(c.Column) + ", " + text.Quote(c.Text) }

// assumption says what stands in for a column that is left out, where that could surprise.
func (r *reader) assumption(c column) string {
	if k := slices.IndexFunc(r.used(), func(u column) bool { return u.meaning == c.meaning }); k >= 0 && c.role != unused {
		if c.role == nameRole || c.role == unitRole {
			return ""
		}
		return fmt.Sprintf("the %s is taken from column %s", c.meaning, r.used()[k].label())
	}
	said := words(narrow(c.Text))
	differs := func(it item) bool {
		return !strings.EqualFold(it.row.At(c.Column).Text, r.items[0].row.At(c.Column).Text)
	}
	switch counts := hasAny(said, "qty quantity count pcs pieces amount number no num n cartons ctns copies"); {
	case counts && r.count.Column == 0 && r.isStock:
		return "the stock has no count, as no column is named count or qty"
	case counts && r.count.Column == 0:
		return "each row counts once, as no column is named count or qty"
	case counts && isPerPackage(said):
		return fmt.Sprintf("the count is taken from column %s, as the number of things of this size", r.count.label())
	case hasAny(said, "weight mass kg lb lbs load capacity") && r.weight.Column == 0 && r.isStock:
		return "no container has a weight limit of its own, as no column is named max weight"
	case hasAny(said, "weight mass kg lb lbs") && r.weight.Column == 0:
		return "the boxes are taken to weigh nothing, as no column is named weight"
	case hasAny(said, "price cost") && r.cost.Column == 0 && r.isStock:
		return "each container costs its volume, as no column is named cost or price"
	case hasAny(said, "price cost worth") && r.value.Column == 0 && r.settings.Problem == solver.Knapsack:
		return "each box is worth its volume, as no column is named value"
	case hasAny(said, "grain") && r.isStock:
		return "the grain of every sheet is taken to run along its length"
	case hasAny(said, "grain rotation rotate rotated orientation turn flip upright tilt tip up lock locked"):
		return "it keeps no part from turning; for that, put none or upright in a column named rotation"
	case hasAny(said, "fragile stack stackable stacking") && !r.isStock:
		return "it keeps no box from bearing others; for that, put no in a column named stackable"
	case c.role == enabledRole || hasAny(said, "status done") || slices.Equal(said, []string{"cut"}):
		return "every row is read; to leave one out, put no in a column named enabled"
	case hasAny(said, "kerf margin trim allowance oversize"):
		return "sizes are read as they stand, and only --kerf and --margin add to them"
	case hasAny(said, "material thickness colour color decor finish board") && !hasAny(said, "edge edging") && slices.ContainsFunc(r.items, differs):
		return "parts that differ only in it may share a sheet; to keep them apart, tell them apart in a column named material"
	}
	return ""
}

// warnOfAxes says how --container is read, where its order is probably not that of the columns.
func (r *reader) warnOfAxes() {
	s := r.settings
	length, width, last := slices.Index(r.Axes, "length"), slices.Index(r.Axes, "width"), len(r.Axes)-1
	if s.Problem == solver.Strip {
		if 0 <= length && length < last {
			r.Warn("a strip is open along the last size column, %s, so --container bounds the length; if it gives the %[1]s, put the length column last", r.Axes[last])
		}
		return
	}
	if length < 0 || width < 0 || len(s.Container) != len(r.Axes) || s.Container[length].Rat().Cmp(s.Container[width].Rat()) >= 0 {
		return
	}
	isFixed := func(b draft.Box) bool {
		rotation := cmp.Or(b.Rotation, s.Rotation, solver.RotateNone)
		return rotation == solver.RotateNone || len(r.Axes) == 2 && (rotation == solver.RotateUpright || b.Vertical != nil)
	}
	if slices.ContainsFunc(r.Boxes, isFixed) {
		r.Warn("--container follows the order of the columns, so its length is %v and its width %v; swap its sides if that is not meant",
			s.Container[length], s.Container[width])
	}
}
