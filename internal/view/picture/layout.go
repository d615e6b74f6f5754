package picture

import (
	"fmt"
	"slices"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/solver"
)

// panel is one drawing of a container.
type panel struct {
	caption    string
	placements []solver.Placement
}

// projection draws the panels of one solution, all to one scale.
type projection interface {
	// size returns the room that a panel takes, below its caption.
	size() point
	draw(c *canvas, at point, placements []solver.Placement)
}

// row is a line of panels across the sheet. A printed page may end between two rows.
type row struct {
	markup string
	height float64
}

func layOut(s view.Solution) []row {
	if s.Instance.Problem == solver.Strip && len(s.Result.Placements) == 0 {
		return nil // it has no length to draw
	}
	all := panels(s)
	v, columns := arrange(s, len(all))
	size, pitch := v.size(), (innerWidth+gutter)/float64(columns)
	var rows []row
	for line := range slices.Chunk(all, columns) {
		var c canvas
		for i, p := range line {
			at := point{sheetMargin + float64(i)*pitch, 0}
			c.printf("<g class=\"panel\">\n")
			c.text(at.plus(point{0, textSize}), min(textSize, (pitch-gutter)/textWidth(p.caption, boldWider)), bold, p.caption)
			v.draw(&c, at.plus(point{0, lineHeight + 2}), p.placements)
			c.printf("</g>\n")
		}
		rows = append(rows, row{c.String(), lineHeight + size.y + gutter*3/4})
	}
	return rows
}

// panels returns one panel for each bin. A lone 3D load, whose outer boxes hide the others,
// is also shown at three stages of loading.
func panels(s view.Solution) []panel {
	const stages, mostStaged = 4, 2000
	bins := s.Bins()
	if len(bins) == 0 {
		return []panel{{caption: "The empty container"}}
	}
	var all []panel
	if n := len(bins[0].Placements); len(bins) == 1 && s.Instance.Axes() == 3 && stages <= n && n <= mostStaged {
		for stage := 1; stage < stages; stage++ {
			loaded := (n*stage + stages/2) / stages
			all = append(all, panel{fmt.Sprintf("Step %d: %d of %d boxes, bottom first", stage, loaded, n), bins[0].Placements[:loaded]})
		}
	}
	for i, bin := range bins {
		all = append(all, panel{s.Caption(i, bin), bin.Placements})
	}
	return all
}

// arrange returns the fewest columns, and so the largest panels, with which n panels fill no
// more than a printed page. Past that it keeps the panels legible and lets the sheet grow.
func arrange(s view.Solution, n int) (projection, int) {
	const page, tallest, narrowest, leastArea = 1150.0, 620.0, 180.0, 50_000.0
	var best projection
	for columns := 1; ; columns++ {
		room := point{(innerWidth+gutter)/float64(columns) - gutter, tallest}
		var v projection = newFlat(s, room)
		if s.Instance.Axes() == 3 {
			v = newSolid(s, room)
		}
		size := v.size()
		if best != nil && (room.x < narrowest || (size.x*size.y < leastArea && size.x < best.size().x)) {
			return best, columns - 1
		}
		best = v
		rows := float64((n + columns - 1) / columns)
		// A few panels go side by side even so, to make a picture that is wide rather than tall.
		if columns >= n || (rows*(size.y+lineHeight+gutter) <= page && (columns > 1 || size.y < tallest/2)) {
			return v, columns
		}
	}
}

// describe returns the tooltip of a box.
func describe(s view.Solution, p solver.Placement) string {
	text := fmt.Sprintf("%s: %s at %s", s.BoxName(p.Box), s.Lengths(p.Size, " × "), s.Lengths(p.Position, ", "))
	if s.Turned(p) {
		text += " (turned)"
	}
	return text
}

// side returns the text beside one side of the container.
func side(s view.Solution, container []int64, axis int) string {
	const longest = 30
	return view.Shorten(s.AxisName(axis), longest) + " " + s.Length(container[axis])
}
