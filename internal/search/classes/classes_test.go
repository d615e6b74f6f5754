package classes

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

// solve runs a team of the given size.
func solve(m *work.Meter, in model.Instance, workers int) (answer model.Answer) {
	team := NewTeam(in)
	var mu sync.Mutex
	task := work.Task{Share: 1, Run: func(m *work.Meter) bool {
		got := team.Work(m)
		mu.Lock()
		defer mu.Unlock()
		if got.Verdict != model.Unknown {
			answer = got
		}
		return got.Verdict != model.Unknown
	}}
	work.Race(m, workers, slices.Repeat([]work.Task{task}, workers))
	return answer
}

// eager returns a worker that has every rule from its first node, and all the credit it wants.
func eager(m *work.Meter, in model.Instance) (*worker[[1]uint64], bool) {
	team := NewTeam(in)
	s, ok := newSearch[[1]uint64](m, team.encoding())
	s.prepareSections()
	s.prepareScales()
	s.volume.credit = work.Unlimited
	return &worker[[1]uint64]{search: s, seat: team.join(), restarts: 2}, ok
}

func TestAgreesWithBruteForce(t *testing.T) {
	rules := []work.Rule{work.Rows, work.Cycles, work.Orientation, work.Sections, work.Volume, work.Clique, work.Symmetry}
	switches := [][]work.Rule{nil, rules}
	for _, rule := range rules {
		switches = append(switches, []work.Rule{rule})
	}
	for _, off := range switches {
		for _, workers := range []int{1, 4} {
			t.Run(fmt.Sprintf("%d,%d", off, workers), func(t *testing.T) {
				trial.Compare(t, 1000/workers, trial.OnAxes(1, 4), func(in model.Instance) model.Answer {
					return solve(trial.Meter(0, off...), in, workers)
				})
			})
		}
	}
}

func TestScalesAtEveryNodeAgreeWithBruteForce(t *testing.T) {
	var pruned int64
	trial.Compare(t, 3000, trial.OnAxes(2, 3), func(in model.Instance) model.Answer {
		m := trial.Meter(0, work.Rows) // leaves the volume and clique rules more to find
		w, ok := eager(m, in)
		ok = ok && w.explore() == packed
		if pruned += m.Prunes[work.Volume]; !ok {
			return model.Refuted(Name)
		}
		return model.Fits(w.packing, Name)
	})
	if pruned == 0 {
		t.Error("the volume rule never pruned")
	}
}

func TestNoLearnedClauseExcludesAPlantedPacking(t *testing.T) {
	learned := 0
	for seed := range 60 {
		dice := trial.Dice(seed)
		container := slices.Repeat([]int64{30}, 2+seed%3)
		in, corners := trial.Cut(dice, container, 18+dice.IntN(10), int64(seed%4/3))
		w, _ := eager(trial.Meter(10*work.Millisecond, work.Symmetry), in)
		holds := func(l lit) bool {
			m := w.meaning[l.variable()]
			a, b := w.boxOf[m.a], w.boxOf[m.b]
			start, other := corners[a][m.axis], corners[b][m.axis]
			overlap := start < other+in.Boxes[b].Turns[0][m.axis] && other < start+in.Boxes[a].Turns[0][m.axis]
			return overlap != l.negated()
		}
		w.onLearn = func(clause []lit) {
			if learned++; !slices.ContainsFunc(clause, holds) {
				t.Fatalf("seed %d: clause %v excludes the planted packing", seed, clause)
			}
		}
		if end := w.explore(); end != packed && end != stopped {
			t.Fatalf("seed %d: a planted instance is refuted", seed)
		}
	}
	if learned < 5000 {
		t.Errorf("only %d clauses were checked", learned)
	}
}

