// Package fit decides whether boxes fit one container. It schedules presolve, the bounds, the
// packers and both searches, and offers the optimizers a cached [Oracle].
package fit

import (
	"sync"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/bars"
	"github.com/opp/opp/internal/classes"
	"github.com/opp/opp/internal/model"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/presolve"
	"github.com/opp/opp/internal/sweep"
	"github.com/opp/opp/internal/work"
)

// Names with which answers are signed, beside those of the engines.
const (
	ByPacker = "packer"
	ByScales = "scales"
)

// Options tune [Decide].
type Options struct {
	Workers int
	Seed    uint64
	// PackOnly leaves out the searches and the dear bounds, for a caller that runs them elsewhere.
	PackOnly bool

	nested bool // this call is already about a subset
}

// Decide answers whether the boxes fit, or gives Unknown when the meter stops.
func Decide(m *work.Meter, in model.Instance, opt Options) model.Answer {
	if Overfull(m, in) {
		return model.Refuted(ByScales)
	}
	reduced := presolve.Reduce(m, in)
	answer := model.Fits(nil, presolve.Name)
	switch {
	case reduced.Infeasible:
		return model.Refuted(presolve.Name)
	case len(reduced.Boxes) > 0:
		answer = decideReduced(m, reduced.Instance, opt)
	}
	if answer.Verdict == model.Feasible {
		answer.Packing = reduced.Lift(answer.Packing)
	}
	return answer
}

// Overfull is the plain volume test.
func Overfull(m *work.Meter, in model.Instance) bool {
	m.Spend(int64(200 + 20*len(in.Boxes)))
	return bounds.Refutes(in, bounds.Identity(in.Container))
}

// RefutingScale spends a little effort on finding a conservative scale that fails the volume test.
func RefutingScale(m *work.Meter, in model.Instance, effort int64) bounds.Scale {
	if !m.On(work.Scales) || !m.Spend(effort) {
		return nil
	}
	for _, scale := range bounds.ClosestScales(in, 1, effort) {
		if m.Record(work.Scales, bounds.Refutes(in, scale)) {
			return scale
		}
	}
	return nil
}

func decideReduced(m *work.Meter, in model.Instance, opt Options) model.Answer {
	if Overfull(m, in) {
		return model.Refuted(presolve.Name)
	}
	if packing := pack.Greedy(m, in); packing != nil {
		return model.Fits(packing, ByPacker)
	}
	if RefutingScale(m, in, min(int64(model.TurnCount(in))*2*work.Microsecond, 20*work.Millisecond)) != nil {
		return model.Refuted(ByScales)
	}
	s := schedule{meter: m, in: in, opt: opt}
	if !opt.PackOnly {
		s.addSearches()
		s.addRefutations()
	}
	s.addPackers()
	work.Race(m, opt.Workers, s.tasks)
	return s.answer
}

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
func (s *schedule) add(share float64, delay int64, method func(*work.Meter) model.Answer) {
	s.tasks = append(s.tasks, work.Task{Share: share, Delay: delay, Run: func(m *work.Meter) bool {
		answer := method(m)
		if answer.Verdict == model.Unknown {
			return false
		}
		s.once.Do(func() { s.answer = answer })
		return true
	}})
}

// searchShare is the exact searches' claim on the cores. It fades as proofs get out of reach.
func (s *schedule) searchShare() float64 {
	const withinReach = 24
	ratio := withinReach / max(float64(model.Copies(s.in)), withinReach)
	return max(ratio*ratio*ratio, 0.02)
}

func (s *schedule) addSearches() {
	share, sweeps := s.searchShare(), s.meter.On(work.Sweep) && sweep.Handles(s.in)
	if (s.meter.On(work.Classes) || !sweeps) && classes.Handles(s.in) {
		team := classes.NewTeam(s.in)
		workers := max(s.opt.Workers, 1)
		if sweeps {
			workers = max(workers-3, 1)
		}
		if n := model.Copies(s.in); n > 100 { // each worker has its own variables and clauses
			workers = min(workers, max(2000/n, 2))
		}
		for k := range workers {
			s.add(share, int64(min(k, 1))*300*work.Microsecond, team.Work)
		}
	}
	for axis := 0; sweeps && axis < 2; axis++ {
		s.add(share, 100*work.Microsecond, func(m *work.Meter) model.Answer { return sweep.Solve(m, s.in, axis) })
	}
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
		})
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
		})
	}
	for _, p := range pack.Portfolio(s.in, s.opt.Workers, true) {
		packer(p.Rule, p.Share, p.Run)
	}
}

// RootEffort is the work worth spending on conservative scales for a whole problem.
func RootEffort(in model.Instance) int64 {
	return min(int64(model.TurnCount(in))*10*work.Microsecond, 20*work.Millisecond)
}
