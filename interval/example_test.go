package interval_test

import (
	"fmt"

	"github.com/opp/opp/graph"
	"github.com/opp/opp/interval"
)

func ExampleRecognize() {
	g := graph.New(4)
	g.AddEdge(0, 1)
	g.AddEdge(1, 2)
	g.AddEdge(2, 3)
	intervals, _ := interval.Recognize(g)
	fmt.Println(intervals)

	g.AddEdge(3, 0)
	_, obstruction := interval.Recognize(g)
	fmt.Println(obstruction)
	// Output:
	// [{0 1} {0 2} {1 4} {2 4}]
	// chordless cycle [3 0 1 2]
}

// Two boxes lie side by side, and a third spans both.
func ExampleCoordinates() {
	x, y := graph.New(3), graph.New(3)
	x.AddEdge(0, 2)
	x.AddEdge(1, 2)
	y.AddEdge(0, 1)
	fmt.Println(interval.Coordinates([]*graph.Graph{x, y}, [][]int64{{2, 3}, {4, 2}, {6, 1}}))
	// Output: [[0 0] [2 0] [0 3]] <nil>
}

func ExampleCheck() {
	class, sizes := []*graph.Graph{graph.New(2)}, [][]int64{{3}, {4}}
	fmt.Println(interval.Check(class, sizes, []int64{7}))
	fmt.Println(interval.Check(class, sizes, []int64{6}))
	// Output:
	// <nil>
	// P2: boxes [0 1] lie in a row that is too long for axis 0
}

func ExampleClass() {
	class, err := interval.Class([][]int64{{0, 0}, {2, 0}}, [][]int64{{2, 3}, {4, 2}})
	fmt.Println(class[0].HasEdge(0, 1), class[1].HasEdge(0, 1), err)
	// Output: false true <nil>
}
