package bins

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/relax/lp"
)

// packedPatterns returns the different contents that the best packing's containers have.
func (o *optimizer) packedPatterns() []pattern {
	now := o.board.Now()
	all := make([]pattern, now.Objective.Int64())
	for _, p := range now.Packing {
		all[p.Bin] = pattern{all[p.Bin].set.Add(p.Box, 1), append(all[p.Bin].packing, p)}
	}
	var different []pattern
	seen := map[string]bool{}
	for _, p := range all {
		if key := string(p.set.AppendKey(nil)); !seen[key] {
			seen[key], different = true, append(different, p)
		}
	}
	return different
}

// stamper builds a packing by repeating patterns.
type stamper struct {
	left    []int // by box
	packing []model.Placement
	bins    int
}

func (o *optimizer) newStamper() *stamper {
	s := &stamper{}
	for _, b := range o.in.Boxes {
		s.left = append(s.left, b.Count)
	}
	return s
}

// stamp fills up to so many containers with a pattern, leaving out the copies that have run out.
func (s *stamper) stamp(pattern []model.Placement, times int) {
	for ; times > 0; times, s.bins = times-1, s.bins+1 {
		before := len(s.packing)
		for _, p := range pattern {
			if s.left[p.Box] > 0 {
				s.left[p.Box]--
				p.Bin = s.bins
				s.packing = append(s.packing, p)
			}
		}
		if len(s.packing) == before {
			return
		}
	}
}

// round turns the program's solution into a packing: each pattern as often as it is wholly taken,
// and the rest greedily. Where boxes have many copies, that is within a few containers of the bound.
func (o *optimizer) round(m *work.Meter, program *lp.Cover, patterns []pattern) {
	s := o.newStamper()
	program.Levels(func(column int, level float64) { s.stamp(patterns[column].packing, int(level+0.01)) })
	if !m.On(work.Guillotine) || !m.Spend(int64(50*len(s.packing))) {
		return
	}
	rest := model.Subset(o.in, s.left)
	for _, p := range rest.Lift(pack.Guillotine(m, rest.Instance, model.LargestFirst(rest.Instance), pack.Roomy, model.Copies(o.in))) {
		p.Bin += s.bins
		s.packing = append(s.packing, p)
	}
	if len(s.packing) == model.Copies(o.in) {
		o.offer(s.packing, byColumns)
	}
}

// repeatPallet fills every container alike, where there is one kind of box.
func (o *optimizer) repeatPallet(m *work.Meter) {
	pack.Pallet(m, o.in, pack.Goal{Better: func(pallet []model.Placement) {
		s := o.newStamper()
		s.stamp(pallet, s.left[0])
		m.Spend(int64(50 * len(s.packing)))
		o.offer(s.packing, fit.ByPacker)
	}})
}
