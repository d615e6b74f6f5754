// Package pattern groups the bins of a result that are filled and cut alike, so that a workshop
// reads each layout once, with the number of times to make it.
package pattern

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/solver"
)

// Pattern is the layout of one or more bins of one kind.
type Pattern struct {
	// Bins counts from 0. The other fields are those of the first.
	Bins []int
	// Placements is ordered bottom first, and is never empty.
	Placements []solver.Placement
	Cuts       []solver.Cut
	Offcuts    []solver.Piece
}

// Of returns the patterns of a result, in the order of their first bins. Bars that yield the same
// parts are one pattern, in whatever order each lists them.
func Of(r solver.Result) []Pattern {
	bins := map[int]Pattern{}
	sorted := slices.Clone(r.Placements)
	slices.SortStableFunc(sorted, bottomFirst)
	first := 0
	for k, p := range sorted {
		if k+1 == len(sorted) || sorted[k+1].Bin != p.Bin {
			bins[p.Bin], first = Pattern{Placements: sorted[first : k+1 : k+1]}, k+1
		}
	}
	for _, c := range r.Cuts {
		if bin, ok := bins[c.Bin]; ok {
			bin.Cuts = append(bin.Cuts, c)
			bins[c.Bin] = bin
		}
	}
	for _, piece := range r.Offcuts {
		if bin, ok := bins[piece.Bin]; ok {
			bin.Offcuts = append(bin.Offcuts, piece)
			bins[piece.Bin] = bin
		}
	}
	var patterns []Pattern
	index := map[string]int{}
	for _, bin := range slices.Sorted(maps.Keys(bins)) {
		key := bins[bin].key()
		at, seen := index[key]
		if !seen {
			at, index[key] = len(patterns), len(patterns)
			patterns = append(patterns, bins[bin])
		}
		patterns[at].Bins = append(patterns[at].Bins, bin)
	}
	return patterns
}

func bottomFirst(p, q solver.Placement) int {
	order := cmp.Compare(p.Bin, q.Bin)
	for axis := len(p.Position) - 1; order == 0 && axis >= 0; axis-- {
		order = cmp.Compare(p.Position[axis], q.Position[axis])
	}
	return order
}

// key is the same for the bins of one pattern.
func (p Pattern) key() string {
	var key []byte
	add := func(numbers ...int64) {
		for _, n := range numbers {
			key = binary.AppendVarint(key, n)
		}
	}
	add(int64(p.Kind()), int64(len(p.Placements)))
	if len(p.Placements[0].Size) == 1 {
		for _, placed := range slices.SortedFunc(slices.Values(p.Placements), func(a, b solver.Placement) int { return a.Box - b.Box }) {
			add(int64(placed.Box))
		}
		return string(key)
	}
	for _, placed := range p.Placements {
		add(int64(placed.Box))
		add(placed.Position...)
		add(placed.Size...)
	}
	for _, c := range p.Cuts {
		add(int64(c.Axis), c.At)
		add(c.Position...)
		add(c.Size...)
	}
	return string(key)
}

// Kind returns the kind of container, as an index into [solver.Instance.Stock].
func (p Pattern) Kind() int { return p.Placements[0].Container }

// Material returns the material that the boxes share.
func (p Pattern) Material(in solver.Instance) string { return in.Boxes[p.Placements[0].Box].Material }

// Weight returns what the boxes of one bin weigh.
func (p Pattern) Weight(in solver.Instance) *big.Rat {
	total := new(big.Rat)
	for _, placed := range p.Placements {
		if weight := in.Boxes[placed.Box].Weight; weight != nil {
			total.Add(total, weight)
		}
	}
	return total
}

// BinList prints the bins from 1, with runs such as "1-4, 7".
func (p Pattern) BinList() string {
	var runs []string
	for first := 0; first < len(p.Bins); {
		last := first
		for last+1 < len(p.Bins) && p.Bins[last+1] == p.Bins[last]+1 {
			last++
		}
		run := strconv.Itoa(p.Bins[first] + 1)
		if last > first {
			run += "-" + strconv.Itoa(p.Bins[last]+1)
		}
		runs, first = append(runs, run), last+1
	}
	return strings.Join(runs, ", ")
}
