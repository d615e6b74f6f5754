package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/opp/opp/internal/view/escape"
)

// The policy lets the page load and run nothing, whatever a name holds.
const pageHead = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s</title>
<style>
:root { color-scheme: light dark; --rule: #8884; --run0: #1f77c4; --run1: #d9730d; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 84rem; margin: 2rem auto; padding: 0 1rem; }
h1, li { overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; }
h2 { font-size: 1.1rem; margin-top: 1.8rem; }
svg { width: 100%%; max-width: 52rem; }
svg text { font-size: 12px; fill: currentColor; text-anchor: middle; }
svg .end { text-anchor: end; }
path { fill: none; stroke-width: 2; }
.grid { stroke: var(--rule); stroke-width: 1; }
.run0 { stroke: var(--run0); border-top: 3px solid var(--run0); }
.run1 { stroke: var(--run1); stroke-dasharray: 6 3; border-top: 3px dashed var(--run1); }
.legend { list-style: none; padding: 0; }
.legend span { display: inline-block; width: 2rem; margin-right: .5rem; vertical-align: middle; }
.conflicts { border-left: 4px solid #d22; }
.scroll { overflow-x: auto; }
table { font-size: 13px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .45rem; text-align: left; }
th { vertical-align: bottom; }
.number { text-align: right; }
thead, .total { font-weight: 600; border-bottom: 1px solid currentColor; }
.total { background: var(--rule); }
</style>
</head>
<body>
`

// WritePage writes the report as one HTML page that needs no other file.
func (r Report) WritePage(w io.Writer) error {
	var b strings.Builder
	title := "Results of " + escape.Markup(r.runs[0].Label)
	fmt.Fprintf(&b, pageHead, title)
	fmt.Fprintf(&b, "<h1>%s</h1>\n", title)
	writeList(&b, "Contradictions", "conflicts", r.Conflicts)
	b.WriteString("<h2>Instances closed against time</h2>\n")
	writePlot(&b, r.runs)
	writeLegend(&b, r.runs)
	b.WriteString("<h2>By class and size</h2>\n")
	r.Table.writeHTML(&b)
	writeList(&b, "Notes", "notes", r.Notes)
	b.WriteString("</body>\n</html>\n")
	_, err := io.WriteString(w, b.String())
	return err
}

func writeLegend(b *strings.Builder, runs []*Run) {
	b.WriteString("<ul class=\"legend\">\n")
	for i, run := range runs {
		closed := 0
		for _, r := range run.results {
			count(&closed, r.closed)
		}
		text := fmt.Sprintf("%s: %d of %d closed", run.Label, closed, run.Len())
		if settings := run.settings(); len(settings) == 1 {
			text += ", with " + settings[0]
		}
		fmt.Fprintf(b, "<li><span class=\"run%d\"></span>%s</li>\n", i, escape.Markup(text))
	}
	b.WriteString("</ul>\n")
}

func writeList(b *strings.Builder, title, class string, items []string) {
	if len(items) == 0 {
		return
	}
	fmt.Fprintf(b, "<h2>%s</h2>\n<ul class=\"%s\">\n", title, class)
	for _, item := range items {
		fmt.Fprintf(b, "<li>%s</li>\n", escape.Markup(item))
	}
	b.WriteString("</ul>\n")
}

func (t Table) writeHTML(b *strings.Builder) {
	grid := t.escaped(escape.Markup)
	writeRow := func(attributes, tag string, cells []string) {
		b.WriteString("<tr" + attributes + ">")
		for c, cell := range cells {
			class := ""
			if t.Columns[c].Numeric {
				class = ` class="number"`
			}
			fmt.Fprintf(b, "<%s%s>%s</%s>", tag, class, cell, tag)
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("<div class=\"scroll\"><table>\n<thead>\n")
	writeRow("", "th", grid[0])
	b.WriteString("</thead>\n<tbody>\n")
	for r, row := range t.Rows {
		attributes := ""
		if row.Total {
			attributes = ` class="total"`
		}
		writeRow(attributes, "td", grid[r+1])
	}
	b.WriteString("</tbody>\n</table></div>\n")
}
