package cutlist

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
)

// What a heading leaves open, the cells below it may settle.

// texts returns the column's cells that hold something.
func (c column) texts(rows []table.Row) (cells []string) {
	for _, row := range rows {
		if cell := row.At(c.Column).Text; cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// looksLikeCounts is true of a column of whole numbers that do not merely number the rows.
func looksLikeCounts(cells []string) bool {
	const mostDigits = 5
	filled, rising, last := 0, true, 0
	for _, cell := range cells {
		if !decimal.IsDigits(cell) || len(cell) > mostDigits || len(cell) > 1 && cell[0] == '0' {
			return false
		}
		n, _ := strconv.Atoi(cell)
		filled, rising, last = filled+1, rising && (filled == 0 || n == last+1), n
	}
	return filled == 1 || filled > 1 && !rising
}

// guessCount finds the count of a list that names none outright: "Amount" may as well be money,
// "Number" a part's own, and "Units" millimetres.
func (r *reader) guessCount(body []table.Row) {
	priced := slices.ContainsFunc(r.headings, func(c column) bool { return hasAny(words(c.Text), "price cost rate") })
	for _, c := range r.headings {
		switch said := draft.Fold(c.Text); {
		case r.count.Column != 0:
			return
		case (said == "amount" && !priced || isOneOf(said, "number|units|needed|required")) && looksLikeCounts(c.texts(body)):
			if c.Column == r.unit.Column {
				r.unit = column{}
			}
			r.count, r.count.sense = c, sense{role: countRole, meaning: "count"}
			r.Warn("column %s, is taken for the count; rename it if it is something else", c.label())
		}
	}
}

// preferUnitWeight gives up a weight that is, in every row, another one times the count.
func (r *reader) preferUnitWeight(body []table.Row) {
	const rounding = 0.01
	for _, c := range r.headings {
		if c.role != weightRole || c.Column == r.weight.Column {
			continue
		}
		shown := false
		isShare := !slices.ContainsFunc(body, func(row table.Row) bool {
			one, all, count := r.roughly(c, row), r.roughly(r.weight, row), r.roughly(r.count, row)
			if one == 0 || r.sizes[0].in(row).Text == "" {
				return false
			}
			shown = shown || count > 1
			return math.Abs(one*count-all) > rounding*all
		})
		if isShare && shown {
			r.weight = c
			return
		}
	}
}

// isTicked is true of a column that only ever holds a tick, so that an empty cell is a no.
func isTicked(c column, body []table.Row) bool {
	ticks := 0
	for _, row := range body {
		switch cell := draft.Fold(row.At(c.Column).Text); {
		case isOneOf(cell, tickMarks):
			ticks++
		case cell != "" && cell != draft.Fold(c.Text):
			return false
		}
	}
	return ticks > 0
}

// typeColumns returns the columns that may tell parts from other things, such as "Material type".
func typeColumns(headings []column) []column {
	return slices.DeleteFunc(slices.Clone(headings), func(c column) bool { return !hasAny(words(c.Text), "type typ materialtyp") })
}

// isSundry is true of a row whose type says that it is not cut from a sheet or a bar. The exports of
// cabinet programs list hinges, edge banding and labour among the parts.
//
//nolint:misspell // several languages
func (r *reader) isSundry(row table.Row) bool {
	return len(r.sizes) <= 2 && !r.isStock && slices.ContainsFunc(r.types, func(c column) bool {
		kind := strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(c.in(row).Text), "input "), " item")
		return kind != "" && isOneOf(kind, "hardware|labour|labor|edging|edge banding|edgebanding|edgeband|banding|"+
			"quincaillerie|accessoire|bande de chant|beschlag|beschläge|kantenband|umleimer") ||
			kind == "group" && r.sizes[0].in(row).Text == "" && r.roughly(r.count, row) <= 1
	})
}
