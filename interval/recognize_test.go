package interval_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/opp/opp/graph"
	"github.com/opp/opp/interval"
)

// A graph's code has one bit for each pair, those of later vertices higher.
func pairBit(a, b int) int { return 1 << (max(a, b)*(max(a, b)-1)/2 + min(a, b)) }

func decode(n, code int) *graph.Graph {
	g := graph.New(n)
	for a := range n {
		for b := range a {
			if code&pairBit(a, b) != 0 {
				g.AddEdge(a, b)
			}
		}
	}
	return g
}

// intervalCodes marks the interval graphs by the definition: it goes through the orders
// in which n intervals can open and close.
func intervalCodes(n int) []bool {
	marks := make([]bool, 1<<(n*(n-1)/2))
	type state struct{ code, opened, open int }
	level := map[state]bool{{}: true}
	for range n {
		next := map[state]bool{}
		for s := range level {
			for v := range n {
				if s.opened>>v&1 == 1 {
					continue
				}
				// Any of the open intervals may close before v opens.
				for stay, more := s.open, true; more; stay, more = (stay-1)&s.open, stay != 0 {
					code := s.code
					for rest := stay; rest != 0; rest &= rest - 1 {
						code |= pairBit(v, bits.TrailingZeros(uint(rest)))
					}
					if s.opened|1<<v == 1<<n-1 {
						marks[code] = true
					} else {
						next[state{code, s.opened | 1<<v, stay | 1<<v}] = true
					}
				}
			}
		}
		level = next
	}
	return marks
}

// linked reports whether a path leads from a to b that avoids c and its neighbours.
func linked(g *graph.Graph, a, b, c int, seen []bool) bool {
	if seen[a] || a == c || g.HasEdge(a, c) {
		return false
	}
	seen[a] = true
	for next := range g.Neighbors(a) {
		if linked(g, next, b, c, seen) {
			return true
		}
	}
	return a == b
}

func obstructs(g *graph.Graph, o *interval.Obstruction) bool {
	for i, a := range o.Cycle {
		for j, b := range o.Cycle[:i] {
			if a == b || g.HasEdge(a, b) != (i-j == 1 || i-j == len(o.Cycle)-1) {
				return false
			}
		}
	}
	for k, a := range o.Triple {
		if !linked(g, a, o.Triple[(k+1)%3], o.Triple[(k+2)%3], make([]bool, g.Len())) {
			return false
		}
	}
	return len(o.Cycle) >= 4 && o.Triple == nil || len(o.Triple) == 3 && o.Cycle == nil
}

func represents(g *graph.Graph, intervals []interval.Interval) bool {
	for a, x := range intervals {
		for b, y := range intervals[:a+1] {
			if (x.Start < y.End && y.Start < x.End) != (a == b || g.HasEdge(a, b)) {
				return false
			}
		}
	}
	return len(intervals) == g.Len()
}

// sortedDegrees holds for some labelling of every graph.
func sortedDegrees(code int, stars []int) bool {
	return slices.IsSortedFunc(stars, func(a, b int) int {
		return bits.OnesCount(uint(code&a)) - bits.OnesCount(uint(code&b))
	})
}

// Up to 6 vertices this covers every labelling. At 7 it covers every graph, in each
// labelling by ascending degree, and one in 61 of the other labellings.
func TestRecognizeAllGraphsUpToSevenVertices(t *testing.T) {
	for n, labelled := range []int{1: 1, 2, 8, 61, 822, 17914, 571475} {
		if n == 0 {
			continue
		}
		stars := make([]int, n)
		for a := range n {
			for b := range a {
				stars[a], stars[b] = stars[a]|pairBit(a, b), stars[b]|pairBit(a, b)
			}
		}
		count := 0
		for code, want := range intervalCodes(n) {
			if want {
				count++
			}
			if n == 7 && code%61 != 0 && !sortedDegrees(code, stars) {
				continue
			}
			g := decode(n, code)
			intervals, obstruction := interval.Recognize(g)
			if want != (obstruction == nil) || want && !represents(g, intervals) || !want && !obstructs(g, obstruction) {
				t.Fatalf("graph %b on %d vertices: %v, %v; interval graph: %v", code, n, intervals, obstruction, want)
			}
		}
		if count != labelled {
			t.Errorf("%d labelled interval graphs on %d vertices, want %d", count, n, labelled)
		}
	}
}

func TestRecognizeWideObstructions(t *testing.T) {
	const n = 200
	ring, spider := graph.New(n), graph.New(n)
	for v := range n {
		ring.AddEdge(v, (v+1)%n)
		spider.AddEdge(v, max(v-3, 0))
	}
	for _, g := range []*graph.Graph{ring, spider} {
		if _, o := interval.Recognize(g); o == nil || !obstructs(g, o) {
			t.Errorf("obstruction %v", o)
		}
	}
}
