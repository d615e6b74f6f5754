package cutlist

import (
	"strings"

	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
)

// oneUnit checks that everything which names a unit names the same one. Converting would
// leave it unclear which unit --container, --kerf and the result are in.
type oneUnit struct {
	unit         string
	line, column int // where it was first named
}

func (u *oneUnit) see(unit string, row table.Row, column int) error {
	switch {
	case unit == "" || unit == u.unit:
	case u.unit == "":
		*u = oneUnit{unit, row.Line, column}
	default:
		return row.Errorf(column, "mixed units: this cell says %s, but cell %s%d says %s; use one unit throughout",
			unit, draft.ColumnName(u.column), u.line, u.unit)
	}
	return nil
}

// unitAlone returns the unit of a cell that holds nothing else, such as "[mm]".
func unitAlone(cell table.Cell) string { return unitOf(strings.Trim(narrow(cell.Text), "()[] ")) }

// isUnitsRow is true of a row below the header that holds units in place of sizes.
func (l *layout) isUnitsRow(row table.Row) bool {
	found := false
	for _, c := range l.sizes {
		cell := row.At(c.Column)
		if unitAlone(cell) != "" {
			found = true
		} else if strings.Trim(cell.Text, "-") != "" {
			return false
		}
	}
	return found
}

// checkUnits refuses sizes in more than one unit, and a column that names its unit in some
// cells only. Units is the row of units, or an empty row.
func (l *layout) checkUnits(units table.Row, rows []table.Row) error {
	var u oneUnit
	for _, c := range l.sizes {
		if err := u.see(c.unit, l.header, c.Column); err != nil {
			return err
		}
		if err := u.see(unitAlone(units.At(c.Column)), units, c.Column); err != nil {
			return err
		}
	}
	declared := u.unit != ""
	for _, row := range rows {
		if err := u.see(unitAlone(row.At(l.unit.Column)), row, l.unit.Column); err != nil {
			return err
		}
		for _, c := range l.sizes {
			unit := cellUnit(row.At(c.Column))
			if err := u.see(unit, row, c.Column); err != nil {
				return err
			}
			if !declared && (unit == "") != (cellUnit(rows[0].At(c.Column)) == "") {
				return row.Errorf(c.Column, "mixed units: some cells of this column say %s and others name no unit; if all are in %[1]s, write (%[1]s) in the heading", u.unit)
			}
		}
	}
	return nil
}

func cellUnit(cell table.Cell) string {
	_, suffix := splitSuffix(cell)
	return unitOf(suffix)
}
