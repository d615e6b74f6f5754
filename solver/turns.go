package solver

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// turnBudget caps the turns listed for all boxes together. Each box may have six at least,
// so up to three axes nothing is left out.
const turnBudget = 1 << 17

// turnsOf lists up to limit distinct net sizes that b can take in the container, in an order
// that does not depend on how its sides were written. The list is empty only if none fits.
func turnsOf(b Box, rotation Rotation, kerf int64, container []int64, limit int) (turns [][]int64, complete bool) {
	sides := make([]int64, len(b.Size))
	for i, side := range b.Size {
		sides[i] = side + kerf
	}
	if rotation == RotateNone {
		if !model.Within(sides, container) {
			return nil, true
		}
		return [][]int64{sides}, true
	}
	last := len(sides) - 1
	standing := sides[last:]
	if rotation == RotateAny {
		standing = slices.Compact(slices.Sorted(slices.Values(sides)))
	}
	l := turnLister{floor: container[:last], limit: limit + 1}
	for _, up := range standing {
		if b.mayStand(up-kerf) && (len(container) == last || up <= container[last]) {
			turn := append(model.Without(sides, slices.Index(sides, up)), up)
			slices.Sort(turn[:last])
			l.arrange(turn, 0)
		}
	}
	return l.turns[:min(len(l.turns), limit)], len(l.turns) <= limit
}

// turnLister lists the ways to lay sides on the floor, which is every axis but the last.
type turnLister struct {
	floor []int64
	limit int
	turns [][]int64
}

// arrange keeps turn[:axis] and permutes the other floor sides, which are sorted.
func (l *turnLister) arrange(turn []int64, axis int) {
	rest := turn[axis:len(l.floor)]
	if len(l.turns) == l.limit || !fitsSorted(rest, l.floor[axis:]) {
		return
	}
	if len(rest) <= 1 {
		l.turns = append(l.turns, slices.Clone(turn))
		return
	}
	// Swapping each side to the front in ascending order keeps the others sorted.
	for k := range rest {
		if k > 0 && rest[k] == rest[0] {
			continue
		}
		if rest[0], rest[k] = rest[k], rest[0]; rest[0] <= l.floor[axis] {
			l.arrange(turn, axis+1)
		}
	}
	slices.Sort(rest)
}

// fitsSorted reports whether some order of the sorted sides fits the room.
func fitsSorted(sides, room []int64) bool {
	var buffer [MaxAxes]int64
	sorted := append(buffer[:0], room...)
	slices.Sort(sorted)
	return model.Within(sides, sorted)
}
