package fit

import (
	"sync"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/relax/bars"
	"github.com/opp/opp/internal/search/classes"
	"github.com/opp/opp/internal/search/perfect"
	"github.com/opp/opp/internal/search/sweep"
	"github.com/opp/opp/internal/search/timetable"
)

// schedule is the methods that race on one instance, and the first answer.
type schedule struct {
	meter *work.Meter
	in    model.Instance
	opt   Options
	tasks []work.Task

	once   sync.Once
	answer model.Answer
}

// add enters a method with its share of the cores, to start once the others have had some work.
func (s *schedule) add(share float64, delay int64, method func(*work.Meter) model.Answer) *work.Task {
	s.tasks = append(s.tasks, work.Task{Share: share, Delay: delay, Run: func(m *work.Meter) bool {
		answer := method(m)
		if answer.Verdict == model.Unknown {
			return false
		}
		s.once.Do(func() { s.answer = answer })
		return true
	}})
	return &s.tasks[len(s.tasks)-1]
}

// searchShare is the exact searches' claim on the cores. It fades as proofs get out of reach.
func (s *schedule) searchShare() float64 {
	const withinReach = 24
	ratio := withinReach / max(float64(model.Copies(s.in)), withinReach)
	return max(ratio*ratio*ratio, 0.02)
}

// patience is how soon a method that is not the likeliest to answer gives way to the others.
const patience = 100 * work.Millisecond

// packerPatience lets the packers give way where the searches are likely to finish.
func (s *schedule) packerPatience() int64 {
	const likely = 20
	if model.Copies(s.in) > likely {
		return 0
	}
	return patience
}

func (s *schedule) addSearches() {
	share := s.searchShare()
	sweeps := s.meter.On(work.Sweep) && sweep.Handles(s.in)
	if (s.meter.On(work.Classes) || !sweeps) && classes.Handles(s.in) {
		s.addClasses(share, sweeps)
	}
	if !sweeps {
		return
	}
	axes := 2
	if isOwnTranspose(s.in) {
		axes = 1
	}
	for axis := range axes {
		s.add(2*share/float64(axes), 100*work.Microsecond, func(m *work.Meter) model.Answer { return sweep.Solve(m, s.in, axis) })
		if s.meter.On(work.Timetable) && timetable.Handles(s.in, axis) {
			s.add(0.5*share, 300*work.Microsecond, func(m *work.Meter) model.Answer { return timetable.Solve(m, s.in, axis) }).Patience = patience
		}
	}
	if s.meter.On(work.Perfect) && perfect.Handles(s.in) {
		s.add(2*share, 2*work.Millisecond, func(m *work.Meter) model.Answer { return perfect.Solve(m, s.in) })
	}
}

// addClasses enters the packing-class search, which gives way where the sweeps run too.
func (s *schedule) addClasses(share float64, sweeps bool) {
	if len(s.in.Container) > 2 {
		share *= 2
	}
	n := int64(model.Copies(s.in))
	setUp := 200 * max(n*n-40*40, 0) // the packers get as long first
	task := s.add(share, setUp, func(m *work.Meter) model.Answer { return classes.Solve(m, s.in) })
	if sweeps {
		task.Patience = patience / 4
	}
}

// isOwnTranspose reports whether swapping the two axes changes neither the container nor any box.
func isOwnTranspose(in model.Instance) bool {
	for _, b := range in.Boxes {
		if first, last := b.Turns[0], b.Turns[len(b.Turns)-1]; first[0] != last[1] || first[1] != last[0] {
			return false
		}
	}
	return in.Container[0] == in.Container[1]
}

func (s *schedule) addRefutations() {
	if s.meter.On(work.Bars) && bars.Handles(s.in) {
		s.add(0.5, 200*work.Microsecond, func(m *work.Meter) model.Answer {
			if bars.Refutes(m, s.in) {
				return model.Refuted(bars.Name)
			}
			return model.Answer{}
		})
	}
	if s.meter.On(work.Subsets) && !s.opt.nested && model.Copies(s.in) > leastSubset {
		s.add(0.5*max(s.searchShare(), 0.2), 2*work.Millisecond, func(m *work.Meter) model.Answer {
			return refuteSubset(m, s.in, s.opt.Seed)
		}).Patience = patience
	}
}

func (s *schedule) addPackers() {
	packer := func(rule work.Rule, share float64, run func(*work.Meter, model.Instance, pack.Goal) []model.Placement) {
		if !s.meter.On(rule) {
			return
		}
		goal := pack.Goal{Seed: s.opt.Seed + uint64(len(s.tasks))<<32}
		s.add(share, 0, func(m *work.Meter) model.Answer {
			if packing := run(m, s.in, goal); packing != nil {
				return model.Fits(packing, ByPacker)
			}
			return model.Answer{}
		}).Patience = s.packerPatience()
	}
	for _, p := range pack.Portfolio(s.in, s.opt.Workers, true) {
		packer(p.Rule, p.Share, p.Run)
	}
}
