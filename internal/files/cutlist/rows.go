package cutlist

import (
	"math/big"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
)

// checkAbove looks at the rows over the header: titles pass, but not what may be data.
func (r *reader) checkAbove(rows []table.Row) error {
	for _, row := range rows {
		if _, sizes := rate(row); sizes >= 2 {
			return r.secondHeader(row)
		}
		if len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, func(c table.Cell) bool { return startsNumber(c.Text) }) {
			r.note("above", row, 0, "the row stands above the header and is not read")
		}
	}
	return nil
}

func (r *reader) secondHeader(row table.Row) error {
	return row.Errorf(row.Cells[0].Column, "this row and line %d are both headers; keep one table to a sheet", r.header.Line)
}

// partRows returns the rows that describe parts, and warns of each other row.
func (r *reader) partRows(rows []table.Row) ([]table.Row, error) {
	var parts []table.Row
	for _, row := range rows {
		filled, numeric := 0, 0
		for _, c := range r.sizes {
			if cell := row.At(c.Column); cell.Text != "" {
				filled++
				if startsNumber(cell.Text) {
					numeric++
				}
			}
		}
		switch first := row.Cells[0].Text; {
		case r.isTotal(row, filled):
			r.note("total", row, 0, "the row is taken for totals and left out")
		case numeric == 0 && (strings.HasPrefix(first, "# ") || strings.HasPrefix(first, "```") || isRule(row)):
		case filled == 0 && (!startsNumber(row.At(r.count.Column).Text) || r.name.Column != 0 && row.At(r.name.Column).Text == ""),
			numeric == 0 && len(row.Cells) == 1 && len(r.sizes) > 1 && row.Cells[0].Kind == table.Text:
			r.note("note", row, 0, "the row, which starts %s, has no size and is left out", text.Quote(first))
		default:
			if numeric == 0 {
				if _, sizes := rate(row); sizes > 0 {
					return nil, r.secondHeader(row)
				}
			}
			parts = append(parts, row)
		}
	}
	return parts, r.checkWidths(parts)
}

// isRule is true of a row of dashes, such as underlines a header.
func isRule(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(c table.Cell) bool { return len(c.Text) < 2 || strings.Trim(c.Text, "-=:_") != "" })
}

// isTotal is true of a row that is labelled as a total. A longer label, such as "Total area",
// counts only if a size is missing: it could be a part's name.
func (r *reader) isTotal(row table.Row, filledSizes int) bool {
	for _, cell := range []table.Cell{row.Cells[0], row.At(r.name.Column)} {
		if total, longer := cell.NamesTotal(); total && (!longer || filledSizes < len(r.sizes)) {
			return true
		}
	}
	return false
}

// checkWidths finds the rows of delimited text whose cells have slipped to the right.
func (r *reader) checkWidths(rows []table.Row) error {
	if r.separator == 0 {
		return nil
	}
	for _, row := range rows {
		if last := row.Cells[len(row.Cells)-1]; last.Column > r.header.Width {
			return row.Errorf(last.Column, "the row has more cells than the header's %d; put quotation marks around a name or number that holds %q",
				r.header.Width, r.separator)
		}
		if row.Width > r.header.Width && slices.ContainsFunc(rows[:min(len(rows), 10)], func(other table.Row) bool { return other.Width < row.Width }) {
			r.note("width", row, 0, "the row has more separators than the header; check that no name or number holds %q", r.separator)
		}
	}
	return nil
}

// checkLastRow catches totals with no label: a last row whose sizes and count are the sums
// of those above.
func (r *reader) checkLastRow(row table.Row) error {
	if len(r.Boxes) < 3 {
		return nil
	}
	last, above := r.Boxes[len(r.Boxes)-1], r.Boxes[:len(r.Boxes)-1]
	if last.ID != "" || last.Line != row.Line {
		return nil
	}
	copies, sums := 0, make([]big.Rat, len(last.Size))
	for _, b := range above {
		copies += b.Count
		for axis, side := range b.Size {
			sums[axis].Add(&sums[axis], side.Rat())
		}
	}
	for axis, side := range last.Size {
		if sums[axis].Cmp(side.Rat()) != 0 {
			return nil
		}
	}
	switch counted := row.At(r.count.Column).Text != ""; {
	case counted && last.Count != copies:
	case above[0].ID != "":
		return row.Errorf(r.sizes[0].Column, "the row has no name and its sizes are the sums of those above; delete it if it holds totals, or name it if it is a part")
	default:
		r.note("sums", row, 0, "the row is read as a part, though its sizes are the sums of those above; delete it if it holds totals")
	}
	return nil
}
