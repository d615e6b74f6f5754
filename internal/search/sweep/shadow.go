package sweep

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// shadow is a second sweep that follows the first with the large boxes only. If those cannot be
// scheduled from a column on, no choice among the small ones helps; and one answer, remembered,
// serves all the ways in which the small ones may have been used so far.
type shadow struct {
	*sweeper
	columns []column // by number of large boxes started
	alive   memo     // the states that have a schedule
}

// smallShare is the part of a box's fair share of the container below which it is small.
const smallShare = 0.5

// newShadow returns nil unless many of the boxes are small.
func newShadow(s *sweeper) *shadow {
	counts, small := make([]int, len(s.in.Boxes)), 0
	for k, share := range model.Shares(s.in) {
		if counts[k] = s.in.Boxes[k].Count; share*float64(s.copies) < smallShare {
			counts[k], small = 0, small+counts[k]
		}
	}
	if 4*small < s.copies || s.copies-small < 4 || !s.meter.On(work.Shadow) {
		return nil
	}
	// Both list their options largest first, so the large ones correspond, the anchor among them.
	h := &shadow{sweeper: newSweeper(s.meter, model.Subset(s.in, counts).Instance, s.along)}
	h.mirror.anchor, h.mirror.deadline = h.options[0].Box, s.mirror.deadline
	h.columns = []column{{free: s.height}}
	h.alive.prepare(h.in)
	h.alive.started = h.memo.started
	return h
}

// at returns the shadow's column at an x at or after its last start.
func (h *shadow) at(x int64) column {
	c := h.columns[len(h.starts)]
	for c.x = x; len(c.profile) > 0 && c.profile[0].end <= x; c.profile = c.profile[1:] {
		c.free += c.profile[0].height
	}
	return c
}

// follow starts the k-th option of the full sweep, if it is a large box.
func (h *shadow) follow(k int, x int64) {
	if h != nil && k < len(h.options) {
		h.columns = append(h.columns[:len(h.starts)+1], h.push(h.at(x), &h.options[k]))
	}
}

// retreat takes back follow.
func (h *shadow) retreat(k int) {
	if h != nil && k < len(h.options) {
		h.pop()
	}
}

// closesColumn reports whether the full sweep may skip the rest of a column on reaching its k-th
// option. From the first small one on, no large box starts before x+1.
func (h *shadow) closesColumn(k, from int, x int64) bool {
	return h != nil && k == len(h.options) && from < k && h.isBarren(x+1)
}

// isBarren reports whether the large boxes have no schedule from x on.
func (h *shadow) isBarren(x int64) bool {
	if h == nil || len(h.starts) == h.copies {
		return false
	}
	if x >= h.width {
		return true
	}
	c := h.at(x)
	if h.meter.Spend(40); h.alive.holds(c) {
		return false
	}
	if h.meter.Record(work.Shadow, h.memo.holds(c) || !h.arrive(&c) || h.remembered(probe, c) == barren) {
		return true
	}
	h.alive.record(c)
	return false
}
