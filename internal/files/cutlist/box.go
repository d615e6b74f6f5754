package cutlist

import (
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

func (r *reader) readBox(row table.Row) error {
	count, err := r.readCount(row)
	if err != nil {
		return err
	}
	if count == 0 {
		r.note("zero", row, r.count.Column, "the count is 0, so the row is left out")
		return nil
	}
	b := draft.Box{Line: row.Line, ID: r.readName(row), Count: count, Size: make([]decimal.Number, len(r.sizes))}
	for axis, c := range r.sizes {
		if b.Size[axis], err = r.readSize(row, c); err != nil {
			return err
		}
	}
	if b.Value, err = r.readValue(row); err != nil {
		return err
	}
	if b.Rotation, err = r.readRotation(row); err != nil {
		return err
	}
	if row.Hidden {
		r.note("hidden", row, 0, "the row is hidden or filtered out, but is read; delete it to leave it out")
	}
	if unit := row.At(r.unit.Column); unit.Text != "" && unitAlone(unit) == "" {
		r.note("unit", row, unit.Column, "%s is no unit of length, and is not used", text.Quote(unit.Text))
	}
	if len(r.Boxes) == solver.MaxCopies {
		return draft.Errorf(row.Line, draft.TooManyCopies)
	}
	r.Boxes = append(r.Boxes, b)
	return nil
}

// readNumber reads a cell with parse. Allowed says what may stand beside the number.
func readNumber[N any](r *reader, row table.Row, c column, parse func(string) (N, error), allowed func(suffix string) bool) (n N, err error) {
	cell := row.At(c.Column)
	plain, note, err := r.plain(cell)
	if err == nil {
		n, err = parse(plain)
	}
	if _, suffix := splitSuffix(cell); err == nil && suffix != "" && cell.Kind == table.Text && !allowed(suffix) {
		err = decimal.ErrSyntax
	}
	if err != nil {
		return n, row.Errorf(c.Column, "%s: %s %v", c.meaning, text.Quote(cell.Text), err)
	}
	if note != "" {
		r.note("mark", row, c.Column, "%s", note)
	}
	return n, nil
}

func (r *reader) readSize(row table.Row, c column) (decimal.Number, error) {
	if row.At(c.Column).Text == "" {
		return decimal.Number{}, row.Errorf(c.Column, "%s: the cell is empty", c.meaning)
	}
	n, err := readNumber(r, row, c, decimal.Parse[string], func(suffix string) bool { return unitOf(suffix) != "" })
	if err == nil && n.Digits <= 0 {
		err = row.Errorf(c.Column, "%s: it must be positive, not %v", c.meaning, n)
	}
	return n, err
}

func (r *reader) readCount(row table.Row) (int, error) {
	if row.At(r.count.Column).Text == "" {
		if r.count.Column != 0 {
			r.note("count", row, r.count.Column, "the count is empty and is read as 1")
		}
		return 1, nil
	}
	n, err := readNumber(r, row, r.count, decimal.Parse[string], func(suffix string) bool {
		return slices.Contains([]string{"x", "×", "pc", "pcs", "pieces", "ea", "off", "stk", "шт"}, strings.ToLower(strings.TrimSuffix(suffix, ".")))
	})
	if err != nil || n.Digits == 0 {
		return 0, err
	}
	count, cause := draft.Copies(n)
	if cause != "" {
		return 0, row.Errorf(r.count.Column, "count: %s", cause)
	}
	return count, nil
}

func (r *reader) readValue(row table.Row) (*big.Rat, error) {
	cell := row.At(r.value.Column)
	if cell.Text == "" {
		if r.value.Column != 0 {
			r.note("value", row, r.value.Column, "the value is empty, so a knapsack counts the box's volume")
		}
		return nil, nil
	}
	currency := ""
	value, err := readNumber(r, row, r.value, decimal.ParseRat[string], func(suffix string) bool {
		currency = suffix
		isSign := strings.TrimFunc(suffix, func(r rune) bool { return unicode.Is(unicode.Sc, r) }) == ""
		return isSign || len(suffix) == 3 && strings.TrimFunc(suffix, unicode.IsUpper) == ""
	})
	switch {
	case err != nil:
		return nil, err
	case value.Sign() < 0:
		return nil, row.Errorf(cell.Column, "value: it must not be negative")
	}
	return value, r.currency.see(currency, row, cell.Column)
}

func (r *reader) readRotation(row table.Row) (solver.Rotation, error) {
	cell := row.At(r.rotation.Column)
	switch strings.ToLower(strings.TrimSuffix(narrow(cell.Text), ".")) {
	case "":
		return "", nil
	case "none", "no", "n", "false", "0", "fixed", "locked", "nein", "non", "falsch", "faux":
		return solver.RotateNone, nil
	case "any", "yes", "y", "true", "1", "free", "ja", "oui", "wahr", "vrai":
		return solver.RotateAny, nil
	case "upright":
		return solver.RotateUpright, nil
	}
	return "", row.Errorf(cell.Column, "rotation: %s is not one of none, upright, any, yes, no", text.Quote(cell.Text))
}

func (r *reader) readName(row table.Row) string {
	cell := row.At(r.name.Column)
	switch cell.Kind {
	case table.Uncached:
		r.note("formula", row, cell.Column, "the name is a formula with no saved result, and is left empty")
		return ""
	case table.Date, table.Percent:
		r.note("name", row, cell.Column, "the name is stored as a date or a percentage, and is read as %s", text.Quote(cell.Text))
	case table.Text, table.Number, table.Failed:
	}
	return strings.Clone(cell.Text) // so that an instance does not keep its whole file alive
}
