package dff_test

import (
	"fmt"

	"github.com/opp/opp/dff"
)

func ExampleIdentity() {
	f := dff.Identity(10)
	fmt.Println(f, f.Apply(4), "of", f.Capacity())
	// Output: id 4 of 10
}

// No more than two sizes of 4 fit in 10, so each may count as a half.
func ExampleStep() {
	f := dff.Step(10, 2)
	fmt.Println(f, f.Apply(4), "of", f.Capacity())
	// Output: u(2) 3 of 6
}

func ExampleThreshold() {
	f := dff.Threshold(10, 3)
	fmt.Println(f, f.Apply(2), f.Apply(5), f.Apply(8), "of", f.Capacity())
	// Output: U(3/10) 0 5 10 of 10
}

func ExamplePhi() {
	f := dff.Phi(100, 25)
	fmt.Println(f, f.Apply(24), f.Apply(50), f.Apply(60), "of", f.Capacity())
	// Output: phi(1/4) 0 1 3 of 4
}

func ExampleCCM() {
	f := dff.CCM(100, 25)
	fmt.Println(f, f.Apply(24), f.Apply(50), f.Apply(60), "of", f.Capacity())
	// Output: ccm(1/4) 0 4 6 of 8
}

// Four sizes of 22 would fit, but there is only one, and no three of these fit together.
func ExampleCounting() {
	f := dff.Counting(100, 22, []int64{22, 40, 41, 45, 80})
	fmt.Println(f, f.Apply(22), f.Apply(80), "of", f.Capacity())
	// Output: count(11/50) 1 2 of 2
}

func ExampleCompose() {
	g := dff.Threshold(100, 10)
	f, err := dff.Compose(dff.Step(g.Capacity(), 2), g)
	fmt.Println(f, f.Apply(40), "of", f.Capacity(), err)
	// Output: u(2).U(1/10) 3 of 6 <nil>
}

func ExampleConvex() {
	f, err := dff.Convex(1, dff.Identity(10), 1, dff.Step(10, 2))
	fmt.Println(f, f.Apply(4), "of", f.Capacity(), err)
	// Output: mix(1:id,1:u(2)) 27 of 60 <nil>
}

func ExampleThresholds() {
	fmt.Println(dff.Thresholds(100, []int64{70, 30, 20, 30}))
	// Output: [20 30 50]
}

func ExampleCandidates() {
	fmt.Println(dff.Candidates(100, []int64{40, 70}, 3))
	// Output: [id u(1) ccm(2/5)]
}
