package export

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/solver"
)

// layout is what one bin holds.
type layout struct {
	placements []solver.Placement
	cuts       []solver.Cut
	offcuts    []solver.Piece
}

// pattern is bins of one kind that are filled and cut alike.
type pattern struct {
	layout // of the first
	bins   []int
}

// patternsOf groups the bins of a result, in the order of their first bins.
func patternsOf(r solver.Result) (patterns []pattern) {
	var bins []layout
	at := func(bin int) *layout {
		for len(bins) <= bin {
			bins = append(bins, layout{})
		}
		return &bins[bin]
	}
	for _, p := range r.Placements {
		at(p.Bin).placements = append(at(p.Bin).placements, p)
	}
	for _, c := range r.Cuts {
		at(c.Bin).cuts = append(at(c.Bin).cuts, c)
	}
	for _, piece := range r.Offcuts {
		at(piece.Bin).offcuts = append(at(piece.Bin).offcuts, piece)
	}
	index := map[string]int{}
	for bin, l := range bins {
		if len(l.placements) == 0 {
			continue
		}
		key := l.key()
		if _, ok := index[key]; !ok {
			index[key] = len(patterns)
			patterns = append(patterns, pattern{layout: l})
		}
		patterns[index[key]].bins = append(patterns[index[key]].bins, bin)
	}
	return patterns
}

// key is the same for bins that differ only in the order in which their boxes are listed.
func (l layout) key() string {
	var parts []string
	for _, p := range l.placements {
		parts = append(parts, fmt.Sprint(p.Container, p.Box, p.Position, p.Size))
	}
	slices.Sort(parts)
	for _, c := range l.cuts {
		parts = append(parts, fmt.Sprint(c.Position, c.Size, c.Axis, c.At))
	}
	return strings.Join(parts, ";")
}

// binList prints the pattern's bins from 1, with runs such as "1-4, 7".
func (p pattern) binList() string {
	var runs []string
	for first := 0; first < len(p.bins); {
		last := first
		for last+1 < len(p.bins) && p.bins[last+1] == p.bins[last]+1 {
			last++
		}
		run := strconv.Itoa(p.bins[first] + 1)
		if last > first {
			run += "-" + strconv.Itoa(p.bins[last]+1)
		}
		runs, first = append(runs, run), last+1
	}
	return strings.Join(runs, ", ")
}

// byPattern returns a table whose rows start with a pattern's number and how often it is made.
func byPattern(patterns []pattern, headings []cell, rowsOf func(pattern) [][]cell) rows {
	return func(yield func([]cell) bool) {
		if !yield(append(labels("pattern", "times"), headings...)) {
			return
		}
		for k, p := range patterns {
			for _, row := range rowsOf(p) {
				if !yield(append([]cell{whole(k + 1), whole(len(p.bins))}, row...)) {
					return
				}
			}
		}
	}
}

// overview has one row for each pattern.
func (r report) overview(patterns []pattern) rows {
	headings := append(labels("bins", "boxes"), r.constraints(label("container"), label("material"), label("weight"))...)
	return byPattern(patterns, headings, func(p pattern) [][]cell {
		first, container, load := p.placements[0], cell{}, new(big.Rat)
		if len(r.in.Containers) > 0 {
			container = r.containerName(first.Container)
		}
		for _, placed := range p.placements {
			if weight := r.in.Boxes[placed.Box].Weight; weight != nil {
				load.Add(load, weight)
			}
		}
		row := []cell{label(p.binList()), whole(len(p.placements))}
		return [][]cell{append(row, r.constraints(container, label(r.in.Boxes[first.Box].Material), amount(load))...)}
	})
}

func (r report) layouts(patterns []pattern) rows {
	return byPattern(patterns, r.placedHeadings(), func(p pattern) (all [][]cell) {
		for _, placed := range p.placements {
			all = append(all, r.placed(placed))
		}
		return all
	})
}

func (r report) cuts(patterns []pattern) rows {
	headings := append(labels("cut", "stage", "trim", "axis", "at", "from the piece's edge"), r.perAxis("piece position", "piece size")...)
	return byPattern(patterns, headings, func(p pattern) (all [][]cell) {
		for k, c := range p.cuts {
			all = append(all, slices.Concat([]cell{whole(k + 1), whole(c.Stage), yesOrNo(c.Trim), label(r.axes[c.Axis])},
				r.lengths(c.At, c.At-c.Position[c.Axis]), r.lengths(c.Position...), r.lengths(c.Size...)))
		}
		return all
	})
}

func (r report) offcuts(patterns []pattern) rows {
	headings := r.perAxis("position", "size")
	if r.hasMaterial {
		headings = append(headings, label("material"))
	}
	return byPattern(patterns, headings, func(p pattern) (all [][]cell) {
		for _, piece := range p.offcuts {
			row := append(r.lengths(piece.Position...), r.lengths(piece.Size...)...)
			if r.hasMaterial {
				row = append(row, label(r.in.Boxes[p.placements[0].Box].Material))
			}
			all = append(all, row)
		}
		return all
	})
}
