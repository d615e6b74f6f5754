package interval

import (
	"fmt"

	"github.com/opp/opp/graph"
)

// Interval is the half-open range from Start to End.
type Interval struct{ Start, End int }

// Obstruction shows that a graph is no interval graph. By the theorem of Lekkerkerker and
// Boland, every such graph has one of the two kinds. Exactly one field is set.
type Obstruction struct {
	// Cycle is a chordless cycle of four or more vertices, in order.
	Cycle []int
	// Triple is an asteroidal triple: any two of the three are linked by a path
	// that avoids the third and its neighbours.
	Triple []int
}

// String names the obstruction and its vertices.
func (o *Obstruction) String() string {
	if o.Cycle != nil {
		return fmt.Sprint("chordless cycle ", o.Cycle)
	}
	return fmt.Sprint("asteroidal triple ", o.Triple)
}

// Recognize returns an interval for each vertex, such that two meet exactly if their
// vertices are joined, or else an obstruction.
func Recognize(g *graph.Graph) ([]Interval, *Obstruction) {
	if cycle := graph.ChordlessCycle(g); cycle != nil {
		return nil, &Obstruction{Cycle: cycle}
	}
	order, ok := graph.TransitiveOrientation(g.Complement())
	if !ok {
		return nil, &Obstruction{Triple: asteroidalTriple(g)}
	}
	// Without a chordless 4-cycle the sets of predecessors are nested. So a vertex may start
	// at the number of its predecessors, and end where its first successor starts.
	intervals := make([]Interval, len(order))
	for k, v := range order {
		intervals[v].End = len(order)
		for _, u := range order[:k] {
			if !g.HasEdge(v, u) {
				intervals[v].Start++
			}
		}
		for _, u := range order[:k] {
			if !g.HasEdge(v, u) {
				intervals[u].End = min(intervals[u].End, intervals[v].Start)
			}
		}
	}
	return intervals, nil
}

// asteroidalTriple returns three vertices, each two of which lie in one component of
// what is left without the third and its neighbours, or nil.
func asteroidalTriple(g *graph.Graph) []int {
	part := make([][]int32, g.Len())
	together := func(a, b, without int) bool {
		return part[without][a] > 0 && part[without][a] == part[without][b]
	}
	for c := range part {
		part[c] = componentsWithout(g, c)
		for b := range c {
			if g.HasEdge(c, b) {
				continue
			}
			for a := range b {
				if together(a, b, c) && together(a, c, b) && together(b, c, a) {
					return []int{a, b, c}
				}
			}
		}
	}
	return nil
}

// componentsWithout labels each vertex with its component, from 1, once v and its
// neighbours are gone. Those get 0.
func componentsWithout(g *graph.Graph, v int) []int32 {
	var open, stack []int
	for u := range g.Len() {
		if u != v && !g.HasEdge(v, u) {
			open = append(open, u)
		}
	}
	labels := make([]int32, g.Len())
	for label := int32(1); len(open) > 0; label++ {
		stack, open = append(stack, open[0]), open[1:]
		for len(stack) > 0 {
			u := stack[len(stack)-1]
			stack, labels[u] = stack[:len(stack)-1], label
			kept := open[:0]
			for _, w := range open {
				if g.HasEdge(u, w) {
					stack = append(stack, w)
				} else {
					kept = append(kept, w)
				}
			}
			open = kept
		}
	}
	return labels
}
