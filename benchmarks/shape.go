package benchmarks

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/solver"
)

// Shape describes a random instance of problem [solver.Fit].
type Shape struct {
	// Container has one side for each axis.
	Container []int64
	// Boxes is the number of boxes.
	Boxes int
	// Fill is the boxes' volume as a share of the container's, so 0.9 leaves a tenth empty.
	// It is met from below, as nearly as whole sides allow. Except for [Planted] it may
	// be above 1, for an instance that is then solved as bins, strip or knapsack.
	Fill float64
}

// Random draws boxes of like size: relative to the container, no side is more than three
// times another. With 12 to 20 boxes, a Fill near 0.95 in two axes, 0.8 in three or 0.7 in four
// is at the edge of feasibility, where either answer is likely and both are hard to find.
func Random(shape Shape, seed uint64) (solver.Instance, error) {
	return shape.draw("random", 3, seed)
}

// Mixed draws small, large and thin boxes: relative to the container, a side may be
// ten times another. It is meant for runs with thousands of boxes.
func Mixed(shape Shape, seed uint64) (solver.Instance, error) {
	return shape.draw("mixed", 10, seed)
}

func (s Shape) draw(kind string, spread int64, seed uint64) (solver.Instance, error) {
	in, err := s.start(kind, seed)
	if err != nil {
		return solver.Instance{}, err
	}
	const least = 1 << 20
	random := newSource(in.Name)
	weights := make([]float64, s.Boxes*len(s.Container))
	for k := range weights {
		weights[k] = float64(random.between(least, spread*least)) / least
	}
	s.resize(in.Boxes, func(box, axis int, scale float64) int64 {
		side := s.Container[axis]
		return min(side, int64(scale*weights[box*len(s.Container)+axis]*float64(side)))
	})
	return in, nil
}

// start checks the shape and returns its instance with all sides still zero.
func (s Shape) start(kind string, seed uint64) (solver.Instance, error) {
	in := solver.Instance{Problem: solver.Fit, Container: slices.Clone(s.Container)}
	if err := in.Validate(); err != nil {
		return in, err
	}
	if err := checkCount(s.Boxes); err != nil {
		return in, err
	}
	if math.IsNaN(s.Fill) || s.Fill <= 0 || s.Fill > float64(s.Boxes) {
		return in, fmt.Errorf("a fill of %v is impossible: it must be above 0 and at most 1 for each box", s.Fill)
	}
	if float64(s.Boxes) > s.Fill*volume(s.Container) {
		return in, fmt.Errorf("%d boxes of one unit already exceed a fill of %v; use a larger container", s.Boxes, s.Fill)
	}
	sides := make([]string, len(s.Container))
	for i, side := range s.Container {
		sides[i] = strconv.FormatInt(side, 10)
	}
	in.Name = fmt.Sprintf("gen%s-%s-f%.6g_%03d_%02d", kind, strings.Join(sides, "x"), 100*s.Fill, s.Boxes, seed)
	in.Boxes = make([]solver.Box, s.Boxes)
	for k := range in.Boxes {
		in.Boxes[k].Size = make([]int64, len(s.Container))
	}
	return in, nil
}

// resize gives the boxes their sides at the greatest scale in 0..1 that keeps to the fill.
// A side grows with the scale, and is taken to be at least 1.
func (s Shape) resize(boxes []solver.Box, side func(box, axis int, scale float64) int64) {
	keepsToFill := func(scale float64) bool {
		total := 0.0
		for k, b := range boxes {
			for axis := range b.Size {
				b.Size[axis] = max(1, side(k, axis, scale))
			}
			total += volume(b.Size)
		}
		return total <= s.Fill*volume(s.Container)
	}
	if keepsToFill(1) {
		return
	}
	scale := 0.0
	for step := 0.5; step > 0x1p-48; step *= 0.5 {
		if keepsToFill(scale + step) {
			scale += step
		}
	}
	keepsToFill(scale)
}

// volume converts each product explicitly, which forbids the fused multiply-add that
// would round differently on some processors.
func volume(size []int64) float64 {
	v := 1.0
	for _, side := range size {
		v = float64(v * float64(side))
	}
	return v
}
