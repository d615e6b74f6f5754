package benchmarks

import (
	"fmt"

	"github.com/opp/opp/solver"
)

// sides is the range that one side of a box is drawn from.
type sides struct{ lo, hi int64 }

// class is a cubic bin and the types of box that go into it, each with a range for every axis.
type class struct {
	bin   int64
	types [][]sides
	main  int // the type that has the share left over once each other type has a tenth
}

// Class2D draws n boxes of a two-dimensional bin packing class: 1 to 6 are those of
// Berkey and Wang (1987), 7 to 10 those of Martello and Vigo (1998).
//
//	1, 2   sides in 1..10,  bins of 10 and 30
//	3, 4   sides in 1..35,  bins of 40 and 100
//	5, 6   sides in 1..100, bins of 100 and 300
//	7..10  bins of 100; 70% wide, tall, large or small boxes, and 10% of each other type
func Class2D(number, n int, seed uint64) (solver.Instance, error) {
	short, long, large := sides{1, 50}, sides{66, 100}, sides{50, 100}
	types := [][]sides{{long, short}, {short, long}, {large, large}, {short, short}}
	classes := []class{
		uniform(2, 10, 10), uniform(2, 10, 30), uniform(2, 35, 40), uniform(2, 35, 100), uniform(2, 100, 100), uniform(2, 100, 300),
		{100, types, 0}, {100, types, 1}, {100, types, 2}, {100, types, 3},
	}
	return drawClass(classes, number, n, seed)
}

// Class3D draws n boxes of a three-dimensional bin packing class of Martello, Pisinger and Vigo (2000).
//
//	1..5  bins of 100; 60% of the boxes are thin on the first, second or third axis,
//	      large or small, and 10% are of each other type
//	6..8  sides in 1..10, 1..35 and 1..100, bins of 10, 40 and 100
func Class3D(number, n int, seed uint64) (solver.Instance, error) {
	short, long, large := sides{1, 50}, sides{66, 100}, sides{50, 100}
	types := [][]sides{{short, long, long}, {long, short, long}, {long, long, short}, {large, large, large}, {short, short, short}}
	classes := []class{
		{100, types, 0}, {100, types, 1}, {100, types, 2}, {100, types, 3}, {100, types, 4},
		uniform(3, 10, 10), uniform(3, 35, 40), uniform(3, 100, 100),
	}
	return drawClass(classes, number, n, seed)
}

func uniform(axes int, longest, bin int64) class {
	ranges := make([]sides, axes)
	for i := range ranges {
		ranges[i] = sides{1, longest}
	}
	return class{bin: bin, types: [][]sides{ranges}}
}

func drawClass(classes []class, number, n int, seed uint64) (solver.Instance, error) {
	axes := len(classes[0].types[0])
	if number < 1 || number > len(classes) {
		return solver.Instance{}, fmt.Errorf("there is no class %d: the %dD classes are 1 to %d", number, axes, len(classes))
	}
	if err := checkCount(n); err != nil {
		return solver.Instance{}, err
	}
	c := classes[number-1]
	in := solver.Instance{Name: fmt.Sprintf("gen%dd%02d_%03d_%02d", axes, number, n, seed), Problem: solver.Bins}
	for range axes {
		in.Container = append(in.Container, c.bin)
	}
	random := newSource(in.Name)
	for range n {
		kind := random.index(10)
		if kind >= len(c.types) {
			kind = c.main
		}
		size := make([]int64, axes)
		for i, r := range c.types[kind] {
			size[i] = random.between(r.lo, r.hi)
		}
		in.Boxes = append(in.Boxes, solver.Box{Size: size})
	}
	return in, nil
}

// Squares asks whether the squares of side 1 to n fit a square of the given side.
// A side of zero means the least that has their area and holds the two largest.
func Squares(n int, side int64) (solver.Instance, error) {
	if err := checkCount(n); err != nil {
		return solver.Instance{}, err
	}
	in := solver.Instance{Problem: solver.Fit}
	area := int64(0)
	for k := int64(n); k > 0; k-- {
		in.Boxes = append(in.Boxes, solver.Box{Size: []int64{k, k}})
		area += k * k
	}
	if side == 0 {
		side = 2*int64(n) - 1
		for side*side < area {
			side++
		}
	}
	in.Name, in.Container = fmt.Sprintf("gensquares_%03d_%d", n, side), []int64{side, side}
	if err := in.Validate(); err != nil {
		return solver.Instance{}, err
	}
	return in, nil
}

func checkCount(n int) error {
	if n < 1 || n > solver.MaxCopies {
		return fmt.Errorf("%d boxes are outside the limit of 1 to 100,000", n)
	}
	return nil
}
