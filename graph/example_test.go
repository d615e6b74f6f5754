package graph_test

import (
	"fmt"
	"slices"

	"github.com/opp/opp/graph"
)

func ring(n int) *graph.Graph {
	g := graph.New(n)
	for v := range n {
		g.AddEdge(v, (v+1)%n)
	}
	return g
}

func ExampleNew() {
	g := graph.New(3)
	g.AddEdge(0, 2)
	fmt.Println(g.Len(), g.HasEdge(2, 0), slices.Collect(g.Complement().Neighbors(1)))
	// Output: 3 true [0 2]
}

func ExampleHeaviestClique() {
	fmt.Println(graph.HeaviestClique(ring(5), []int64{5, 1, 4, 3, 1}))
	fmt.Println(graph.HeaviestClique(ring(3), nil))
	// Output:
	// [2 3] 7
	// [0 1 2] 3
}

func ExampleChordlessCycle() {
	g := ring(5)
	g.AddEdge(0, 2)
	fmt.Println(graph.ChordlessCycle(g))
	// Output: [4 0 2 3]
}

func ExampleTransitiveOrientation() {
	fmt.Println(graph.TransitiveOrientation(ring(4)))
	fmt.Println(graph.TransitiveOrientation(ring(5)))
	// Output:
	// [0 2 1 3] true
	// [] false
}
