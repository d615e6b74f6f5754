package bounds_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/dff"
	"github.com/opp/opp/internal/testkit/brute"
)

func TestVolumeIsExactAtEveryWidth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 2000 {
		side := []int64{10, 1 << 16, 1<<32 + 9, 2e12, 2e17}[round%5]
		in := draw(rng, 1+rng.IntN(8), rng.IntN(5), side, round%2 == 0)
		s, capacity := anyScale(rng, in), int64(1)<<rng.IntN(63)
		if round%3 == 0 {
			s = bounds.Identity(in.Container)
		}
		want, weights := new(big.Rat), bounds.Weights(in, s, capacity)
		for k := range in.Boxes {
			in.Boxes[k].Count = 1 + rng.IntN(1<<rng.IntN(17))
			least := leastVolume(in.Boxes[k], s)
			want.Add(want, times(least, int64(in.Boxes[k].Count)))
			if weights[k] != floor(times(least, capacity)) {
				t.Fatalf("%v under %v: weight %d of %d for a volume of %v", in, s, weights[k], capacity, least)
			}
		}
		if got := bounds.Volume(in, s); got.Cmp(want) != 0 || bounds.Refutes(in, s) != (ceil(want) > 1) {
			t.Fatalf("%v under %v: volume %v, want %v; refutes %v", in, s, got, want, bounds.Refutes(in, s))
		}
	}
}

// Floats cannot see one unit cube beside a full container.
func TestOneUnitTooMany(t *testing.T) {
	for axes := 1; axes <= 8; axes++ {
		container := slices.Repeat([]int64{2e12}, axes)
		in := bounds.Instance{Container: container, Boxes: []bounds.Box{box(1<<axes, slices.Repeat([]int64{1e12}, axes)...)}}
		for want := 1; want <= 2; want++ {
			if bins, _ := bounds.BinCount(in, ample); bins != want || bounds.Refutes(in, bounds.Identity(container)) != (want > 1) {
				t.Errorf("%d axes: %d bins, want %d", axes, bins, want)
			}
			in.Boxes = append(in.Boxes, box(1, slices.Repeat([]int64{1}, axes)...))
		}
	}
}

func TestNineCubes(t *testing.T) {
	in := bounds.Instance{Container: []int64{10, 10, 10}, Boxes: []bounds.Box{box(9, 4, 4, 4)}}
	if plain := bounds.Volume(in, bounds.Identity(in.Container)); plain.Cmp(big.NewRat(576, 1000)) != 0 {
		t.Errorf("plain volume %v", plain)
	}
	s := bounds.ClosestScales(in, 1, 20_000)[0]
	if fmt.Sprint(s) != "[u(2) u(2) u(2)]" || bounds.Volume(in, s).Cmp(big.NewRat(9, 8)) != 0 || !bounds.Refutes(in, s) {
		t.Errorf("volume %v under %v", bounds.Volume(in, s), s)
	}
}

func TestVolumeTestIsNotSufficient(t *testing.T) {
	in := bounds.Instance{Container: []int64{3, 3}, Boxes: []bounds.Box{box(1, 3, 1), box(1, 1, 3)}}
	_, _, fits := brute.Fit(in.Container, copies(in, nil))
	if fits || bounds.Refutes(in, bounds.Identity(in.Container)) {
		t.Errorf("fits: %v, volume %v", fits, bounds.Volume(in, bounds.Identity(in.Container)))
	}
}

func TestTurningBoxCountsWithItsLeastVolume(t *testing.T) {
	in := bounds.Instance{Container: []int64{10, 10}, Boxes: []bounds.Box{{Turns: [][]int64{{6, 4}, {4, 6}}, Count: 4}}}
	s := bounds.Scale{dff.Step(10, 1), dff.Step(10, 2)}
	if bounds.Refutes(in, s) {
		t.Errorf("a pinwheel fits, but its volume is %v", bounds.Volume(in, s))
	}
	in.Boxes[0].Turns = in.Boxes[0].Turns[:1]
	if !bounds.Refutes(in, s) {
		t.Errorf("without turning the volume is %v, want 2", bounds.Volume(in, s))
	}
}

func TestClosestScalesAreTheBestCombinations(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 60 {
		in := draw(rng, 1+round%3, 1+rng.IntN(4), 30, round%2 == 0)
		var lists [][]dff.Func
		for axis, side := range in.Container {
			lists = append(lists, dff.Candidates(side, sizesOn(in, axis), 256))
		}
		scales := bounds.ClosestScales(in, 4, 1<<40)
		last, better := bounds.Volume(in, scales[len(scales)-1]), 0
		for _, s := range everyScale(lists...) {
			if round%3 == 2 && rng.IntN(10) > 0 {
				continue
			}
			if bounds.Volume(in, s).Cmp(last) > 0 && !slices.ContainsFunc(scales, func(c bounds.Scale) bool { return reflect.DeepEqual(c, s) }) {
				better++
			}
		}
		if better > 0 {
			t.Fatalf("%v: %d scales left out beat one of %v", in, better, scales)
		}
	}
}

func TestClosestScalesAtEveryEffort(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for round := range 400 {
		in := draw(rng, 1+rng.IntN(8), rng.IntN(1<<rng.IntN(10)), []int64{20, 2e12}[round%2], round%3 == 0)
		keep, effort := rng.IntN(5), int64(1)<<rng.IntN(23)-2
		scales := bounds.ClosestScales(in, keep, effort)
		if len(scales) < 1 || len(scales) > max(keep, 1) || !reflect.DeepEqual(scales, bounds.ClosestScales(in, keep, effort)) {
			t.Fatalf("round %d: keep %d gives %v, or differs on a second call", round, keep, scales)
		}
		rough := func(s bounds.Scale) float64 {
			volume, _ := bounds.Volume(in, s).Float64()
			return volume
		}
		best := rough(scales[0]) * (1 + 1e-9)
		for k, s := range append(scales[1:], bounds.Identity(in.Container)) {
			if rough(s) > best || k+1 < len(scales) && reflect.DeepEqual(s, scales[k]) {
				t.Fatalf("round %d: %v is out of place in %v", round, s, scales)
			}
		}
	}
}

func TestScalesForManyBoxes(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	in := bounds.Instance{Container: []int64{2e12, 2e12}}
	for range 100_000 {
		in.Boxes = append(in.Boxes, box(1, 7e11+rng.Int64N(1e11), 7e11+rng.Int64N(1e11)))
	}
	if bins, s := bounds.BinCount(in, 5*ample); bins != 25_000 {
		t.Errorf("%d bins under %v, but four fit in each", bins, s)
	}
}

func BenchmarkClosestScales(b *testing.B) {
	for _, c := range []struct{ axes, boxes, effort int }{
		{2, 8, 20_000}, {2, 20, 20_000}, {3, 20, 20_000}, {8, 20, 20_000},
		{2, 20, 200_000}, {3, 20, 200_000}, {8, 20, 200_000}, {2, 200, 200_000},
		{2, 1000, ample}, {8, 1000, ample}, {2, 100_000, ample}, {3, 100_000, ample},
	} {
		for _, turning := range []bool{false, true} {
			b.Run(fmt.Sprintf("axes=%d/boxes=%d/effort=%d/turning=%v", c.axes, c.boxes, c.effort, turning), func(b *testing.B) {
				in := draw(rand.New(rand.NewPCG(5, 5)), c.axes, c.boxes, 1e6, turning)
				for b.Loop() {
					bounds.ClosestScales(in, 4, int64(c.effort))
				}
			})
		}
	}
}
