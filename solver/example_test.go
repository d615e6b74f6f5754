package solver_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"time"

	"github.com/opp/opp/solver"
)

func ExampleSolve() {
	in := solver.Instance{
		Container: []int64{5, 5},
		Rotation:  solver.RotateAny,
		Boxes:     []solver.Box{{ID: "tile", Size: []int64{3, 2}, Count: 4}},
	}
	result, err := solver.Solve(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, len(result.Placements))
	// Output: feasible 4
}

// A cut list in millimetres with one decimal place: every length is given in tenths.
func ExampleSolve_cutList() {
	in := solver.Instance{
		Problem:   solver.Bins,
		Decimals:  1,
		Container: []int64{24400, 12200},
		Kerf:      30,
		Rotation:  solver.RotateAny,
		Boxes: []solver.Box{
			{ID: "side", Size: []int64{20000, 5800}, Count: 2},
			{ID: "door", Size: []int64{7150, 3965}, Count: 4, Rotation: solver.RotateNone},
		},
	}
	result, err := solver.Solve(context.Background(), in, solver.Options{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective.RatString(), "sheets")
	// Output: optimal 2 sheets
}

func ExampleSolve_knapsack() {
	in := solver.Instance{
		Problem:   solver.Knapsack,
		Container: []int64{10, 10},
		Boxes: []solver.Box{
			{Size: []int64{7, 7}, Value: big.NewRat(30, 1)},
			{Size: []int64{5, 5}, Count: 6, Value: big.NewRat(17, 2)},
		},
	}
	result, err := solver.Solve(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s, leaving %+v\n", result.Status, result.Objective.RatString(), result.Unpacked)
	// Output: optimal 34, leaving [{Box:0 Count:1} {Box:1 Count:2}]
}

func ExampleSolve_explain() {
	in := solver.Instance{Container: []int64{10, 10, 10}, Boxes: []solver.Box{{Size: []int64{4, 4, 4}, Count: 12}}}
	result, err := solver.Solve(context.Background(), in, solver.Options{Explain: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Reason.Core.Text)
	// Output: No more than 2 of these fit in a row along any axis, so at most 8 fit the container, and there are 9.
}

func ExampleInstance_Validate() {
	in := solver.Instance{Container: []int64{10, 10}, Boxes: []solver.Box{{Size: []int64{4, 0}}}}
	fmt.Println(in.Validate())
	// Output: boxes[0].size: side 2 must be positive
}

func ExampleRules() {
	fmt.Println(solver.Rules()[:3])
	// Output: [presolve scales bars]
}
