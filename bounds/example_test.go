package bounds_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/dff"
	"github.com/opp/opp/graph"
)

// Do nine cubes of side 0.4 fit a unit cube? Their plain volume is only 0.576.
func Example() {
	in := bounds.Instance{
		Container: []int64{10, 10, 10},
		Boxes:     []bounds.Box{{Turns: [][]int64{{4, 4, 4}}, Count: 9}},
	}
	s := bounds.ClosestScales(in, 1, 200_000)[0]
	fmt.Println(s.Names(), bounds.Volume(in, s), bounds.Refutes(in, s))
	// Output: [u(2) u(2) u(2)] 9/8 true
}

// squares returns n squares of side 4 for a container of 10 by 10, which holds four.
func squares(n int) bounds.Instance {
	return bounds.Instance{Container: []int64{10, 10}, Boxes: []bounds.Box{{Turns: [][]int64{{4, 4}}, Count: n}}}
}

// halves returns the scale under which a side of 4 counts as half of 10.
func halves() bounds.Scale { return bounds.Scale{dff.Step(10, 2), dff.Step(10, 2)} }

// bars returns five boxes of which a container holds four.
func bars() bounds.Instance {
	return bounds.Instance{Container: []int64{6, 6, 6}, Boxes: []bounds.Box{{Turns: [][]int64{{4, 3, 3}}, Count: 5}}}
}

func ExampleIdentity() {
	fmt.Println(bounds.Identity([]int64{10, 10}).Names())
	// Output: [id id]
}

func ExampleVolume() {
	in := squares(5)
	fmt.Println(bounds.Volume(in, bounds.Identity(in.Container)), bounds.Volume(in, halves()))
	// Output: 4/5 5/4
}

func ExampleRefutes() {
	fmt.Println(bounds.Refutes(squares(4), halves()), bounds.Refutes(squares(5), halves()))
	// Output: false true
}

func ExampleWeights() {
	fmt.Println(bounds.Weights(squares(5), halves(), 1000))
	// Output: [250]
}

func ExampleClosestScales() {
	for _, s := range bounds.ClosestScales(squares(5), 2, 200_000) {
		fmt.Println(s, bounds.Volume(squares(5), s))
	}
	// Output:
	// [u(2) u(2)] 5/4
	// [u(2) u(7)] 15/14
}

func ExampleStripLength() {
	in := squares(6)
	in.Container = []int64{10}
	fmt.Println(bounds.StripLength(in, 200_000))
	// Output: 12 [u(2) id]
}

func ExampleBinCount() {
	fmt.Println(bounds.BinCount(squares(100), 200_000))
	// Output: 25 [phi(2/5) phi(2/5)]
}

func ExampleL0() {
	fmt.Println(bounds.L0(squares(100)))
	// Output: 16
}

func ExampleLOBPP() {
	in := squares(100)
	fmt.Println(bounds.LOBPP(in, []bounds.Scale{bounds.Identity(in.Container), halves()}))
	// Output: 25 [u(2) u(2)]
}

func ExampleL2d() {
	fmt.Println(bounds.L2d(context.Background(), squares(5)))
	// Output: 2 [phi(2/5) phi(2/5)] <nil>
}

func ExampleL3d() {
	fmt.Println(bounds.L3d(context.Background(), bars()))
	// Output: 2 [u(1) u(1) U(1/2)] <nil>
}

func ExampleMartelloVigo() {
	fmt.Println(bounds.MartelloVigo(context.Background(), squares(5)))
	// Output: 2 <nil>
}

func ExampleMartelloPisingerVigo() {
	fmt.Println(bounds.MartelloPisingerVigo(context.Background(), bars()))
	// Output: 1 <nil>
}

func ExampleKnapsack() {
	in, values := squares(9), []*big.Int{big.NewInt(7)}
	plain := bounds.Identity(in.Container)
	fmt.Println(bounds.Knapsack(in, values, []bounds.Scale{plain}, 200_000))
	fmt.Println(bounds.Knapsack(in, values, []bounds.Scale{plain, halves()}, 200_000))
	// Output:
	// 42 [6]
	// 28 [4]
}

func ExampleCliqueSize() {
	fmt.Println(bounds.CliqueSize(squares(5), 0, dff.Identity(10)), bounds.CliqueSize(squares(5), 0, dff.Step(10, 2)))
	// Output: 2 3
}

// Boxes 1 and 2 overlap on this axis, so only one of them can lie beside box 0.
func ExampleStretch() {
	overlaps := graph.New(3)
	overlaps.AddEdge(1, 2)
	fmt.Println(bounds.Stretch(20, []int64{8, 6, 6}, overlaps, 200_000))
	// Output: [14 6 6]
}

// The relaxation puts boxes 1 and 2 beside box 0 together, although they overlap.
func ExampleStretchRelaxed() {
	overlaps := graph.New(3)
	overlaps.AddEdge(1, 2)
	fmt.Println(bounds.StretchRelaxed(20, []int64{8, 6, 6}, overlaps, 200_000))
	// Output: [8 12 12]
}
