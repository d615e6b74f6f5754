// Package stand tells whether a load stands: each box has its support, and none lies above an
// unstackable one. The last axis is vertical.
package stand

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/overlap"
)

// Holds reports whether the packing of one container stands.
func Holds(in model.Instance, packing []model.Placement) bool {
	return !slices.Contains(fallen(in, packing), true)
}

// Prune returns what stands of the packing of one container: from the floor up, it leaves out
// each box that lacks support or lies above an unstackable box. The packing is not changed.
func Prune(in model.Instance, packing []model.Placement) []model.Placement {
	gone := fallen(in, packing)
	kept := make([]model.Placement, 0, len(packing))
	for k, p := range packing {
		if gone == nil || !gone[k] {
			kept = append(kept, p)
		}
	}
	return kept
}

// load is a packing whose sides on the floor have lost the kerf again.
type load struct {
	position, size [][]int64
	index          *overlap.Index
	up             int // the vertical axis
	gone           []bool
	lo, hi         []int64

	held, area, factor big.Int
}

// fallen returns which placements [Prune] leaves out, or nil if no constraint applies.
func fallen(in model.Instance, packing []model.Placement) []bool {
	unstackable := func(p model.Placement) bool { return in.Boxes[p.Box].Unstackable }
	if len(packing) == 0 || in.Support == nil && !slices.ContainsFunc(packing, unstackable) {
		return nil
	}
	l := newLoad(in, packing)
	order := make([]int, len(packing))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(l.position[a][l.up], l.position[b][l.up]) })
	for _, k := range order {
		if l.gone[k] = l.gone[k] || in.Support != nil && !l.rests(k, in.Support); l.gone[k] || !unstackable(packing[k]) {
			continue
		}
		l.column(k, l.position[k][l.up]+l.size[k][l.up], math.MaxInt64)
		for above := range l.index.Meeting(l.lo, l.hi) {
			l.gone[above] = true
		}
	}
	return l.gone
}

func newLoad(in model.Instance, packing []model.Placement) *load {
	n, axes := len(packing), len(packing[0].At)
	l := &load{position: make([][]int64, n), size: make([][]int64, n), up: axes - 1, gone: make([]bool, n)}
	sides := make([]int64, (n+2)*axes)
	l.lo, l.hi, sides = sides[:axes], sides[axes:2*axes], sides[2*axes:]
	for k, p := range packing {
		l.position[k], l.size[k] = p.At, sides[k*axes:][:axes]
		copy(l.size[k], in.Boxes[p.Box].Turns[p.Turn])
		for i := range l.up {
			l.size[k][i] -= in.Kerf
		}
	}
	l.index = overlap.NewIndex(l.position, l.size)
	return l
}

// column sets the region to the footprint of a box, between two heights.
func (l *load) column(k int, from, to int64) {
	for i := range l.up {
		l.lo[i], l.hi[i] = l.position[k][i], l.position[k][i]+l.size[k][i]
	}
	l.lo[l.up], l.hi[l.up] = from, to
}

// rests reports whether enough of a box's base lies on the floor or on boxes that stand. No two
// boxes overlap, so whatever meets the unit layer under the base has its top right there.
func (l *load) rests(k int, share *big.Rat) bool {
	level := l.position[k][l.up]
	if level == 0 {
		return true
	}
	l.column(k, level-1, level)
	l.held.SetInt64(0)
	for below := range l.index.Meeting(l.lo, l.hi) {
		if !l.gone[below] {
			l.held.Add(&l.held, l.shared(below))
		}
	}
	needed := l.shared(k)
	return l.held.Mul(&l.held, share.Denom()).Cmp(needed.Mul(needed, share.Num())) >= 0
}

// shared returns the area that a box's footprint has in common with the region's.
func (l *load) shared(k int) *big.Int {
	l.area.SetInt64(1)
	for i := range l.up {
		length := min(l.hi[i], l.position[k][i]+l.size[k][i]) - max(l.lo[i], l.position[k][i])
		l.area.Mul(&l.area, l.factor.SetInt64(length))
	}
	return &l.area
}
