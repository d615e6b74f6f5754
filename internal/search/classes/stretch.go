package classes

import "github.com/opp/opp/internal/core/model"

// If every row through a box that the fixed overlaps still allow leaves some of the side free,
// the box may grow by that much and the scale stays conservative. Boxes stretch one after
// another, each against the widths as already stretched; all at once would be unsound.

// stretch records one box's growth, so that it can be explained and undone.
type stretch struct {
	drawn, scale, axis, vertex int
	by                         int64
	from, to                   int // its premises
}

// rowWalk is the scratch space for finding the heaviest row through a box.
type rowWalk[S set] struct {
	overlap  []S
	length   []int64 // the true widths, which decide whether a row fits
	width    []int64 // the scaled widths, which it is weighed by
	side     int64
	heaviest int64
	best     S
	cut      []S // by box: the overlaps that kept others out of its rows
	steps    int
}

// rowSteps caps the search for one row. A box whose search is cut short does not stretch.
const rowSteps = 150

func (s *search[S]) stretchStale(k int) {
	c := &s.volume.scales[k]
	for i := range c.axes {
		for vs := c.axes[i].stale; some(vs); vs = rest(vs) {
			if v := first(vs); c.turning[v] == nil {
				s.stretchBox(k, i, v)
			}
		}
		c.axes[i].stale = minus(c.axes[i].stale, s.everyone)
	}
}

func (s *search[S]) stretchBox(k, i, v int) {
	r, c := &s.volume, &s.volume.scales[k]
	x, w := &c.axes[i], &r.row
	clear(w.cut)
	w.overlap, w.length, w.width = s.axes[i].overlap, s.leastSides[i], x.width
	w.side, w.heaviest, w.steps = x.side, -1, rowSteps
	var none S
	w.extend(v, none, without(s.everyone, v), s.in.Container[i], 0)
	s.ticks += int64(60 + len(w.cut) + (rowSteps-w.steps)*(15+len(w.cut)))

	for us := x.witness[v]; some(us); us = rest(us) {
		x.usedBy[first(us)] = without(x.usedBy[first(us)], v)
	}
	x.witness[v] = w.best
	for us := w.best; some(us); us = rest(us) {
		x.usedBy[first(us)] = with(x.usedBy[first(us)], v)
	}
	if w.steps <= 0 || w.heaviest >= x.side {
		return
	}
	st := stretch{drawn: s.drawn, scale: k, axis: i, vertex: v, by: x.side - w.heaviest, from: len(r.premises)}
	for a, cut := range w.cut {
		for ; some(cut); cut = rest(cut) {
			r.premises = append(r.premises, s.axes[i].overlapLit(a, first(cut)))
		}
	}
	st.to = len(r.premises)
	r.stretches = append(r.stretches, st)
	c.total += st.by * c.section(v, i)
	x.width[v] += st.by
}

// extend adds v to a row that has the given room left, and tries the candidates after it.
func (w *rowWalk[S]) extend(v int, row, candidates S, room, weight int64) {
	row, room, weight = with(row, v), room-w.length[v], weight+w.width[v]
	if w.steps--; weight > w.heaviest {
		w.heaviest, w.best = weight, row
	}
	reach := weight
	for us := candidates; some(us); us = rest(us) {
		switch u := first(us); {
		case w.length[u] > room || w.width[u] == 0:
			candidates = without(candidates, u)
		case has(w.overlap[v], u):
			candidates, w.cut[v] = without(candidates, u), with(w.cut[v], u)
		default:
			reach += w.width[u]
		}
	}
	for some(candidates) && reach > w.heaviest && w.heaviest < w.side && w.steps > 0 {
		u := first(candidates)
		candidates, reach = rest(candidates), reach-w.width[u]
		w.extend(u, row, candidates, room, weight)
	}
}

// undo takes back the stretches that relied on more than keep literals of the trail.
func (r *volumeRule[S]) undo(keep int) {
	for last := len(r.stretches) - 1; last >= 0 && r.stretches[last].drawn > keep; last-- {
		st := r.stretches[last]
		c := &r.scales[st.scale]
		x := &c.axes[st.axis]
		x.width[st.vertex] -= st.by
		c.total -= st.by * c.section(st.vertex, st.axis)
		x.stale = with(or(x.stale, x.usedBy[st.vertex]), st.vertex)
		r.stretches, r.premises = r.stretches[:last], r.premises[:st.from]
	}
}

// leastSidesOf returns, by axis and vertex, the shortest side over all turns.
func leastSidesOf(in model.Instance, boxOf []int) [][]int64 {
	sides := make([][]int64, len(in.Container))
	for i := range sides {
		sides[i] = make([]int64, len(boxOf))
		for v, box := range boxOf {
			sides[i][v] = model.Least(in.Boxes[box], i)
		}
	}
	return sides
}
