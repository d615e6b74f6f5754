package sweep

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// mirror tells a packing from its mirror image, by one of two rules. Either holds of one of the
// two, and goes on holding as boxes are pushed left.
//
// The left half of the container has at most half of the empty area. That halves the waste that
// the widest part of the search may spend, and saves far more than half of it.
//
// Where there is next to no empty area, a copy of the anchor, the largest box, lies in the left half.
type mirror struct {
	half      int64 // the columns before this are watched
	allowance int64 // and may have this much empty area, on the grid of the waste bound

	anchor   int
	deadline int64 // a copy of the anchor starts by this x
}

func (s *sweeper) breakMirror() {
	if !s.meter.On(work.Symmetry) || len(s.options) == 0 {
		return
	}
	// A state fixes the area left empty before it, as the memo needs, only if turns keep their area.
	keepsArea := !slices.ContainsFunc(s.in.Boxes, func(b model.Box) bool {
		return slices.ContainsFunc(b.Turns[1:], func(size []int64) bool { return model.Volume(size).Cmp(model.Volume(b.Turns[0])) != 0 })
	})
	const leastSlack = 4
	if slack := s.waste.room(s.width, s.height) - s.waste.remaining; slack >= leastSlack && keepsArea {
		s.mirror.half, s.mirror.allowance = s.width/2, slack/2
		return
	}
	s.mirror.anchor = s.options[0].Box
	s.mirror.deadline = (s.width - model.Least(s.in.Boxes[s.mirror.anchor], s.along)) / 2
}

// watchedWaste returns the watched part of an empty rectangle's area, rounded down.
func (s *sweeper) watchedWaste(from, to, height int64) int64 {
	width := max(min(to, s.mirror.half)-from, 0)
	return (width >> (s.waste.widthShift & 63)) * (height >> (s.waste.heightShift & 63))
}

func (s *sweeper) breaksMirrorRule(c column) bool {
	r := &s.mirror
	return c.wasted > r.allowance || c.x > r.deadline && s.left[r.anchor] == s.in.Boxes[r.anchor].Count
}
