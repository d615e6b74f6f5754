package picture

import (
	"math"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

// The viewer looks down on the open corner of the container, opposite its origin.
const (
	azimuth   = 58 * math.Pi / 180 // from the first axis towards the second
	elevation = 26 * math.Pi / 180
)

type vector [3]float64

// solid is the view of three axes in parallel projection, with the last axis upright.
type solid struct {
	s         view.Solution
	container []int64
	step      [3]point // what one unit along each axis moves on the sheet
	scale     float64  // the length on the sheet of a unit that is seen full on
	origin    point
	extent    point
}

// solidBorder is the room around a container for the names of its sides.
const solidBorder = 2 * ruler

// solidScale returns the length on the sheet of a unit, if the container is to fill a room.
func solidScale(container []int64, room point) float64 {
	whole := newSolid(view.Solution{}, container, 1).extent.plus(point{-2 * solidBorder, -solidBorder})
	return min((room.x-2*solidBorder)/whole.x, (room.y-solidBorder)/whole.y)
}

func newSolid(s view.Solution, container []int64, scale float64) solid {
	v := solid{s: s, container: container, scale: scale}
	sin, cos := math.Sincos(azimuth)
	v.step = [3]point{{-sin, cos * math.Sin(elevation)}, {cos, sin * math.Sin(elevation)}, {0, -math.Cos(elevation)}}
	var edge [3]point
	for axis, side := range container {
		v.step[axis] = v.step[axis].times(scale)
		edge[axis] = v.step[axis].times(float64(side))
	}
	v.origin = point{solidBorder - edge[0].x, ruler/2 - edge[2].y}
	v.extent = point{edge[1].x - edge[0].x + 2*solidBorder, edge[0].y + edge[1].y - edge[2].y + solidBorder}
	return v
}

func (v solid) size() point { return v.extent }

func (v solid) project(at vector) point {
	p := v.origin
	for axis, x := range at {
		p = p.plus(v.step[axis].times(x))
	}
	return p
}

func toVector(at [3]int64) vector { return vector{float64(at[0]), float64(at[1]), float64(at[2])} }

// face returns the corners of the side of a block at this place on an axis, in order around it.
func (v solid) face(b block, axis int, at int64) [4]point {
	u, w := (axis+1)%3, (axis+2)%3
	var corners [4]point
	for i, pair := range [4][2]int64{{b.low[u], b.low[w]}, {b.high[u], b.low[w]}, {b.high[u], b.high[w]}, {b.low[u], b.high[w]}} {
		var corner [3]int64
		corner[axis], corner[u], corner[w] = at, pair[0], pair[1]
		corners[i] = v.project(toVector(corner))
	}
	return corners
}

func (v solid) draw(c canvas, at point, of view.Pattern) {
	v.origin = v.origin.plus(at)
	placements := of.Placements
	whole := block{high: [3]int64(v.container)}
	for axis, fill := range []string{"#f1f3f5", "#f7f8fa", "#e2e5e9"} {
		corners := v.face(whole, axis, 0)
		c.printf("<path d=\"%sZ\" fill=\"%s\" stroke=\"%s\"/>\n", path(corners[:]...), fill, faint)
	}
	boxes := make([]block, len(placements))
	for i, p := range placements {
		boxes[i] = blockAt(p.Position, p.Size)
		boxes[i].owner = i
	}
	c.printf("<g stroke=\"%s\" stroke-width=\"%s\">\n", ink, num(strokeFor(len(placements))))
	var parts []block
	backToFront(boxes, func(part block) { parts = append(parts, part) })
	if len(parts) > mostKept {
		parts = v.dropHidden(parts, at)
	}
	for _, part := range parts {
		v.paint(c, part, boxes[part.owner], placements[part.owner])
	}
	c.printf("</g>\n<g class=\"labels\" pointer-events=\"none\">\n")
	const mostLabelled = 1500 // each label is tested against every box
	for i := 0; i < len(boxes) && len(boxes) <= mostLabelled; i++ {
		v.label(c, boxes, i, placements[i])
	}
	c.printf("</g>\n")
	v.frame(c, whole)
	for _, piece := range of.Offcuts {
		v.offcut(c, piece)
	}
	drawCuts(c, v.s, of.Cuts, v.trace, v.extent.x, nil)
}

func blockAt(position, size []int64) block {
	b := block{low: [3]int64(position)}
	for axis, side := range size {
		b.high[axis] = position[axis] + side
	}
	return b
}

// offcut outlines the near faces of a leftover, over whatever stands before it.
func (v solid) offcut(c canvas, piece solver.Piece) {
	b, edges := blockAt(piece.Position, piece.Size), ""
	for axis, at := range b.high {
		corners := v.face(b, axis, at)
		edges += path(corners[:]...) + "Z"
	}
	c.printf("<path class=\"offcut\" d=\"%s\" %s fill-opacity=\"0.25\"><title>%s</title></path>\n",
		edges, offcutStyle, escape.Markup(describeOffcut(v.s, piece)))
}

// trace returns the line in which a cut meets the two near faces of its piece.
func (v solid) trace(cut solver.Cut) []point {
	b := blockAt(blade(v.s, cut))
	corners := v.face(b, cut.Axis, (b.low[cut.Axis]+b.high[cut.Axis])/2)
	return corners[1:]
}

// paint draws the faces of a part that belong to its box's surface, and only that box's own edges.
func (v solid) paint(c canvas, part, box block, p solver.Placement) {
	if part.high[0] != box.high[0] && part.high[1] != box.high[1] && part.high[2] != box.high[2] {
		return
	}
	c.printf("<g class=\"box\"><title>%s</title>", escape.Markup(describe(v.s, p)))
	edges := ""
	for axis, light := range []float64{0.8, 0.91, 1} {
		if part.high[axis] != box.high[axis] {
			continue
		}
		corners, fill := v.face(part, axis, part.high[axis]), colour(p.Box).hex(light)
		if part == box {
			c.printf("<path d=\"%sZ\" fill=\"%s\"/>", path(corners[:]...), fill)
			continue
		}
		// The stroke closes the hairline that would show between two parts.
		c.printf("<path d=\"%sZ\" fill=\"%[2]s\" stroke=\"%[2]s\"/>", path(corners[:]...), fill)
		u, w := (axis+1)%3, (axis+2)%3
		for i, own := range []bool{part.low[w] == box.low[w], part.high[u] == box.high[u], part.high[w] == box.high[w], part.low[u] == box.low[u]} {
			if own {
				edges += path(corners[i], corners[(i+1)%4])
			}
		}
	}
	if edges != "" {
		c.printf("<path d=\"%s\" fill=\"none\"/>", edges)
	}
	if part.high == box.high && v.s.Turned(p) { // on top, at the nearest corner
		c.turnMark(v.project(toVector(box.high)), v.step[0].times(-float64(p.Size[0])), v.step[1].times(-float64(p.Size[1])))
	}
	c.printf("</g>\n")
}

// frame draws the container's three near edges, and names its sides.
func (v solid) frame(c canvas, whole block) {
	far := toVector(whole.high)
	for axis := range far {
		from := far
		from[axis] = 0
		c.printf("<path d=\"%s\" stroke=\"%s\" stroke-opacity=\"0.6\" stroke-width=\"0.7\" stroke-dasharray=\"4 4\"/>\n",
			path(v.project(from), v.project(far)), faint)
	}
	for axis, beside := range [3]struct {
		middle vector
		offset point
	}{
		{vector{far[0] / 2, far[1], 0}, point{3, 14}},
		{vector{far[0], far[1] / 2, 0}, point{-8, 12}},
		{vector{far[0], 0, far[2] / 2}, point{-6, 0}},
	} {
		at := v.project(beside.middle).plus(beside.offset)
		c.text(at, rulerText, centred+faded+along(v.step[axis], at), side(v.s, v.container, axis))
	}
}

// label writes on the face of box i where the best label is in full view.
func (v solid) label(c canvas, boxes []block, i int, p solver.Placement) {
	name, sides := v.s.BoxName(p.Box, longestName), v.s.Size(p.Size)
	low, high := toVector(boxes[i].low), toVector(boxes[i].high)
	var best label
	var transform string
	// Text runs against the first axis or along the second, and its lines go down the face.
	for _, face := range []struct {
		normal, across, down int
		right, below         float64
	}{{2, 0, 1, -1, 1}, {1, 0, 2, -1, -1}, {0, 1, 2, 1, -1}, {2, 1, 0, 1, 1}, {1, 2, 0, 1, -1}} {
		centre := vector{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2}
		centre[face.normal] = high[face.normal]
		right, down := v.step[face.across].times(face.right/v.scale), v.step[face.down].times(face.below/v.scale)
		l := fitLabel(name, sides, float64(p.Size[face.across])*v.scale, float64(p.Size[face.down])*v.scale)
		l.merit *= math.Sqrt(math.Abs(right.x*down.y - right.y*down.x)) // a face seen aslant is harder to read
		if face.across == 2 {
			l.merit *= 0.75 // and so is upright text
		}
		if l.merit > best.merit && inView(boxes, i, centre, face.across, face.down, l.extent().times(1/v.scale)) {
			best, transform = l, ` transform="matrix(`+right.String()+" "+down.String()+" "+v.project(centre).String()+`)"`
		}
	}
	best.draw(c, point{}, transform)
}

// inView reports whether no other box hides any part of a rectangle on a face of box i.
func inView(boxes []block, i int, centre vector, across, down int, extent point) bool {
	sin, cos := math.Sincos(azimuth)
	toViewer := vector{cos, sin, math.Tan(elevation)}
	var reach vector
	reach[across], reach[down] = extent.x/2, extent.y/2
	for j, b := range boxes {
		// Move the rectangle towards the viewer: it meets b while it does so on every axis.
		enter, leave := 0.0, math.Inf(1)
		for axis, speed := range toViewer {
			enter = max(enter, (float64(b.low[axis])-reach[axis]-centre[axis])/speed)
			leave = min(leave, (float64(b.high[axis])+reach[axis]-centre[axis])/speed)
		}
		if j != i && enter < leave {
			return false
		}
	}
	return true
}
