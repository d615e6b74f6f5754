// Package graph provides simple undirected graphs on the vertices 0 to n-1, stored as
// bit matrices, and the algorithms that packing classes need: heaviest cliques,
// chordless cycles and transitive orientations.
//
// A row of the matrix is one word for up to 64 vertices and wider beyond, so a graph
// takes about n*n/8 bytes. A vertex out of range panics, as an index into a slice does.
package graph

import (
	"iter"
	"slices"
)

// Graph is a simple undirected graph. Any number of goroutines may read it at once.
type Graph struct {
	rows []set
}

// New returns a graph with n vertices and no edge.
func New(n int) *Graph {
	return &Graph{rows: newMatrix(n)}
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.rows) }

// AddEdge joins a and b. It does nothing if they are the same vertex.
func (g *Graph) AddEdge(a, b int) {
	rowA, rowB := g.rows[a], g.rows[b]
	if a != b {
		rowA.add(b)
		rowB.add(a)
	}
}

// HasEdge reports whether a and b are joined.
func (g *Graph) HasEdge(a, b int) bool { return g.rows[a].has(b) }

// Neighbors yields the vertices joined to v, ascending.
func (g *Graph) Neighbors(v int) iter.Seq[int] { return g.rows[v].all }

// Complement returns the graph that joins exactly the pairs that g does not.
func (g *Graph) Complement() *Graph {
	c, everyone := New(g.Len()), fullSet(g.Len())
	for v, row := range c.rows {
		copy(row, everyone)
		row.subtract(g.rows[v])
		row.remove(v)
	}
	return c
}

// verticesBy returns the vertices in ascending order of a comparison, ties by number.
func verticesBy(n int, compare func(a, b int) int) []int {
	order := make([]int, n)
	for v := range order {
		order[v] = v
	}
	slices.SortStableFunc(order, compare)
	return order
}
