package graph_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/opp/opp/graph"
)

func random(rng *rand.Rand, n int) *graph.Graph {
	g, density := graph.New(n), rng.Float64()
	for a := range n {
		for b := range a {
			if rng.Float64() < density {
				g.AddEdge(a, b)
			}
		}
	}
	return g
}

func TestEdgesAcrossWords(t *testing.T) {
	g := graph.New(130)
	for _, v := range []int{129, 64, 63, 0, 5} {
		g.AddEdge(5, v)
	}
	if got := slices.Collect(g.Neighbors(5)); !slices.Equal(got, []int{0, 63, 64, 129}) || !g.HasEdge(129, 5) {
		t.Errorf("neighbours %v", got)
	}
	c := g.Complement()
	if got := slices.Collect(c.Neighbors(5)); len(got) != 125 || c.HasEdge(5, 5) || c.HasEdge(64, 5) {
		t.Errorf("neighbours in the complement %v", got)
	}
}

// heaviest tries every clique among the candidates.
func heaviest(g *graph.Graph, weights []int64, candidates []int) int64 {
	var best int64
	for k, v := range candidates {
		rest := slices.DeleteFunc(slices.Clone(candidates[:k]), func(u int) bool { return !g.HasEdge(u, v) })
		best = max(best, weights[v]+heaviest(g, weights, rest))
	}
	return best
}

func TestHeaviestCliqueAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 1500 {
		g := random(rng, rng.IntN(13))
		if round%100 == 0 { // wider than a word, and sparse enough to enumerate
			g = graph.New(150)
			for range 3000 {
				g.AddEdge(rng.IntN(150), rng.IntN(150))
			}
		}
		weights := make([]int64, g.Len())
		for v := range weights {
			weights[v] = rng.Int64N(20) - 2
		}
		clique, weight := graph.HeaviestClique(g, weights)
		var sum int64
		for k, v := range clique {
			sum += weights[v]
			if slices.ContainsFunc(clique[:k], func(u int) bool { return !g.HasEdge(u, v) }) {
				t.Fatalf("round %d: %v is no clique", round, clique)
			}
		}
		if want := heaviest(g, weights, rng.Perm(g.Len())); weight != want || sum != want {
			t.Fatalf("round %d: weight %d, sum %d, want %d", round, weight, sum, want)
		}
	}
}

// chordal removes vertices whose neighbours are a clique, which empties exactly the chordal graphs.
func chordal(g *graph.Graph, left []int) bool {
	for k, v := range left {
		near := slices.DeleteFunc(slices.Clone(left), func(u int) bool { return !g.HasEdge(u, v) })
		if heaviest(g, slices.Repeat([]int64{1}, g.Len()), near) == int64(len(near)) {
			return chordal(g, slices.Delete(left, k, k+1))
		}
	}
	return len(left) == 0
}

func TestChordlessCycleAgainstElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 5000 {
		g := random(rng, rng.IntN(10))
		cycle := graph.ChordlessCycle(g)
		if (cycle == nil) != chordal(g, rng.Perm(g.Len())) || cycle != nil && len(cycle) < 4 {
			t.Fatalf("round %d: cycle %v", round, cycle)
		}
		for i, a := range cycle {
			for j, b := range cycle[:i] {
				if a == b || g.HasEdge(a, b) != (i-j == 1 || i-j == len(cycle)-1) {
					t.Fatalf("round %d: %v is no chordless cycle", round, cycle)
				}
			}
		}
	}
}

// extends reports whether v may follow a transitive order.
func extends(g *graph.Graph, order []int, v int) bool {
	for k, b := range order {
		for _, a := range order[:k] {
			if g.HasEdge(a, b) && g.HasEdge(b, v) && !g.HasEdge(a, v) {
				return false
			}
		}
	}
	return !slices.Contains(order, v)
}

func orientable(g *graph.Graph, order []int) bool {
	for v := range g.Len() {
		if extends(g, order, v) && orientable(g, append(order, v)) {
			return true
		}
	}
	return len(order) == g.Len()
}

func checkOrientation(t *testing.T, g *graph.Graph, want bool) {
	t.Helper()
	order, ok := graph.TransitiveOrientation(g)
	if ok != want || ok && len(order) != g.Len() {
		t.Fatalf("order %v, ok %v, want %v", order, ok, want)
	}
	for k, v := range order {
		if !extends(g, order[:k], v) {
			t.Fatalf("%v is not transitive at %d", order, v)
		}
	}
}

func TestTransitiveOrientationAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		g := random(rng, rng.IntN(9))
		checkOrientation(t, g, orientable(g, nil))
	}
}

func TestTransitiveOrientationOfWideOrders(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 10 {
		const n = 140
		g, x, y, z := graph.New(n), rng.Perm(n), rng.Perm(n), rng.Perm(n)
		for a := range n {
			for b := range n {
				if x[a] < x[b] && y[a] < y[b] && z[a] < z[b] {
					g.AddEdge(a, b)
				}
			}
		}
		checkOrientation(t, g, true)
	}
}
