// Package packingsolver reads the tables of PackingSolver: NAME_items.csv and NAME_bins.csv,
// with NAME_parameters.csv and NAME_defects.csv if they exist. A column or parameter that
// constrains a packing in a way that is not modelled is refused by name.
package packingsolver

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// Opener returns the decoded text of the table "items", "bins", "parameters" or "defects", and
// its file's name. The error for an absent table is [fs.ErrNotExist].
type Opener func(kind string) (data, name string, err error)

// Read returns the instance. A container in the settings replaces the table of bins.
func Read(open Opener, s draft.Settings) *draft.Instance {
	r := &reader{Instance: &draft.Instance{Line: 1}, settings: s}
	for _, step := range []struct {
		kind string
		read func(*sheet)
	}{{"items", r.items}, {"parameters", r.parameters}, {"defects", r.defects}, {"bins", r.bins}} {
		data, name, err := open(step.kind)
		if errors.Is(err, fs.ErrNotExist) && step.kind != "items" {
			continue
		}
		if err == nil {
			err = readSheet(data, step.read)
		}
		if err != nil && name != "" {
			err = fmt.Errorf("%s: %w", name, err)
		}
		if r.Err = err; err != nil {
			break
		}
	}
	return r.Instance
}

type reader struct {
	*draft.Instance
	settings draft.Settings
}

// sheet is a table with its columns by name. It keeps the first fault.
type sheet struct {
	header  table.Row
	rows    []table.Row
	columns map[string]int
	err     error
}

func readSheet(data string, read func(*sheet)) error {
	t, err := table.Delimited(data, func(t table.Sheet) int {
		if len(t.Rows) == 0 {
			return 0
		}
		return len(t.Rows[0].Cells)
	})
	if err != nil {
		return err
	}
	s := &sheet{header: table.Row{Line: 1}, columns: map[string]int{}}
	if len(t.Rows) > 0 {
		s.header, s.rows = t.Rows[0], t.Rows[1:]
	}
	for _, cell := range s.header.Cells {
		name := strings.ToUpper(cell.Text)
		if s.columns[name] != 0 {
			return s.header.Errorf(cell.Column, "the column %s is repeated", text.Quote(name))
		}
		s.columns[name] = cell.Column
	}
	for _, row := range s.rows {
		id := row.At(s.columns["ID"])
		if total, longer := id.NamesTotal(); total && !longer {
			return row.Errorf(id.Column, "the row seems to hold totals; delete it, or give it another ID")
		}
	}
	read(s)
	return s.err
}

func (s *sheet) failf(row table.Row, column, format string, args ...any) {
	if s.err == nil {
		s.err = row.Errorf(s.columns[column], format, args...)
	}
}

func (s *sheet) text(row table.Row, column string) string { return row.At(s.columns[column]).Text }

// number reads a cell, or else the fallback if the table has no such column.
func (s *sheet) number(row table.Row, column, fallback string) decimal.Number {
	cell := fallback
	if s.columns[column] != 0 {
		cell = s.text(row, column)
	}
	n, err := decimal.Parse(cell)
	if err != nil {
		s.failf(row, column, "%s: %s %v", column, text.Quote(cell), err)
	}
	return n
}

// sizeColumns returns the names of the size columns, in the order of the axes.
func (s *sheet) sizeColumns() []string {
	for _, names := range [][]string{{"X", "Y", "Z"}, {"WIDTH", "HEIGHT"}, {"X", "Y"}, {"X"}} {
		found := true
		for _, name := range names {
			found = found && s.columns[name] != 0
		}
		if found {
			return names
		}
	}
	s.failf(s.header, "", "the header of a PackingSolver table needs WIDTH and HEIGHT, or X, Y and Z")
	return nil
}

func (s *sheet) sides(row table.Row, columns []string) []decimal.Number {
	sides := make([]decimal.Number, len(columns))
	for i, column := range columns {
		if sides[i] = s.number(row, column, ""); sides[i].Digits <= 0 {
			s.failf(row, column, "%s: it must be positive, not %v", column, sides[i])
		}
	}
	return sides
}

// refuseOthers refuses a cell outside the known columns, unless its value constrains nothing.
func (s *sheet) refuseOthers(row table.Row, known map[string]bool) {
	for _, cell := range row.Cells {
		name := strings.ToUpper(s.header.At(cell.Column).Text)
		if s.err == nil && !known[name] && !harmless(name, cell.Text) {
			s.err = row.Errorf(cell.Column, "the column %s is not modelled, and ignoring it could give a packing that breaks it; remove it to solve without", text.Quote(name))
		}
	}
}

func harmless(column, value string) bool {
	n, err := decimal.Parse(value)
	switch {
	case err != nil || n.Places > 0:
		return false
	case column == "NEWSTACK":
		return n.Digits == 1
	case column == "WEIGHT", column == "GROUP_ID", column == "COPIES_MIN", strings.HasPrefix(column, "NESTING_"), strings.HasSuffix(column, "_TRIM"):
		return n.Digits == 0
	}
	return false
}

func set(lists ...[]string) map[string]bool {
	all := map[string]bool{}
	for _, list := range lists {
		for _, name := range list {
			all[name] = true
		}
	}
	return all
}

func (r *reader) parameters(s *sheet) {
	for _, row := range s.rows {
		name, value := s.text(row, "NAME"), s.text(row, "VALUE")
		switch {
		case name == "objective":
			r.objective(s, row, value)
		case !strings.EqualFold(value, "none"):
			s.failf(row, "NAME", "the parameter %s is not modelled; remove it to solve without", text.Quote(name))
		}
	}
}

func (r *reader) objective(s *sheet, row table.Row, name string) {
	lastAxis := "open-dimension-" + string("xyz"[len(r.Axes)-1])
	switch name {
	case "knapsack":
		r.Problem = solver.Knapsack
	case "bin-packing":
		r.Problem = solver.Bins
	case "feasibility":
		r.Problem = solver.Fit
	case lastAxis:
		r.Problem = solver.Strip
	default:
		if r.settings.Problem == "" {
			s.failf(row, "VALUE", "the objective %s is not modelled, only knapsack, bin-packing, feasibility and %s; choose a --problem", text.Quote(name), lastAxis)
		}
	}
}

func (*reader) defects(s *sheet) {
	if len(s.rows) > 0 {
		s.failf(s.rows[0], "", "defects are not modelled; move this file away to solve without them")
	}
}

func (r *reader) bins(s *sheet) {
	switch {
	case r.settings.Container != nil:
		r.Warn("--container replaces the table of bins, which is not read")
		return
	case len(s.rows) == 0:
		s.failf(s.header, "", "the table holds no bin")
		return
	}
	row, sizes := s.rows[0], s.sizeColumns()
	r.Container, r.Closed = s.sides(row, sizes), true
	if len(s.rows) > 1 { // after the faults above, which tell a title or a row of units from a bin
		s.failf(s.rows[1], "", "several bin types are not modelled; choose one with --container")
	}
	s.refuseOthers(row, set(sizes, []string{"ID", "COPIES", "COST"}))
	if s.columns["COPIES"] == 0 {
		return
	}
	if cause := r.StockFault(cmp.Or(r.settings.Problem, r.Problem), s.number(row, "COPIES", "")); cause != "" {
		s.failf(row, "COPIES", "COPIES: %s", cause)
	}
}
