package picture

import (
	"fmt"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

const (
	ruler     = 20.0 // the room for a side's name and length
	rulerText = 11.0
	thinnest  = 40.0 // a container is drawn no thinner, even if that is out of scale
)

// flat is the view of one or two axes, with the origin at the lower left.
type flat struct {
	s         view.Solution
	container []int64
	across    int // the axis that runs to the right
	frame     rect
	stretched bool
}

// acrossOf lays a long strip down.
func acrossOf(s view.Solution, container []int64) int {
	if s.Instance.Problem == solver.Strip && len(container) == 2 && container[1] > container[0] {
		return 1
	}
	return 0
}

// flatScale returns the length on the sheet of a unit, if the container is to fill a room.
func flatScale(s view.Solution, container []int64, room point) float64 {
	if len(container) == 1 {
		return room.x / float64(container[0])
	}
	across := acrossOf(s, container)
	return min((room.x-ruler)/float64(container[across]), (room.y-ruler)/float64(container[1-across]))
}

func newFlat(s view.Solution, container []int64, scale float64) flat {
	f := flat{s: s, container: container, across: acrossOf(s, container)}
	exact := point{float64(container[f.across]) * scale, thinnest}
	if len(container) == 2 {
		f.frame.x, exact.y = ruler, float64(container[1-f.across])*scale
	}
	f.frame.width, f.frame.height = max(exact.x, thinnest), max(exact.y, thinnest)
	f.stretched = min(exact.x, exact.y) < thinnest
	return f
}

func (f flat) size() point { return point{f.frame.x + f.frame.width, f.frame.height + ruler} }

func (f flat) draw(c canvas, at point, p view.Pattern) {
	f.frame.x, f.frame.y = f.frame.x+at.x, at.y
	c.rect(f.frame, fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="1.2"`, wasteFill, ink))
	for _, piece := range p.Offcuts {
		c.titledRect("offcut", f.place(piece.Position, piece.Size), offcutStyle, describeOffcut(f.s, piece))
	}
	c.printf("<g stroke=\"%s\" stroke-width=\"%s\">\n", ink, num(strokeFor(len(p.Placements))))
	for _, placed := range p.Placements {
		r := f.place(placed.Position, placed.Size)
		c.titledRect("box", r, `fill="`+colour(placed.Box).hex(1)+`"`, describe(f.s, placed))
		if f.s.Turned(placed) {
			c.turnMark(point{r.x + r.width, r.y}, point{-r.width, 0}, point{0, r.height})
		}
	}
	c.printf("</g>\n<g class=\"labels\" pointer-events=\"none\">\n")
	l := labeller{canvas: c}
	if len(p.Cuts) > 0 {
		l.clearance = 16
	}
	for _, placed := range p.Placements {
		l.write(f.place(placed.Position, placed.Size), f.s.BoxName(placed.Box, longestName), f.s.Size(placed.Size), "")
	}
	for _, piece := range p.Offcuts {
		l.write(f.place(piece.Position, piece.Size), "offcut", f.s.Size(piece.Size), ` fill="`+offcutInk+`"`)
	}
	c.printf("</g>\n")
	drawCuts(c, f.s, p.Cuts, f.trace, f.frame.width, l.taken)
	f.rulers(c, at)
}

func (f flat) rulers(c canvas, at point) {
	frame, text := f.frame, side(f.s, f.container, f.across)
	if f.stretched {
		text += " (not to scale)"
	}
	middle := max(frame.x+frame.width/2, at.x+textWidth(text, rulerText)/2)
	c.text(point{middle, frame.y + frame.height + ruler - 3}, rulerText, centred+faded, text)
	if len(f.container) == 2 {
		beside, text := point{frame.x - 9, frame.y + frame.height/2}, side(f.s, f.container, 1-f.across)
		size := min(rulerText, max((frame.height+rulerText)/textWidth(text, 1), smallestText))
		c.text(beside, size, centred+faded+along(point{0, -1}, beside), text)
	}
}

func (f flat) place(position, size []int64) rect {
	share := func(length int64, axis int) float64 { return float64(length) / float64(f.container[axis]) }
	r := f.frame
	r.x += share(position[f.across], f.across) * r.width
	r.width *= share(size[f.across], f.across)
	if up := 1 - f.across; len(f.container) == 2 {
		r.y += (1 - share(position[up]+size[up], up)) * r.height
		r.height *= share(size[up], up)
	}
	return r
}

// trace returns the line along the middle of a cut.
func (f flat) trace(cut solver.Cut) []point {
	r := f.place(blade(f.s, cut))
	if middle := r.centre(); cut.Axis == f.across {
		return []point{{middle.x, r.y + r.height}, {middle.x, r.y}}
	}
	return []point{{r.x, r.centre().y}, {r.x + r.width, r.centre().y}}
}

// labeller writes the labels of one container, and keeps the room that each takes.
type labeller struct {
	canvas
	// clearance is left free at either end of a line, for the numbers of cuts, up to an eighth of the box.
	clearance float64
	taken     []rect
}

// write writes level text, unless upright text is clearly better.
func (w *labeller) write(r rect, name, sides, attributes string) {
	const clearly = 0.15
	fit := func(width, height float64) label {
		return fitLabel(name, sides, width-2*min(w.clearance, width/8), height)
	}
	l := fit(r.width, r.height)
	extent := l.extent()
	if upright := fit(r.height, r.width); upright.merit > l.merit+clearly {
		l, extent = upright, point{upright.extent().y, upright.extent().x}
		attributes += along(point{0, -1}, r.centre())
	}
	if l.merit > 0 {
		l.draw(w.canvas, r.centre(), attributes)
		w.taken = append(w.taken, around(r.centre(), extent))
	}
}

// titledRect draws a rectangle with a tooltip.
func (c canvas) titledRect(class string, r rect, attributes, title string) {
	c.printf("<rect class=\"%s\" %s %s><title>%s</title></rect>\n", class, r, attributes, escape.Markup(title))
}
