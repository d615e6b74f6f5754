package cutlist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
)

// layout says which column holds what. A column that is absent has Column 0.
type layout struct {
	header                             table.Row
	sizes                              []column // in the order of the axes
	name, count, value, rotation, unit column
}

// mergeHeader fills the gaps of the header from the row above, where a heading that spans
// two rows is stored.
func mergeHeader(header, above table.Row) table.Row {
	if above.Line != header.Line-1 {
		return header
	}
	cells := slices.Clone(header.Cells)
	for _, cell := range above.Cells {
		if header.At(cell.Column).Text == "" && understand(cell).role != unused {
			cells = append(cells, cell)
		}
	}
	slices.SortFunc(cells, func(a, b table.Cell) int { return cmp.Compare(a.Column, b.Column) })
	header.Cells = cells
	return header
}

func newLayout(header table.Row) (layout, error) {
	l := layout{header: header}
	single := map[role]*column{countRole: &l.count, valueRole: &l.value, rotationRole: &l.rotation, unitRole: &l.unit}
	for _, cell := range header.Cells {
		c := understand(cell)
		var twin column
		switch c.role {
		case unused:
		case nameRole:
			if l.name.Column == 0 || c.rank < l.name.rank {
				l.name = c
			}
		case sizeRole:
			if k := slices.IndexFunc(l.sizes, func(s column) bool { return s.meaning == c.meaning }); k >= 0 {
				twin = l.sizes[k]
			}
			l.sizes = append(l.sizes, c)
		default:
			twin, *single[c.role] = *single[c.role], c
		}
		if twin.Column != 0 && c.role != unitRole {
			return l, header.Errorf(c.Column, "%s and %s in column %s both give the %s; rename or remove one",
				text.Quote(c.Text), text.Quote(twin.Text), draft.ColumnName(twin.Column), c.meaning)
		}
	}
	if k := slices.IndexFunc(l.sizes, func(s column) bool { return s.meaning == "height" }); k >= 0 && len(l.sizes) == 3 {
		height := l.sizes[k]
		l.sizes = append(slices.Delete(l.sizes, k, k+1), height)
	}
	return l, nil
}

func (l *layout) axes() []string {
	names := make([]string, len(l.sizes))
	for i, c := range l.sizes {
		names[i] = c.meaning
	}
	return names
}

// warnUnused warns of each column that holds something and is not read.
func (l *layout) warnUnused(d *draft.Instance, rows []table.Row) {
	skip := map[int]bool{}
	for _, c := range append([]column{l.name, l.count, l.value, l.rotation, l.unit}, l.sizes...) {
		skip[c.Column] = true
	}
	var columns []int
	for _, row := range rows {
		for _, cell := range row.Cells {
			if !skip[cell.Column] {
				skip[cell.Column] = true
				columns = append(columns, cell.Column)
			}
		}
	}
	slices.Sort(columns)
	for _, column := range columns {
		heading := l.header.At(column).Text
		if heading == "" {
			d.Warn("column %s has no heading and is not used", draft.ColumnName(column))
			continue
		}
		d.Warn("column %s, %s, is not used%s", draft.ColumnName(column), text.Quote(heading), l.consequence(column, rows))
	}
}

// consequence says what leaving a column out means, where that could surprise.
func (l *layout) consequence(column int, rows []table.Row) string {
	for _, word := range words(l.header.At(column).Text) {
		switch word {
		case "weight", "mass":
			return ": weight is not modelled"
		case "grain":
			return ": to keep a part's grain, put none in a column named rotation"
		case "material", "thickness":
			differs := func(r table.Row) bool { return !strings.EqualFold(r.At(column).Text, rows[0].At(column).Text) }
			if slices.ContainsFunc(rows, differs) {
				return ": parts that differ in " + word + " will share a sheet, so give each " + word + " its own list"
			}
		case "amount", "number", "no", "num", "n":
			if l.count.Column == 0 {
				return ": each row counts once, as no column is named count or qty"
			}
		}
	}
	return ""
}
