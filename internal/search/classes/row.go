package classes

// Branch and bound for the heaviest row: a stable set that fits the side. Stretching and the bar
// relaxation ask for its weight, and the volume test for the literals that keep it so light.

import "math/bits"

// rowWalk enumerates the rows of one axis.
type rowWalk[S set] struct {
	blocked []S     // by box: those that may not share a row with it
	length  []int64 // the true widths, which decide whether a row fits
	width   []int64 // the scaled widths, which it is weighed by

	heaviest int64 // only rows that outweigh this are of interest
	enough   int64 // a row of this weight ends the walk
	best     S
	// steps is how many more boxes the walk may look at. Once it is negative the walk has been
	// cut short, and there may be heavier rows than the one that it found.
	steps int

	cited []S // by box: the blocked pairs that the open explanation has as premises
}

// stepCost is the work of looking at one box.
const stepCost = 4

// fitting returns the candidates that fit the room, and their weight together.
func (w *rowWalk[S]) fitting(candidates S, room int64) (fit S, weight int64) {
	length, width := w.length, w.width
	for k := 0; k < len(candidates); k++ {
		var kept uint64
		for us := candidates[k]; us != 0; us &= us - 1 {
			if u := k<<6 + bits.TrailingZeros64(us); length[u] <= room {
				kept, weight = kept|us&-us, weight+width[u]
			}
		}
		fit[k] = kept
	}
	w.steps -= 2 + count(candidates)
	return fit, weight
}

// extend finds the heaviest way to add candidates to a row with the given room and weight.
func (w *rowWalk[S]) extend(row, candidates S, room, weight int64) {
	if weight > w.heaviest {
		w.heaviest, w.best = weight, row
	}
	candidates, reach := w.fitting(candidates, room)
	for some(candidates) && weight+reach > w.heaviest && w.heaviest < w.enough && w.steps >= 0 {
		u := first(candidates)
		candidates, reach = rest(candidates), reach-w.width[u]
		w.extend(with(row, u), minus(candidates, w.blocked[u]), room-w.length[u], weight+w.width[u])
	}
}

// blame adds premises to the open explanation, so that no row on the axis outweighs w.heaviest
// if it holds the given row and otherwise only candidates. It is the greedy hitting set: a heavy
// row that no premise blocks yet gets the oldest literal that does. It reports false if it meets
// a heavy row that nothing blocks, or is cut short.
func (s *search[S]) blame(axis int, bar bool, row, candidates S, room, weight int64) bool {
	w := &s.row
	if weight > w.heaviest {
		return s.blockRow(axis, bar, row)
	}
	candidates, reach := w.fitting(candidates, room)
	for some(candidates) && weight+reach > w.heaviest {
		u := first(candidates)
		candidates, reach = rest(candidates), reach-w.width[u]
		if some(and(w.cited[u], row)) {
			continue
		}
		if w.steps < 0 || !s.blame(axis, bar, with(row, u), minus(candidates, w.cited[u]), room-w.length[u], weight+w.width[u]) {
			return false
		}
	}
	return true
}

// blockRow cites the oldest literal that blocks a pair of the row, unless one is cited already.
func (s *search[S]) blockRow(axis int, bar bool, row S) bool {
	w, oldest := &s.row, noLit
	for as := row; some(as); as = rest(as) {
		a := first(as)
		if some(and(w.cited[a], row)) {
			return true
		}
		for bs := and(w.blocked[a], as); some(bs); bs = rest(bs) {
			w.steps -= len(s.axes)
			oldest = s.older(oldest, s.blocker(axis, bar, a, first(bs)))
		}
	}
	if oldest == noLit {
		return false
	}
	m := s.meaning[oldest.variable()]
	w.cited[m.a], w.cited[m.b] = with(w.cited[m.a], int(m.b)), with(w.cited[m.b], int(m.a))
	s.because(oldest)
	return true
}

// blocker returns the oldest true literal that keeps a and b out of one row on the axis: that
// they overlap on it or, for a bar, that they lie apart on another.
func (s *search[S]) blocker(axis int, bar bool, a, b int) lit {
	oldest := s.older(noLit, s.axes[axis].overlapLit(a, b))
	for i := 0; bar && i < len(s.axes); i++ {
		if i != axis {
			oldest = s.older(oldest, s.axes[i].apartLit(a, b))
		}
	}
	return oldest
}

// older returns l if it is true and from a lower level than known, which is true or noLit.
func (c *core) older(known, l lit) lit {
	if c.value[l] > 0 && (known == noLit || c.level[l.variable()] < c.level[known.variable()]) {
		return l
	}
	return known
}

// blameAll cites every blocked pair among the boxes, for want of a shorter explanation.
func (s *search[S]) blameAll(axis int, bar bool, boxes S) {
	w := &s.row
	for ; some(boxes); boxes = rest(boxes) {
		a := first(boxes)
		for bs := minus(and(w.blocked[a], boxes), w.cited[a]); some(bs); bs = rest(bs) {
			s.ticks += 10
			s.because(s.blocker(axis, bar, a, first(bs)))
		}
	}
}