// The paper's example: with 1'3' and 4'5' overlapping, box 1' stretches from 8 to 12.
func TestStretchesThePapersExample(t *testing.T) {
	in := trial.Instance([]int64{20, 13}, []int64{8, 7}, []int64{8, 7}, []int64{12, 4}, []int64{6, 6}, []int64{6, 6}, []int64{8, 3})
	s, _ := newSearch[[1]uint64](trial.Meter(0, work.Rows, work.Cycles, work.Orientation), newEncoding(in))
	s.volume.scales = append(s.volume.scales, s.newScale(bounds.Identity(in.Container)))
	s.volume.row.cut = make([][1]uint64, len(in.Boxes))
	s.openLevel()
	s.assign(s.axes[0].overlapLit(0, 2), 0)
	s.assign(s.axes[0].overlapLit(3, 4), 0)
	s.propagate()
	s.stretchBox(0, 0, 0)
	if c := s.volume.scales[0]; c.axes[0].width[0] != 12 || c.total != 284 || s.testVolume(0) {
		t.Fatalf("width %d and volume %d, want 12, 284 and a conflict", c.axes[0].width[0], c.total)
	}
	if s.backtrack(0); s.volume.scales[0].total != 256 {
		t.Errorf("volume %d after backtracking, want 256", s.volume.scales[0].total)
	}
}

func TestPacksBeyondOneWord(t *testing.T) {
	for _, size := range []struct{ axes, boxes int }{{2, 70}, {3, 130}, {2, 260}, {8, 66}} {
		in, _ := trial.Cut(trial.Dice(size.boxes), slices.Repeat([]int64{1000}, size.axes), size.boxes, 0)
		in.Container = slices.Repeat([]int64{5000}, size.axes)
		answer := solve(trial.Meter(3*work.Second), in, 1)
		if answer.Verdict != model.Feasible {
			t.Fatalf("%v: verdict %d", size, answer.Verdict)
		}
		trial.CheckPacking(t, in, answer.Packing)
	}
}

// squares returns the squares of side first..last in a square container.
func squares(first, last, side int64) model.Instance {
	var sizes [][]int64
	for k := first; k <= last; k++ {
		sizes = append(sizes, []int64{k, k})
	}
	return trial.Instance([]int64{side, side}, sizes...)
}

// Proofs of this length restart, split, share and reduce, which the tiny instances never do.
func TestWorkersShareALongProof(t *testing.T) {
	for _, workers := range []int{1, 4} {
		m := trial.Meter(0)
		if answer := solve(m, squares(1, 14, 32), workers); answer.Verdict != model.Infeasible {
			t.Errorf("%d workers: the squares up to 14 do not fit 32, got verdict %d", workers, answer.Verdict)
		}
		in := squares(1, 16, 39)
		trial.CheckPacking(t, in, solve(m, in, workers).Packing)
	}
}

func TestAStoppedSearchProvesNothing(t *testing.T) {
	for budget := int64(1); budget < 3*work.Millisecond; budget = budget*5/4 + 1 {
		if answer := solve(trial.Meter(budget), squares(1, 16, 39), 1); answer.Verdict == model.Infeasible {
			t.Fatalf("budget %d: refuted", budget)
		}
	}
}

// dive makes decisions down to a conflict or a leaf, and returns to the root.
func dive(w *worker[[1]uint64]) {
	for w.propagate() && w.checkCliques() && w.checkVolume() && w.decide() {
		continue
	}
	w.backtrack(0)
}

func TestPropagationDoesNotAllocate(t *testing.T) {
	w, _ := eager(trial.Meter(0), squares(1, 18, 46))
	for range 100 { // lets the scratch buffers grow
		dive(w)
	}
	if allocs := testing.AllocsPerRun(100, func() { dive(w) }); allocs > 0 {
		t.Errorf("%v allocations in a dive", allocs)
	}
}

func BenchmarkPropagation(b *testing.B) {
	w, _ := eager(trial.Meter(0, work.Volume), squares(1, 18, 46))
	b.ReportAllocs()
	for b.Loop() {
		dive(w)
	}
}
