// Package cutlist reads a list of boxes from a table as people keep one: it finds the header
// and the columns, and reads numbers in any usual notation. What could be meant in two ways
// gets an error or a warning that names the cell.
package cutlist

import (
	"errors"
	"fmt"

	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
)

// ErrNoHeader is the error for a table with no size column.
var ErrNoHeader = errors.New("no row names a size column; add a header such as name,length,width,qty " +
	"(sizes may be named length, width, height, depth, x, y or z)")

// Score rates how well a table's best header reads. It is 0 if the table is no cut list.
func Score(sheet table.Sheet) int {
	_, score := findHeader(sheet)
	return score
}

// reader reads one table into its draft.
type reader struct {
	*draft.Instance
	layout
	notation
	currency oneUnit
	notes    []note
}

// note is the first warning of a kind, and the number of others like it.
type note struct {
	kind, text string
	others     int
}

// Read returns the table's boxes, as a draft with no container.
func Read(sheet table.Sheet) *draft.Instance {
	r := reader{Instance: &draft.Instance{Sheet: sheet.Name}, notation: notation{separator: sheet.Separator}}
	r.Err = r.read(sheet)
	for _, n := range r.notes {
		if n.others > 0 {
			n.text += fmt.Sprintf(" (and %d more like it)", n.others)
		}
		r.Warn("%s", n.text)
	}
	return r.Instance
}

func (r *reader) note(kind string, row table.Row, column int, format string, args ...any) {
	for k := range r.notes {
		if r.notes[k].kind == kind {
			r.notes[k].others++
			return
		}
	}
	r.notes = append(r.notes, note{kind: kind, text: row.Errorf(column, format, args...).Error()})
}

func (r *reader) read(sheet table.Sheet) error {
	units, rows, err := r.findParts(sheet)
	if err != nil {
		return err
	}
	for _, row := range rows {
		for _, c := range r.sizes {
			r.observe(row.At(c.Column))
		}
		r.observe(row.At(r.count.Column))
		r.observe(row.At(r.value.Column))
	}
	for _, row := range rows {
		if err := r.readBox(row); err != nil {
			return err
		}
	}
	if len(r.Boxes) == 0 {
		return draft.Errorf(r.Line, "no part follows the header")
	}
	r.warnUnused(r.Instance, rows)
	if err := r.checkUnits(units, rows); err != nil {
		return err
	}
	return r.checkLastRow(rows[len(rows)-1])
}

// findParts reads the header, and returns the row of units, if any, and the rows of parts.
func (r *reader) findParts(sheet table.Sheet) (units table.Row, parts []table.Row, err error) {
	at, score := findHeader(sheet)
	if score == 0 {
		return units, nil, ErrNoHeader
	}
	header, below := sheet.Rows[at], sheet.Rows[at+1:]
	if at > 0 {
		header = mergeHeader(header, sheet.Rows[at-1])
	}
	r.Line = header.Line
	if r.layout, err = newLayout(header); err != nil {
		return units, nil, err
	}
	r.Axes = r.axes()
	if err := r.checkAbove(sheet.Rows[:at]); err != nil {
		return units, nil, err
	}
	if len(below) > 0 && r.isUnitsRow(below[0]) {
		units, below = below[0], below[1:]
	}
	parts, err = r.partRows(below)
	return units, parts, err
}
