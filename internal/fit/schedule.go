package fit

// The algorithm portfolio for one container without constraints: which methods race, and on what terms.

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/relax/bars"
	"github.com/opp/opp/internal/search/classes"
	"github.com/opp/opp/internal/search/perfect"
	"github.com/opp/opp/internal/search/sweep"
	"github.com/opp/opp/internal/search/timetable"
)

// The tunable numbers of the race. The packers' shares add up to about one.
const (
	// patience is how soon a method that is not the likeliest to answer gives way to the others.
	patience = 100 * work.Millisecond
	// Up to likelyCopies a search is likely to finish, so the packers give way too.
	likelyCopies = 20
	// Beyond that, a sweep that has met a schedule gives way to them, by this factor.
	scheduledWeight = 0.25
	// Beyond reachableCopies the searches' shares fade with the cube of the copies, down to
	// leastReach; that of the subsets only to leastSubsetReach.
	reachableCopies  = 24
	leastReach       = 0.02
	leastSubsetReach = 0.2
	farWeight        = 3 // on the packers' shares there
	// The class search waits for pairDelay times the pairs of copies beyond those of promptCopies,
	// which is about what setting it up costs.
	promptCopies = 40
	pairDelay    = 400
)

// terms returns the share, delay and patience of each method, given the searches' reach.
func terms(rule work.Rule, reach float64) work.Task {
	table := [...]work.Task{
		work.Classes:   {Share: reach, Patience: patience / 4},                                // beside the sweep
		work.Sweep:     {Share: 2 * reach, Delay: 100 * work.Microsecond},                     // for both axes together
		work.Timetable: {Share: reach / 2, Delay: 300 * work.Microsecond, Patience: patience}, // for each axis
		work.Perfect:   {Share: 2 * reach, Delay: 2 * work.Millisecond},
		work.Bars:      {Share: 0.5, Delay: 200 * work.Microsecond},
		work.Subsets:   {Share: max(reach, leastSubsetReach) / 2, Delay: 2 * work.Millisecond, Patience: patience},
	}
	return table[rule]
}

// schedule is the race of the methods that are switched on and take an instance.
type schedule struct {
	contest
	meter *work.Meter
	in    model.Instance
	opt   Options
}

func (s *schedule) terms(rule work.Rule) work.Task {
	ratio := reachableCopies / max(float64(model.Copies(s.in)), reachableCopies)
	return terms(rule, max(ratio*ratio*ratio, leastReach))
}

func (s *schedule) addSearches() {
	sweeps := s.meter.On(work.Sweep) && sweep.Handles(s.in)
	if s.meter.On(work.Classes) && classes.Handles(s.in) {
		s.addClasses(sweeps)
	}
	if len(s.in.Container) != 2 {
		return
	}
	axes := 2
	if isOwnTranspose(s.in) {
		axes = 1
	}
	gauge := new(sweep.Gauge)
	for axis := range axes {
		if sweeps {
			task := s.terms(work.Sweep)
			task.Share /= float64(axes)
			task.Weight = s.sweepWeight(gauge, axis)
			s.enter(task, func(m *work.Meter) model.Answer { return sweep.Solve(m, s.in, axis, gauge) })
		}
		if s.meter.On(work.Timetable) && timetable.Handles(s.in, axis) {
			s.enter(s.terms(work.Timetable), func(m *work.Meter) model.Answer { return timetable.Solve(m, s.in, axis) })
		}
	}
	if s.meter.On(work.Perfect) && perfect.Handles(s.in) {
		s.enter(s.terms(work.Perfect), func(m *work.Meter) model.Answer { return perfect.Solve(m, s.in) })
	}
}

func (s *schedule) sweepWeight(gauge *sweep.Gauge, axis int) func() float64 {
	many := model.Copies(s.in) > likelyCopies
	return func() float64 {
		if many && gauge.HasSchedule(axis) {
			return scheduledWeight * gauge.Weight(axis)
		}
		return gauge.Weight(axis)
	}
}

// addClasses enters the packing-class search. Where there is no sweep, it takes the sweep's share.
func (s *schedule) addClasses(sweeps bool) {
	task := s.terms(work.Classes)
	if !sweeps {
		task = s.terms(work.Sweep)
	}
	n := int64(model.Copies(s.in))
	task.Delay = pairDelay * max(n*n-promptCopies*promptCopies, 0) / 2
	s.enter(task, func(m *work.Meter) model.Answer { return classes.Solve(m, s.in) })
}

// isOwnTranspose reports whether swapping the two axes changes neither the container nor any box.
func isOwnTranspose(in model.Instance) bool {
	return in.Container[0] == in.Container[1] && !slices.ContainsFunc(in.Boxes, func(b model.Box) bool {
		first, last := b.Turns[0], b.Turns[len(b.Turns)-1]
		return first[0] != last[1] || first[1] != last[0]
	})
}

func (s *schedule) addRefutations() {
	if s.meter.On(work.Bars) && bars.Handles(s.in) {
		s.enter(s.terms(work.Bars), func(m *work.Meter) model.Answer {
			if bars.Refutes(m, s.in) {
				return model.Refuted(bars.Name)
			}
			return model.Answer{}
		})
	}
	if s.meter.On(work.Subsets) && !s.opt.nested && model.Copies(s.in) > leastSubset {
		s.enter(s.terms(work.Subsets), func(m *work.Meter) model.Answer { return refuteSubset(m, s.in, s.opt.Seed) })
	}
}

func (s *schedule) addPackers() {
	for _, p := range pack.Portfolio(s.in, s.opt.Workers, true) {
		if !s.meter.On(p.Rule) {
			continue
		}
		s.enterPacker(p, s.in, s.opt.Seed+uint64(len(s.tasks))<<32)
		if task := &s.tasks[len(s.tasks)-1]; model.Copies(s.in) <= likelyCopies {
			task.Patience = patience
		} else if model.Copies(s.in) > reachableCopies {
			task.Share *= farWeight
		}
	}
}
