package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/opp/opp/internal/view/escape"
)

// Style is a notation for a [Table].
type Style string

// The styles.
const (
	Text     Style = "text"
	Markdown Style = "markdown"
	CSV      Style = "csv"
	LaTeX    Style = "latex"
)

// ParseStyle returns the style with this name or file extension, in any case.
func ParseStyle(name string) (Style, error) {
	switch strings.ToLower(name) {
	case "text", "txt":
		return Text, nil
	case "markdown", "md":
		return Markdown, nil
	case "csv":
		return CSV, nil
	case "latex", "tex":
		return LaTeX, nil
	}
	return "", fmt.Errorf("%q is not one of text, markdown, csv and latex", name)
}

// Column describes one column of a [Table].
type Column struct {
	Title string
	// Numeric columns hold the program's own numbers and are aligned right.
	// All others may hold users' text.
	Numeric bool
}

// Row has one cell for each column, as plain text. An empty cell means that there is no value.
type Row struct {
	Cells []string
	Total bool // the row sums others, and is set off from them
}

// Table is a grid of text with a heading for each column.
type Table struct {
	Columns []Column
	Rows    []Row
}

// Write prints the table in the given style.
func (t Table) Write(w io.Writer, style Style) error {
	var text string
	switch style {
	case CSV:
		return csv.NewWriter(w).WriteAll(t.escaped(escapeCSV))
	case Markdown:
		text = t.markdown()
	case LaTeX:
		text = t.latex()
	default:
		text = t.text()
	}
	_, err := io.WriteString(w, text)
	return err
}

// escaped returns the titles and then each row, with all but numbers passed through quote.
func (t Table) escaped(quote func(string) string) [][]string {
	grid := make([][]string, len(t.Rows)+1)
	for _, column := range t.Columns {
		grid[0] = append(grid[0], quote(escape.Printable(column.Title)))
	}
	for r, row := range t.Rows {
		grid[r+1] = make([]string, len(t.Columns))
		for c, cell := range row.Cells {
			if !t.Columns[c].Numeric {
				cell = quote(escape.Printable(cell))
			}
			grid[r+1][c] = cell
		}
	}
	return grid
}

// align pads the cells of each column to one width.
func (t Table) align(grid [][]string, least int) {
	for c, column := range t.Columns {
		widest := least
		for _, cells := range grid {
			widest = max(widest, displayWidth(cells[c]))
		}
		for _, cells := range grid {
			padding := strings.Repeat(" ", widest-displayWidth(cells[c]))
			if column.Numeric {
				cells[c] = padding + cells[c]
			} else {
				cells[c] += padding
			}
		}
	}
}

// ruleAbove reports whether row r starts a block: it is the first row, it follows a total,
// or it is the grand total.
func (t Table) ruleAbove(r int) bool {
	return r == 0 || t.Rows[r-1].Total || (t.Rows[r].Total && r == len(t.Rows)-1)
}

func (t Table) text() string {
	grid := t.escaped(func(s string) string { return s })
	t.align(grid, 0)
	rule := strings.Repeat("-", displayWidth(strings.Join(grid[0], "  ")))
	var b strings.Builder
	for r, cells := range grid {
		if r > 0 && t.ruleAbove(r-1) {
			b.WriteString(rule + "\n")
		}
		b.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return b.String()
}

func (t Table) markdown() string {
	grid := t.escaped(escapeMarkdown)
	for r, row := range t.Rows {
		for c, cell := range grid[r+1] {
			if row.Total && cell != "" {
				grid[r+1][c] = "**" + cell + "**"
			}
		}
	}
	t.align(grid, 3)
	rule := make([]string, len(t.Columns))
	for c, column := range t.Columns {
		rule[c] = strings.Repeat("-", displayWidth(grid[0][c]))
		if column.Numeric {
			rule[c] = rule[c][1:] + ":"
		}
	}
	var b strings.Builder
	for _, cells := range slices.Insert(grid, 1, rule) {
		b.WriteString("| " + strings.Join(cells, " | ") + " |\n")
	}
	return b.String()
}

// latex uses only what plain LaTeX has, so the table needs no package.
func (t Table) latex() string {
	grid := t.escaped(escapeLaTeX)
	t.align(grid, 0)
	var b strings.Builder
	b.WriteString(`\begin{tabular}{`)
	for _, column := range t.Columns {
		if column.Numeric {
			b.WriteByte('r')
		} else {
			b.WriteByte('l')
		}
	}
	b.WriteString("}\n")
	for r, cells := range grid {
		if r == 0 || t.ruleAbove(r-1) {
			b.WriteString("\\hline\n")
		}
		b.WriteString(strings.Join(cells, " & ") + " \\\\\n")
	}
	b.WriteString("\\hline\n\\end{tabular}\n")
	return b.String()
}
