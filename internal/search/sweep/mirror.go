package sweep

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// leastSlack is the least empty area for which the first mirror rule is the better one.
const leastSlack = 4

// mirror breaks the symmetry of a packing and its mirror image, by one of two rules. Either holds
// of one of the two, and goes on holding as boxes are pushed left.
//
// The left half of the container has at most half of the empty area. That halves the waste that
// the widest part of the search may spend, and saves far more than half of it. Presolve can stretch
// the orientations of a box to different areas. The smallest give the most empty area, so the
// allowance holds for all; but the boxes started and the profile then do not tell how much of it
// is spent, which is why the credit that is left is part of the memo's key.
//
// Where there is next to no empty area, a copy of the anchor, the largest box, lies in the left half.
type mirror struct {
	half      int64 // the columns before this are watched
	allowance int64 // and may have this much empty area, on the grid of the waste bound

	anchor   int
	deadline int64 // a copy of the anchor starts by this x
}

func (s *sweeper) breakMirror() {
	if !s.meter.On(work.Symmetry) {
		return
	}
	if slack := s.waste.room(s.width, s.height) - s.waste.remaining; slack >= leastSlack {
		s.mirror.half, s.mirror.allowance = s.width/2, slack/2
		return
	}
	s.mirror.anchor = s.options[0].Box
	s.mirror.deadline = (s.width - model.Least(s.in.Boxes[s.mirror.anchor], s.along)) / 2
}

// watchedWaste returns the watched part of an empty rectangle's area, rounded down.
func (s *sweeper) watchedWaste(from, to, height int64) int64 {
	return s.waste.empty(max(min(to, s.mirror.half)-from, 0), height)
}

// missesDeadline reports whether it is too late for the first copy of the anchor.
func (s *sweeper) missesDeadline(x int64) bool {
	r := &s.mirror
	return x > r.deadline && s.meter.Record(work.Symmetry, s.left[r.anchor] == s.in.Boxes[r.anchor].Count)
}
