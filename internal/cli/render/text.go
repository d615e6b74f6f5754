package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/opp/opp/internal/cli/report"
	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/solver"
)

// A terminal is no place for 100,000 rows. Past these sizes the text sums up, and says so.
const (
	maxListed   = 200 // placements
	maxDetailed = 20  // bins with a list each
	maxRows     = 40  // rows of any other table
	maxName     = 40  // characters of a name in a table
)

// page collects the paragraphs of a text.
type page struct {
	view.Solution
	strings.Builder
}

// Text returns the whole result for a person, with drawings at most width columns wide.
func Text(s view.Solution, width int) string {
	p := page{Solution: s}
	if s.Instance.Name != "" {
		p.WriteString(s.Title() + ": ")
	}
	p.linef("%s\n%s", s.Setting(), s.Headline())
	if reason := s.Result.Reason; reason != nil {
		p.reason(reason)
	}
	bins := s.Bins()
	if len(s.Result.Placements) <= maxListed && len(bins) <= maxDetailed {
		for i, bin := range bins {
			p.bin(i, bin, width)
		}
	} else {
		p.summary(bins, width)
	}
	if len(s.Result.Unpacked) > 0 {
		p.linef("\nLeft out:")
		p.boxes(s.Result.Unpacked)
	}
	if len(bins) > maxDetailed || len(s.Result.Placements) > maxListed {
		p.linef("\n%s\nFor all %d placements, use --output FILE.csv or --json.", s.Headline(), len(s.Result.Placements))
	} else if len(bins) > 1 {
		p.linef("\n%s", s.Headline()) // the first one has scrolled away by now
	}
	return p.String()
}

func (p *page) linef(text string, args ...any) {
	p.WriteString(fmt.Sprintf(text, args...) + "\n")
}

// table writes the first rows of a table, indented, and says how many more there are.
func (p *page) table(t report.Table, most int) {
	more := len(t.Rows) - most
	t.Rows = t.Rows[:min(most, len(t.Rows))]
	var text strings.Builder
	_ = t.Write(&text, report.Text) // a Builder cannot fail
	p.indented(text.String())
	if more > 0 {
		p.linef("  and %d more", more)
	}
}

func (p *page) indented(text string) {
	for line := range strings.Lines(text) {
		p.WriteString("  " + line)
	}
}

func (p *page) reason(r *solver.Reason) {
	why := p.Why()
	p.linef("%s", why[0])
	if r.Core == nil {
		return
	}
	p.linef("\nThese boxes alone already do not fit:")
	p.boxes(r.Core.Boxes)
	for _, line := range why[1:] {
		p.linef("%s", line)
	}
	if r.Core.Minimal {
		p.linef("Leave out any one of them, and the others in this list fit.")
	} else {
		p.linef("The run stopped before it could tell whether fewer of them would do.")
	}
}

func (p *page) boxes(list []solver.Copies) {
	t := report.Table{Columns: []report.Column{{Title: "box"}, {Title: "size"}, {Title: "count", Numeric: true}}}
	for _, c := range list {
		t.Rows = append(t.Rows, report.Row{Cells: []string{
			view.Shorten(p.BoxName(c.Box), maxName), p.Lengths(p.Instance.Boxes[c.Box].Size, " × "), strconv.Itoa(c.Count)}})
	}
	p.table(t, maxRows)
}

func (p *page) bin(i int, bin view.Bin, width int) {
	p.linef("\n%s", p.Caption(i, bin))
	if drawing := draw(p.Solution, bin, width-len("  ")); drawing != "" {
		p.indented(drawing)
	}
	axes := p.AxisNames()
	t := report.Table{Columns: []report.Column{{Title: "#", Numeric: true}, {Title: "box"}, {Title: strings.Join(axes, " × ")}}}
	for _, axis := range axes {
		t.Columns = append(t.Columns, report.Column{Title: "at " + axis, Numeric: true})
	}
	for n, placed := range bin.Placements {
		size := p.Lengths(placed.Size, " × ")
		if p.Turned(placed) {
			size += " (turned)"
		}
		cells := []string{strconv.Itoa(n + 1), view.Shorten(p.BoxName(placed.Box), maxName), size}
		for _, at := range placed.Position {
			cells = append(cells, p.Length(at))
		}
		t.Rows = append(t.Rows, report.Row{Cells: cells})
	}
	p.table(t, maxListed)
}

// summary says how full the bins are, with one row for a run of bins that are equally so.
func (p *page) summary(bins []view.Bin, width int) {
	if len(bins) == 1 {
		p.linef("\n%s", p.Caption(0, bins[0]))
		p.indented(draw(p.Solution, bins[0], width-len("  ")))
		return
	}
	t := report.Table{Columns: []report.Column{{Title: "bin"}, {Title: "boxes", Numeric: true}, {Title: "full", Numeric: true}}}
	total, first := 0.0, 0
	for i, bin := range bins {
		total += bin.Fill
		if i+1 < len(bins) && len(bins[i+1].Placements) == len(bin.Placements) && view.Percent(bins[i+1].Fill) == view.Percent(bin.Fill) {
			continue
		}
		numbers := strconv.Itoa(i + 1)
		if first < i {
			numbers = strconv.Itoa(first+1) + "-" + numbers
		}
		t.Rows = append(t.Rows, report.Row{Cells: []string{numbers, strconv.Itoa(len(bin.Placements)), view.Percent(bin.Fill)}})
		first = i + 1
	}
	p.linef("\nThe %d bins are %s full on average.", len(bins), view.Percent(total/float64(len(bins))))
	p.table(t, maxRows)
}

// Stats returns who answered, how long it took, and the counters of each rule.
func Stats(r solver.Result) string {
	var p page
	p.linef("Engine: %s; time: %s; nodes: %d; conflicts: %d",
		cmp.Or(r.Stats.Engine, "none"), r.Elapsed.Round(time.Microsecond), r.Stats.Nodes, r.Stats.Conflicts)
	t := report.Table{Columns: []report.Column{{Title: "rule"}, {Title: "calls", Numeric: true}, {Title: "prunes", Numeric: true}}}
	for _, name := range slices.Sorted(maps.Keys(r.Stats.Rules)) {
		rule := r.Stats.Rules[name]
		t.Rows = append(t.Rows, report.Row{Cells: []string{name, strconv.FormatInt(rule.Calls, 10), strconv.FormatInt(rule.Prunes, 10)}})
	}
	if len(t.Rows) > 0 {
		p.table(t, len(t.Rows))
	}
	return p.String()
}
