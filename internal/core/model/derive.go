package model

import "slices"

// Derived is an instance made from another by leaving out boxes, copies or turns.
// It remembers where each came from.
type Derived struct {
	Instance
	boxes []int   // the source of each box
	turns [][]int // the source of each turn; nil where all are kept
}

// Derive keeps count(k) copies of each box k, with the turns that fit the given container.
// It reports false if a box that is kept has no such turn.
func Derive(in Instance, container []int64, count func(box int) int) (Derived, bool) {
	d := Derived{Instance: Instance{Container: container, Constraints: in.Constraints}}
	for k, b := range in.Boxes {
		if b.Count = count(k); b.Count == 0 {
			continue
		}
		var kept []int
		if slices.ContainsFunc(b.Turns, func(t []int64) bool { return !Within(t, container) }) {
			b.Turns = nil
			for t, size := range in.Boxes[k].Turns {
				if Within(size, container) {
					kept, b.Turns = append(kept, t), append(b.Turns, size)
				}
			}
			if kept == nil {
				return Derived{}, false
			}
		}
		d.Boxes, d.boxes, d.turns = append(d.Boxes, b), append(d.boxes, k), append(d.turns, kept)
	}
	return d, true
}

// Subset keeps counts[k] copies of each box k.
func Subset(in Instance, counts []int) Derived {
	d, _ := Derive(in, in.Container, func(k int) int { return counts[k] })
	return d
}

// Resized keeps every copy and changes the container.
func Resized(in Instance, container []int64) (Derived, bool) {
	return Derive(in, container, func(k int) int { return in.Boxes[k].Count })
}

// Source returns the index that a box has in the instance it came from.
func (d Derived) Source(box int) int { return d.boxes[box] }

// Lift rewrites a packing of the derived instance, in place, as one of its source.
func (d Derived) Lift(packing []Placement) []Placement {
	for k, p := range packing {
		if kept := d.turns[p.Box]; kept != nil {
			packing[k].Turn = kept[p.Turn]
		}
		packing[k].Box = d.boxes[p.Box]
	}
	return packing
}

// Counts returns how many copies of each of n boxes a packing holds.
func Counts(packing []Placement, n int) []int {
	counts := make([]int, n)
	for _, p := range packing {
		counts[p.Box]++
	}
	return counts
}

// Section returns what a plane across one axis cuts out of the container and of each box.
func Section(in Instance, axis int) Instance {
	cut := Instance{Container: Without(in.Container, axis), Boxes: make([]Box, len(in.Boxes))}
	for k, b := range in.Boxes {
		cut.Boxes[k] = Box{Count: b.Count, Turns: make([][]int64, len(b.Turns))}
		for t, size := range b.Turns {
			cut.Boxes[k].Turns[t] = Without(size, axis)
		}
	}
	return cut
}

// TurnCount returns the number of turns of all kinds of box.
func TurnCount(in Instance) int {
	n := 0
	for _, b := range in.Boxes {
		n += len(b.Turns)
	}
	return n
}

// Clone returns a copy of an instance whose sides may be changed.
func Clone(in Instance) Instance {
	out := Instance{Container: slices.Clone(in.Container), Boxes: slices.Clone(in.Boxes), Constraints: in.Constraints}
	turns, sides := make([][]int64, 0, TurnCount(in)), make([]int64, 0, TurnCount(in)*len(in.Container))
	for k, b := range in.Boxes {
		for _, size := range b.Turns {
			sides = append(sides, size...)
			turns = append(turns, sides[len(sides)-len(size):])
		}
		out.Boxes[k].Turns = turns[len(turns)-len(b.Turns):]
	}
	return out
}
