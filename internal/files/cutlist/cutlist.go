// Package cutlist reads a list of boxes, or a stock of containers, from a table as people keep
// one: it finds the header and the columns, and reads numbers in any usual notation. What could be
// meant in two ways gets an error or a warning that names the cell.
package cutlist

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/solver"
)

// ErrNoHeader is the error for a table with no size column.
var ErrNoHeader = errors.New("no row names a size column; add a header such as name,length,width,qty " +
	"(sizes may be named length, width, height, depth, x, y or z)")

// Score rates how well a table's best header reads. It is 0 if the table is no cut list.
func Score(sheet table.Sheet) int { return partWords().score(sheet) }

// reader reads one table into its draft.
type reader struct {
	*draft.Instance
	layout
	notation
	words    *vocabulary
	isStock  bool
	settings draft.Settings

	items                []item
	totals               totals
	currency, weightUnit oneUnit
	// materials and profiles have the first spelling of each.
	materials, profiles map[string]string
	notes               []note
}

// item is a row that gave a box or a container, and the size that it gave.
type item struct {
	row  table.Row
	size []decimal.Number
}

// note is the first warning of a kind, and the number of others like it.
type note struct {
	kind, text string
	others     int
}

func newReader(sheet table.Sheet, words *vocabulary) *reader {
	return &reader{
		Instance: &draft.Instance{Sheet: sheet.Name}, notation: notation{separator: sheet.Separator},
		words: words, materials: map[string]string{}, profiles: map[string]string{},
	}
}

// Read returns the table's boxes, as a draft with no container.
func Read(sheet table.Sheet, settings draft.Settings) *draft.Instance {
	r := newReader(sheet, partWords())
	r.settings = settings
	if r.Err = r.read(sheet, r.readBox); r.Err == nil {
		r.warnOfAxes()
		r.warnOfScale()
		r.warnOfWeight()
		if len(r.materials) > 1 && len(r.sizes) > 2 {
			r.Warn("boxes that differ in column %s, never share a container; rename it if they may", r.material.label())
		}
	}
	r.flushNotes()
	return r.Instance
}

// note warns of a cell, once for each kind of warning.
func (r *reader) note(kind string, row table.Row, column int, format string, args ...any) {
	for k := range r.notes {
		if r.notes[k].kind == kind {
			r.notes[k].others++
			return
		}
	}
	r.notes = append(r.notes, note{kind: kind, text: row.Errorf(column, format, args...).Error()})
}

func (r *reader) flushNotes() {
	for _, n := range r.notes {
		if n.others > 0 {
			n.text += fmt.Sprintf(" (and %d more like it)", n.others)
		}
		r.Warn("%s", n.text)
	}
}

// read gives each row that describes something to readItem, which returns its size, or nil to
// leave the row out.
func (r *reader) read(sheet table.Sheet, readItem func(table.Row) ([]decimal.Number, error)) error {
	body, err := r.readHeader(sheet)
	if err != nil {
		return err
	}
	numeric := append([]column{r.count, r.value, r.weight, r.cost, r.thickness}, r.sizes...)
	for _, row := range body {
		for _, c := range numeric {
			r.observe(c.in(row))
		}
	}
	r.preferUnitWeight(body)
	r.weight.unit = cmp.Or(r.weight.unit, lastUnit(words(r.weight.in(r.unitsRow).Text), weightUnitOf))
	if err := r.weightUnit.see(r.weight.unit, r.header, r.weight.Column); err != nil {
		return err
	}
	r.items = make([]item, 0, len(body))
	if !r.isStock {
		r.Boxes = make([]draft.Box, 0, min(len(body), solver.MaxCopies))
	}
	for k, row := range body {
		var size []decimal.Number
		isItem, err := r.isItem(row, body[:k])
		if isItem && err == nil {
			size, err = readItem(row)
		}
		if err != nil {
			return err
		}
		if size != nil {
			r.items = append(r.items, item{row, size})
			r.noteCells(row)
		}
	}
	switch {
	case len(r.items) == 0 && r.isStock:
		return draft.Errorf(r.Line, "no container follows the header")
	case len(r.items) == 0:
		return draft.Errorf(r.Line, "no part follows the header")
	}
	r.warnUnused()
	r.WeightUnit = r.weightUnit.unit
	return r.settleUnits()
}

// readHeader sets the layout, and returns the rows below.
func (r *reader) readHeader(sheet table.Sheet) (body []table.Row, err error) {
	at, score := r.words.findHeader(sheet)
	if score == 0 {
		return nil, ErrNoHeader
	}
	header, body := sheet.Rows[at], sheet.Rows[at+1:]
	r.Line = header.Line
	if r.layout, err = newLayout(header, r.words.columns(header, upperRows(sheet.Rows[:at+1])), body); err != nil {
		return nil, err
	}
	sides := r.settings.Sides()
	if r.settings.Problem == solver.Strip { // which may be given with its open side or without
		sides = 0
	}
	r.orderAxes(sides)
	r.Axes = r.axes()
	for _, c := range r.sizes {
		r.Columns = append(r.Columns, c.Column)
	}
	if len(body) > 0 && r.isUnitsRow(body[0]) {
		r.unitsRow, body = body[0], body[1:]
	}
	r.guessCount(body)
	return body, r.checkAbove(sheet.Rows[:at])
}
