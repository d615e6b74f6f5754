package trial

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/opp/opp/internal/core/model"
)

// piece is a box of a planted packing.
type piece struct{ corner, size []int64 }

// Pinwheels returns boxes that fit, and where, in a packing that is not guillotine. It
// breaks the container into a pinwheel of five boxes on two of its axes, and then the largest
// box again and again: into a pinwheel while four more are wanted, and else in two. Last it
// shortens each side by up to trim. It wants at least five pieces, and two sides of at least 3;
// it returns fewer pieces if all have shrunk to a single cell.
func Pinwheels(dice *rand.Rand, container []int64, pieces int, trim int64) (in model.Instance, corners [][]int64) {
	all := []piece{{make([]int64, len(container)), slices.Clone(container)}}
	for len(all) < pieces {
		shares := make([]float64, len(all))
		for k, p := range all {
			shares[k] = model.Share(p.size, container)
		}
		largest := model.Descending(shares)[0]
		p := all[largest]
		var parts []piece
		if axes := p.axesOfAtLeast(dice, 3); len(axes) >= 2 && len(all)+4 <= pieces {
			parts = p.pinwheel(dice, axes[0], axes[1])
		} else if axes := p.axesOfAtLeast(dice, 2); len(axes) > 0 {
			i := axes[0]
			at := 1 + dice.Int64N(p.size[i]-1)
			parts = []piece{p.slice(i, 0, at), p.slice(i, at, p.size[i])}
		} else {
			break
		}
		all = slices.Replace(all, largest, largest+1, parts...)
	}
	dice.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
	var sizes [][]int64
	for _, p := range all {
		for i := range p.size {
			p.size[i] = max(p.size[i]-dice.Int64N(trim+1), 1)
		}
		sizes, corners = append(sizes, p.size), append(corners, p.corner)
	}
	return Instance(container, sizes...), corners
}

// axesOfAtLeast returns the axes on which the piece is so long, in random order.
func (p piece) axesOfAtLeast(dice *rand.Rand, length int64) []int {
	return slices.DeleteFunc(dice.Perm(len(p.size)), func(i int) bool { return p.size[i] < length })
}

// slice returns the part of the piece between two offsets on an axis.
func (p piece) slice(axis int, from, to int64) piece {
	part := piece{slices.Clone(p.corner), slices.Clone(p.size)}
	part.corner[axis] += from
	part.size[axis] = to - from
	return part
}

// pinwheel returns four arms that turn about a hub, and the hub.
func (p piece) pinwheel(dice *rand.Rand, i, j int) []piece {
	x1, x2 := twoCuts(dice, p.size[i])
	y1, y2 := twoCuts(dice, p.size[j])
	width, height := p.size[i], p.size[j]
	return []piece{
		p.slice(i, 0, x2).slice(j, 0, y1),
		p.slice(i, x2, width).slice(j, 0, y2),
		p.slice(i, x1, width).slice(j, y2, height),
		p.slice(i, 0, x1).slice(j, y1, height),
		p.slice(i, x1, x2).slice(j, y1, y2),
	}
}

// twoCuts returns 0 < low < high < length.
func twoCuts(dice *rand.Rand, length int64) (low, high int64) {
	low, high = 1+dice.Int64N(length-1), 1+dice.Int64N(length-2)
	if high >= low {
		return low, high + 1
	}
	return high, low
}

// NeverRefutes checks a complete method on planted pinwheels of 10 to 40 boxes on two axes, with
// sides of 12 up to the given length. It may give Unknown, but must pack at least a quarter.
func NeverRefutes(t *testing.T, cases int, side, trim int64, decide func(model.Instance) model.Answer) {
	t.Helper()
	packed := 0
	for seed := range cases {
		dice := Dice(seed)
		container := []int64{12 + dice.Int64N(side-11), 12 + dice.Int64N(side-11)}
		in, _ := Pinwheels(dice, container, 10+dice.IntN(1+dice.IntN(31)), trim*int64(seed%2))
		switch answer := decide(model.Clone(in)); answer.Verdict {
		case model.Infeasible:
			t.Fatalf("seed %d: %q refuted %v", seed, answer.By, in)
		case model.Feasible:
			CheckPacking(t, in, answer.Packing)
			packed++
		case model.Unknown:
		}
	}
	if packed < cases/4 {
		t.Fatalf("only %d of %d were packed", packed, cases)
	}
}
