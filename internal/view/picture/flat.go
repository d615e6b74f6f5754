package picture

import (
	"fmt"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

const (
	ruler     = 18.0 // the room for a side's name and length
	rulerText = 11.0
	thinnest  = 40.0 // a container is drawn no thinner, even if that is out of scale
)

// flat is the view of one or two axes, with the origin at the lower left.
type flat struct {
	s         view.Solution
	container []int64
	across    int // the axis that runs to the right
	extent    point
	stretched bool
}

func newFlat(s view.Solution, room point) flat {
	f := flat{s: s, container: s.Container(), extent: point{room.x, thinnest}}
	if len(f.container) == 1 {
		return f
	}
	if s.Instance.Problem == solver.Strip && f.container[1] > f.container[0] {
		f.across = 1 // a long strip lies down
	}
	sides := point{float64(f.container[f.across]), float64(f.container[1-f.across])}
	exact := sides.times(min((room.x-ruler)/sides.x, (room.y-ruler)/sides.y))
	f.extent = point{max(exact.x, thinnest), max(exact.y, thinnest)}
	f.stretched = f.extent != exact
	return f
}

func (f flat) size() point { return f.extent.plus(point{f.indent(), ruler}) }

func (f flat) indent() float64 { return ruler * float64(len(f.container)-1) }

func (f flat) draw(c *canvas, at point, placements []solver.Placement) {
	frame := rect{at.x + f.indent(), at.y, f.extent.x, f.extent.y}
	c.rect(frame, fmt.Sprintf(`fill="#eceef1" stroke="%s" stroke-width="1.2"`, ink))
	c.printf("<g stroke=\"%s\" stroke-width=\"%s\">\n", ink, num(strokeFor(len(placements))))
	var labels canvas
	for _, p := range placements {
		r := f.place(frame, p)
		c.printf("<rect class=\"box\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" fill=\"%s\"><title>%s</title></rect>\n",
			num(r.x), num(r.y), num(r.width), num(r.height), colour(p.Box).hex(1), escape.Markup(describe(f.s, p)))
		f.label(&labels, r, p)
	}
	c.printf("</g>\n<g class=\"labels\" pointer-events=\"none\">\n%s</g>\n", labels.String())

	text := side(f.s, f.container, f.across)
	if f.stretched {
		text += " (not to scale)"
	}
	middle := max(frame.x+frame.width/2, at.x+textWidth(text, rulerText)/2)
	c.text(point{middle, frame.y + frame.height + ruler - 4}, rulerText, centred+faded, text)
	if len(f.container) == 2 {
		beside, text := point{frame.x - 6, frame.y + frame.height/2}, side(f.s, f.container, 1-f.across)
		size := min(rulerText, max((frame.height+rulerText)/textWidth(text, 1), smallestText))
		c.text(beside, size, centred+faded+along(point{0, -1}, beside), text)
	}
}

func (f flat) place(frame rect, p solver.Placement) rect {
	share := func(length int64, axis int) float64 { return float64(length) / float64(f.container[axis]) }
	r := frame
	r.x += share(p.Position[f.across], f.across) * frame.width
	r.width *= share(p.Size[f.across], f.across)
	if up := 1 - f.across; len(f.container) == 2 {
		r.y += (1 - share(p.Position[up]+p.Size[up], up)) * frame.height
		r.height *= share(p.Size[up], up)
	}
	return r
}

// label writes level text, unless upright text is clearly better.
func (f flat) label(c *canvas, r rect, p solver.Placement) {
	const clearly = 0.15
	name, sides := f.s.BoxName(p.Box), f.s.Lengths(p.Size, " × ")
	centre := point{r.x + r.width/2, r.y + r.height/2}
	level, upright := fitLabel(name, sides, r.width, r.height), fitLabel(name, sides, r.height, r.width)
	if upright.merit > level.merit+clearly {
		upright.draw(c, centre, along(point{0, -1}, centre))
	} else {
		level.draw(c, centre, "")
	}
}
