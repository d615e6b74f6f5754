package classes

import (
	"cmp"
	"math"
	"slices"
)

// latticeFrom is the number of copies from which the first phases come from a lattice. With
// "overlap" everywhere, the search needs many conflicts to find any interval graphs that large.
const latticeFrom = 32

// startFromLattice gives each box a cell of a lattice, with boxes of like length in one slab, and
// sets the first phases so that boxes overlap on an axis exactly if they share a slab of it.
// That meets P1 and P3, and leaves the search to mend P2.
func (s *search[S]) startFromLattice() {
	n := len(s.boxOf)
	if n < latticeFrom {
		return
	}
	vertices, fitting, cells := make([]int, n), make([]float64, len(s.axes)), 1.0
	for i, sides := range s.leastSides {
		total := 0.0
		for v, side := range sides {
			vertices[v], total = v, total+float64(side)
		}
		fitting[i] = float64(n) * float64(s.in.Container[i]) / total
		cells *= fitting[i]
	}
	slab, group := make([]int, n), n
	for i, sides := range slices.Backward(s.leastSides) {
		slabs := int(math.Ceil(fitting[i] * math.Pow(float64(group)/cells, 1/float64(i+1))))
		inner := (group + slabs - 1) / slabs
		for part := range slices.Chunk(vertices, group) {
			slices.SortStableFunc(part, func(a, b int) int { return cmp.Compare(sides[b], sides[a]) })
			for k, v := range part {
				slab[v] = k / inner
			}
		}
		for a := range n {
			for b := range a {
				if l := s.axes[i].apartLit(a, b); slab[a] != slab[b] {
					s.phase[l.variable()] = l
				}
			}
		}
		group, cells = inner, cells/fitting[i]
	}
}
