package table

import (
	"encoding/xml"
	"math"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
)

// sheetReader gathers the rows of one worksheet.
type sheetReader struct {
	book  *workbook
	sheet *Sheet
	row   Row
	value richText

	// The cell being read.
	column            int
	kind, style       string
	formula, hasValue bool
}

func (w *workbook) readSheet(part string, sheet *Sheet) error {
	r := &sheetReader{book: w, sheet: sheet}
	return w.walk(part, visitor{start: r.start, text: r.value.add, end: r.end})
}

func (r *sheetReader) start(e xml.StartElement) error {
	r.value.tag(e.Name.Local, true)
	switch e.Name.Local {
	case "row":
		line, err := strconv.Atoi(attribute(e, "r"))
		if err != nil || line < 1 || line > math.MaxInt32 {
			line = r.row.Line + 1
		}
		hidden := attribute(e, "hidden")
		r.row, r.column = Row{Line: line, Hidden: hidden == "1" || hidden == "true"}, 0
	case "c":
		column := columnOf(attribute(e, "r"))
		if column != 0 && column <= r.column {
			return draft.Errorf(r.row.Line, "the workbook is damaged: the cells of the row are out of order")
		}
		r.column = max(column, r.column+1)
		r.kind, r.style, r.formula, r.hasValue = attribute(e, "t"), attribute(e, "s"), false, false
		r.value.take()
	case "f":
		r.formula = true
	case "v", "is":
		r.hasValue = true
	}
	return nil
}

// columnOf returns the column of a reference such as AB12, or 0 if it has none.
func columnOf(reference string) int {
	column := 0
	for _, letter := range strings.ToUpper(reference) {
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			break
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column
}

func (r *sheetReader) end(name string) error {
	r.value.tag(name, false)
	switch name {
	case "row":
		row := r.row
		r.row.Cells = nil
		return r.sheet.addRow(row)
	case "c":
		c, err := r.cell()
		if err != nil {
			return err
		}
		return r.book.addCell(&r.row, c)
	}
	return nil
}

func (r *sheetReader) cell() (Cell, error) {
	c := Cell{Text: r.value.take(), Column: r.column}
	switch {
	case r.formula && c.Text == "" && (r.kind != "str" || !r.hasValue):
		c.Text, c.Kind = "=…", Uncached
	case c.Text == "" || r.kind == "str" || r.kind == "inlineStr":
	case r.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(c.Text))
		if err != nil || index < 0 || index >= len(r.book.strings) {
			return c, r.row.Errorf(c.Column, "the workbook is damaged: the cell's text is missing")
		}
		c.Text = r.book.strings[index]
	case r.kind == "b":
		c.Text = strconv.FormatBool(c.Text == "1" || c.Text == "true")
	case r.kind == "e":
		c.Kind = Failed
	case r.kind == "d":
		c.Kind = Date
	default:
		s := style{kind: Number}
		if index, _ := strconv.Atoi(r.style); 0 <= index && index < len(r.book.styles) {
			s = r.book.styles[index]
		}
		c.Text, c.Kind, c.Suffix = shown(c.Text), s.kind, s.suffix
		if decimal.IsDigits(c.Text) {
			c.Text = strings.Repeat("0", max(s.digits-len(c.Text), 0)) + c.Text
		}
	}
	return c, nil
}

// shown rounds a stored float to the 15 digits that a spreadsheet shows, so that
// 396.49999999999994 is the 396.5 that its author sees.
func shown(stored string) string {
	f, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil {
		return stored
	}
	rounded := strconv.FormatFloat(f, 'e', 14, 64)
	if n, err := decimal.Parse(rounded); err == nil {
		return n.String()
	}
	return rounded
}
