package bounds_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/dff"
	"github.com/opp/opp/internal/testkit/brute"
)

// paperBounds returns L2d and the Martello-Vigo bound, or L3d and that of Martello, Pisinger and Vigo.
func paperBounds(t *testing.T, in bounds.Instance) (newer, older int) {
	t.Helper()
	paper, partial := bounds.L2d, bounds.MartelloVigo
	if len(in.Container) == 3 {
		paper, partial = bounds.L3d, bounds.MartelloPisingerVigo
	}
	newer, s, err := paper(t.Context(), in)
	older, errOlder := partial(t.Context(), in)
	if err != nil || errOlder != nil || ceil(bounds.Volume(in, s)) != newer {
		t.Fatalf("%v: %d under %v; errors %v, %v", in, newer, s, err, errOlder)
	}
	return newer, older
}

func TestPaperExamplesOfBins(t *testing.T) {
	three := bounds.Instance{Container: []int64{6, 6}, Boxes: []bounds.Box{box(1, 4, 3), box(2, 3, 4)}}
	if newer, older := paperBounds(t, three); newer != 2 || older != 0 {
		t.Errorf("three boxes: %d and %d, want 2 and 0", newer, older)
	}
	five := bounds.Instance{Container: []int64{6, 6, 6}, Boxes: []bounds.Box{box(5, 4, 3, 3)}}
	if newer, older := paperBounds(t, five); newer != 2 || older != 1 {
		t.Errorf("five boxes: %d and %d, want 2 and 1", newer, older)
	}
}

// paperScales lists the scales of L2d or L3d one by one.
func paperScales(in bounds.Instance) []bounds.Scale {
	shapes := []string{"uU", "Uu", "up", "pu", "iU", "Ui", "pp"}
	if len(in.Container) == 3 {
		shapes = []string{"uuU", "uUu", "Uuu", "uup", "upu", "puu", "UUi", "UiU", "iUU"}
	}
	var scales []bounds.Scale
	for _, shape := range shapes {
		var lists [][]dff.Func
		for axis, side := range in.Container {
			funcs := map[byte][]dff.Func{'i': {dff.Identity(side)}, 'u': {dff.Step(side, 1)}}
			for _, t := range dff.Thresholds(side, sizesOn(in, axis)) {
				funcs['U'], funcs['p'] = append(funcs['U'], dff.Threshold(side, t)), append(funcs['p'], dff.Phi(side, t))
			}
			lists = append(lists, funcs[shape[axis]])
		}
		scales = append(scales, everyScale(lists...)...)
	}
	return scales
}

func TestL2dAndL3dMatchTheirDefinitionsAndDominate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 450 {
		in := draw(rng, 2+round%2, rng.IntN(14), []int64{3, 12, 100, 1 << 24, 2e12}[round%5], round%3 == 0)
		for k := range in.Boxes {
			in.Boxes[k].Count = 1 + rng.IntN(1<<rng.IntN(14)) // so that rounding up hides little
		}
		newer, older := paperBounds(t, in)
		want, _ := bounds.LOBPP(in, paperScales(in))
		best, s := bounds.BinCount(in, ample)
		if newer != want || older > newer || bounds.L0(in) > newer || newer > best || ceil(bounds.Volume(in, s)) != best {
			t.Fatalf("%v: L0 %d, older %d, paper's %d (want %d), best %d under %v", in, bounds.L0(in), older, newer, want, best, s)
		}
	}
}

// Sizes near 0 give phi many values, so the functions are taken in several blocks.
func TestL2dWithCrowdedSizes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	in := bounds.Instance{Container: []int64{2e12, 2e12}}
	for k := range int64(200) {
		in.Boxes = append(in.Boxes, box(1+rng.IntN(50), 1e6+k*k*k*k*500, 1e11*(1+k%4)), box(1, 1e12+rng.Int64N(1e12), 11e11))
	}
	want, _ := bounds.LOBPP(in, paperScales(in))
	if got, _ := paperBounds(t, in); got != want {
		t.Errorf("L2d is %d, want %d", got, want)
	}
}

// martelloVigo is L(p,q) as its authors state it, with p and q in half units.
// It also returns the boxes of I1, I2 and I3.
func martelloVigo(in bounds.Instance, p, q int64) (int, bounds.Instance) {
	width, height := 2*in.Container[0], 2*in.Container[1]
	part := bounds.Instance{Container: in.Container}
	var large, excess int64
	for _, b := range in.Boxes {
		w, h, count := 2*b.Turns[0][0], 2*b.Turns[0][1], int64(b.Count)
		switch {
		case w > width-p && h > height-q:
			large += count
		case 2*w > width && 2*h > height:
			large += count
			excess -= count * (width/p*((height-h)/q) + height/q*((width-w)/p) - (width-w)/p*((height-h)/q))
		case p <= w && 2*w <= width && q <= h && 2*h <= height:
			excess += count
		default:
			continue
		}
		part.Boxes = append(part.Boxes, b)
	}
	return int(large) + ceil(big.NewRat(excess, width/p*(height/q))), part
}

