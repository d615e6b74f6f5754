package picture

import (
	"fmt"
	"io"
	"math"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/internal/view/escape"
)

// MaxAxes is the most axes that a picture can show.
const MaxAxes = 3

// The measures of the sheet, in its own units: at full size, pixels.
const (
	sheetWidth  = 1000.0
	sheetMargin = 16.0
	innerWidth  = sheetWidth - 2*sheetMargin
	gutter      = 16.0 // between panels
	textSize    = 13.0
	lineHeight  = 19.0
	ink         = "#1f2937"
	faint       = "#556070"
)

// SVG writes one sheet with the status, every bin, and a key to the boxes.
func SVG(w io.Writer, s view.Solution) error {
	if err := check(s); err != nil {
		return err
	}
	var body canvas
	y := heading(&body, s)
	for _, row := range layOut(s) {
		body.printf("<g transform=\"translate(0 %s)\">\n%s</g>\n", num(y), row.markup)
		y += row.height
	}
	y = legend(&body, s, y) + sheetMargin
	_, err := fmt.Fprintf(w, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n%s<title>%s</title>\n"+
		"<style>@media print{:root{width:100%%;height:100%%}}</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
		openSVG(y), escape.Markup(title(s)), body.String())
	return err
}

func check(s view.Solution) error {
	if axes := s.Instance.Axes(); axes > MaxAxes {
		return fmt.Errorf("a picture can show up to %d axes, and the instance has %d", MaxAxes, axes)
	}
	return nil
}

func openSVG(height float64) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" `+
		`preserveAspectRatio="xMidYMin" font-family="Helvetica, Arial, sans-serif" fill="%[3]s" stroke-linejoin="round">`+"\n",
		num(sheetWidth), num(math.Ceil(height)), ink)
}

func title(s view.Solution) string {
	if s.Instance.Name == "" {
		return "Packing"
	}
	return s.Title()
}

// heading writes the name, the status and the rules, and returns the y below them.
func heading(c *canvas, s view.Solution) float64 {
	y := sheetMargin
	write := func(text string, size float64, attributes string) {
		for _, line := range wrap(text, size*boldWider, innerWidth) {
			c.text(point{sheetMargin, y + size}, size, attributes, line)
			y += size * lineHeight / textSize
		}
	}
	const large = 16
	write(clip(title(s), large, innerWidth/2)+" — "+s.Headline(), large, bold)
	write(s.Setting(), textSize, faded)
	for _, line := range s.Why() {
		write(line, textSize, "")
	}
	return y + gutter/2
}

// legend lists each box with its colour, size and copies, and returns the y below it.
func legend(c *canvas, s view.Solution, top float64) float64 {
	const most, size, swatch, indent = 400, 12.0, 11.0, 17.0
	placed := make([]int, len(s.Instance.Boxes))
	for _, p := range s.Result.Placements {
		placed[p.Box]++
	}
	entries, widest := make([]string, min(len(placed), most)), 1.0
	for k := range entries {
		b := s.Instance.Boxes[k]
		count := view.Count(b.Copies(), "piece")
		if s.Packed() && placed[k] < b.Copies() {
			count = fmt.Sprintf("%d packed, %d left out", placed[k], b.Copies()-placed[k])
		}
		entries[k] = fmt.Sprintf("%s: %s, %s", clip(s.BoxName(k), size, innerWidth/4), s.Lengths(b.Size, " × "), count)
		widest = max(widest, indent+textWidth(entries[k], size)+gutter)
	}
	columns := max(int(innerWidth/widest), 1)
	for k, entry := range entries {
		at := point{sheetMargin + float64(k%columns)*innerWidth/float64(columns), top + float64(k/columns)*lineHeight}
		c.rect(rect{at.x, at.y + 2, swatch, swatch}, fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="0.6"`, colour(k).hex(1), ink))
		c.text(point{at.x + indent, at.y + size}, size, "", entry)
	}
	bottom := top + float64((len(entries)+columns-1)/columns)*lineHeight
	if more := len(placed) - len(entries); more > 0 {
		c.text(point{sheetMargin, bottom + size}, size, faded, fmt.Sprintf("and %d more", more))
		bottom += lineHeight
	}
	return bottom
}
