package graph

import "slices"

// ChordlessCycle returns the vertices, in order, of a cycle of four or more that has no
// chord. It returns nil if there is none, that is, if g is chordal.
func ChordlessCycle(g *Graph) []int {
	v := firstImperfect(g)
	if v < 0 {
		return nil
	}
	for u := range g.Neighbors(v) {
		if cycle := cycleThrough(g, v, u); cycle != nil {
			return cycle
		}
	}
	return nil
}

// firstImperfect runs maximum cardinality search and returns the first vertex whose
// visited neighbours are no clique, or -1. On a chordal graph there is none (Tarjan and
// Yannakakis). So the vertices before it induce a chordal graph and with it they do not,
// which puts it on a chordless cycle.
func firstImperfect(g *Graph) int {
	n := g.Len()
	unvisited, rest := fullSet(n), newSet(n)
	seen, latest := make([]int, n), make([]int, n) // how many neighbours were visited, and the last
	for range n {
		v := unvisited.first()
		for u := range unvisited.all {
			if seen[u] > seen[v] {
				v = u
			}
		}
		if seen[v] > 1 {
			// The earlier neighbours of the latest one are a clique already.
			copy(rest, g.rows[v])
			rest.subtract(unvisited)
			rest.subtract(g.rows[latest[v]])
			if rest.count() > 1 {
				return v
			}
		}
		unvisited.remove(v)
		for u := range g.rows[v].all {
			seen[u]++
			latest[u] = v
		}
	}
	return -1
}

// cycleThrough looks for a chordless cycle that starts v, u: a shortest path from u to a
// neighbour of v that is not joined to u, through no other neighbour of v.
func cycleThrough(g *Graph, v, u int) []int {
	n := g.Len()
	open, next := fullSet(n), slices.Clone(g.rows[v])
	next.intersect(g.rows[u])
	open.subtract(next)
	open.remove(u)
	open.remove(v)
	parent := make([]int, n)
	for queue := []int{u}; len(queue) > 0; queue = queue[1:] {
		copy(next, g.rows[queue[0]])
		next.intersect(open)
		open.subtract(next)
		for w := range next.all {
			parent[w] = queue[0]
			if !g.HasEdge(v, w) {
				queue = append(queue, w)
				continue
			}
			var cycle []int
			for ; w != u; w = parent[w] {
				cycle = append(cycle, w)
			}
			cycle = append(cycle, u, v)
			slices.Reverse(cycle)
			return cycle
		}
	}
	return nil
}