func TestMartelloVigoIsAVolumeUnderPhi(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 500 {
		in := draw(rng, 2, rng.IntN(25), 40, false)
		width, height, want := in.Container[0], in.Container[1], 0
		for _, p := range dff.Thresholds(width, sizesOn(in, 0)) {
			for _, q := range dff.Thresholds(height, sizesOn(in, 1)) {
				s := bounds.Scale{dff.Phi(width, p), dff.Phi(height, q)}
				original, part := martelloVigo(in, min(2*p, width), min(2*q, height))
				if original != ceil(bounds.Volume(part, s)) || original > ceil(bounds.Volume(in, s)) {
					t.Fatalf("%v under %v: L(p,q) is %d, the volume %v", in, s, original, bounds.Volume(part, s))
				}
				want = max(want, original)
			}
		}
		if _, got := paperBounds(t, in); got != want {
			t.Fatalf("%v: %d, want %d", in, got, want)
		}
	}
}

// layered is L(p,q) of Martello, Pisinger and Vigo as the paper states it, with p and q in quarter units.
func layered(in bounds.Instance, up int, p, q int64) int {
	x, y, c := (up+1)%3, (up+2)%3, in.Container
	var volume int64
	for _, b := range in.Boxes {
		switch w := b.Turns[0]; {
		case 4*w[x] > 4*c[x]-p && 4*w[y] > 4*c[y]-q:
			volume += int64(b.Count) * c[x] * c[y] * w[up]
		case 4*w[x] > p && 4*w[y] > q:
			volume += int64(b.Count) * w[x] * w[y] * w[up]
		}
	}
	return ceil(big.NewRat(volume, c[0]*c[1]*c[2]))
}

func TestMartelloPisingerVigoOverAllParameters(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		in, want := draw(rng, 3, rng.IntN(40), 10, false), 0
		for up := range 3 {
			for p := range 2 * in.Container[(up+1)%3] {
				for q := range 2 * in.Container[(up+2)%3] {
					want = max(want, layered(in, up, p+1, q+1))
				}
			}
		}
		if _, got := paperBounds(t, in); got != want {
			t.Fatalf("%v: %d, want %d", in, got, want)
		}
	}
}

func TestPaperBoundsFail(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	rng := rand.New(rand.NewPCG(5, 5))
	for axes := 1; axes <= 4; axes++ {
		in := draw(rng, axes, 5, 10, false)
		_, _, l2d := bounds.L2d(ended, in)
		_, _, l3d := bounds.L3d(ended, in)
		_, mv := bounds.MartelloVigo(ended, in)
		_, mpv := bounds.MartelloPisingerVigo(ended, in)
		for k, err := range []error{l2d, l3d, mv, mpv} {
			if err == nil || errors.Is(err, context.Canceled) != (axes == 2+k%2) {
				t.Errorf("%d axes, bound %d: error %v", axes, k, err)
			}
		}
	}
}

func TestBoundsAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	const rounds = 1200
	var tightBins, tightStrips int
	for round := range rounds {
		in := draw(rng, 1+round%4, 1+rng.IntN(4), []int64{6, 15, 2e12}[round%3], round%5 < 2)
		boxes, effort := copies(in, nil), int64(1)<<(10+rng.IntN(11))

		optimum, _ := brute.Bins(in.Container, boxes)
		bins, _ := bounds.BinCount(in, effort)
		single, _ := bounds.LOBPP(in, []bounds.Scale{anyScale(rng, in), anyScale(rng, in)})
		all := []int{bins, single, bounds.L0(in)}
		if axes := len(in.Container); axes == 2 || axes == 3 {
			newer, older := paperBounds(t, in)
			all = append(all, newer, older)
		}
		if slices.Max(all) > optimum {
			t.Fatalf("%v: bounds %v on %d bins", in, all, optimum)
		}

		open := len(in.Container) - 1
		in.Container = in.Container[:open]
		shortest, _ := brute.Strip(in.Container, boxes)
		length, s := bounds.StripLength(in, effort)
		if length > shortest || len(s) != open+1 || s[open].String() != "id" {
			t.Fatalf("%v: bound %d under %v on a strip of %d", in, length, s, shortest)
		}
		if bins == optimum {
			tightBins++
		}
		if length == shortest {
			tightStrips++
		}
	}
	if tightBins < rounds*7/10 || tightStrips < rounds*4/10 {
		t.Errorf("of %d, only %d bounds on bins and %d on strips are tight", rounds, tightBins, tightStrips)
	}
}

// Under u(1) on both axes, each of these boxes would count as the longest.
func TestStripLeavesTheOpenAxisAlone(t *testing.T) {
	in := bounds.Instance{Container: []int64{10}, Boxes: []bounds.Box{box(1, 6, 10), box(3, 6, 6)}}
	if length, s := bounds.StripLength(in, ample); length != 28 {
		t.Errorf("length %d under %v, want 28", length, s)
	}
}

func TestLongestStrip(t *testing.T) {
	in := bounds.Instance{
		Container: slices.Repeat([]int64{2e12}, 7),
		Boxes:     []bounds.Box{box(100_000, append(slices.Repeat([]int64{1e12 + 1}, 7), 2e12)...)},
	}
	if length, s := bounds.StripLength(in, ample); length != 2e17 {
		t.Errorf("length %d under %v", length, s)
	}
}
