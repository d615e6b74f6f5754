package sweep

// A rule that wrongly cuts off a schedule seldom changes an answer, since most instances that fit
// have many packings. These tests count the schedules themselves.

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

// drawTight returns a planted packing with a little waste. Some boxes get a second orientation, a
// unit longer than the first as presolve may leave it, and some instances are on a coarse grid.
func drawTight(dice *rand.Rand) model.Instance {
	in, _ := trial.Pinwheels(dice, []int64{7 + dice.Int64N(8), 7 + dice.Int64N(8)}, 6+dice.IntN(3), 0)
	for k := range in.Boxes {
		b := &in.Boxes[k]
		size := b.Turns[0]
		if i := dice.IntN(8); i < 2 && size[i] > 1 {
			size[i]--
		}
		if turned := []int64{size[1] + dice.Int64N(2), size[0]}; dice.IntN(4) == 0 && model.Within(turned, in.Container) && !slices.Equal(turned, size) {
			b.Turns = append(b.Turns, turned)
		}
	}
	if dice.IntN(4) == 0 {
		stretch := func(size []int64) { size[0], size[1] = size[0]*50_000_000_021, size[1]*3_000_017 }
		stretch(in.Container)
		for _, b := range in.Boxes {
			for _, size := range b.Turns {
				stretch(size)
			}
		}
	}
	return in
}

// countSchedules returns how many schedules a mode visits. It searches on one team, whose sweepers
// are all made beforehand so that they count in place of the second phase.
func countSchedules(m *work.Meter, in model.Instance, how mode) (count int) {
	t := &team{in: in}
	for range mostSweepers {
		s := newSweeper(m, in, 0)
		s.share.team = t
		s.settle = func(mode) outcome { count++; return scheduled }
		t.all, t.idle = append(t.all, s), append(t.idle, s)
	}
	t.search(m, how, t.all[0].mirror.allowance)
	return count
}

// sameCounts checks that a variant of the search visits as many schedules as the search does.
func sameCounts(t *testing.T, cases int, variant func() *work.Meter) {
	t.Helper()
	for seed := range cases {
		in := drawTight(trial.Dice(seed))
		for _, how := range []mode{shifted, every} {
			if got, want := countSchedules(trial.Meter(0), in, how), countSchedules(variant(), in, how); got != want {
				t.Fatalf("seed %d, mode %d: %d schedules, and %d in the variant, for %v", seed, how, got, want, in)
			}
		}
	}
}

func TestTheMemoLosesNoSchedule(t *testing.T) {
	sameCounts(t, 250, func() *work.Meter { return trial.Meter(0, work.Memo) })
}

func TestTheBoundsLoseNoSchedule(t *testing.T) {
	for seed := range 200 {
		in := drawTight(trial.Dice(seed))
		// Rounding lets the mirror rule pass more schedules without the waste bound, so it is off in both.
		got := countSchedules(trial.Meter(0, work.Symmetry), in, shifted)
		if want := countSchedules(trial.Meter(0, work.Symmetry, work.Waste, work.Shadow), in, shifted); got != want {
			t.Fatalf("seed %d: %d schedules, and %d without bounds, for %v", seed, got, want, in)
		}
	}
}

func TestSplittingVisitsEachScheduleOnce(t *testing.T) {
	sameCounts(t, 30, func() *work.Meter {
		m, _ := trial.SplittingMeter(0)
		return m
	})
}

func TestAFullMemoKeepsTheDearestStates(t *testing.T) {
	var m memo
	m.prepare(trial.Instance([]int64{1 << 30, 9}, []int64{1, 1}))
	at := func(x int64) *state { return &state{x: x, gap: 2, profile: []step{{x + 1, x % 9}}} }
	const states, dearEvery = memoWords / 4, 100
	for x := range int64(states) {
		cost := work.Microsecond
		if x%dearEvery == 0 {
			cost = work.Millisecond
		}
		m.record(at(x), cost)
	}
	for x := int64(0); x < states; x += dearEvery {
		if !m.holds(at(x)) || m.holds(at(x+states)) {
			t.Fatalf("state %d is lost, or state %d made up", x, x+states)
		}
	}
	if m.holds(at(1)) || len(m.entries) > memoWords+100 {
		t.Errorf("the memo has %d words, and still holds the first cheap state: %v", len(m.entries), m.holds(at(1)))
	}
}
