package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/overlap"
	"github.com/opp/opp/internal/pack"
)

// placements turns a packing of the net instance into the user's boxes, by bin and bottom first.
func (r *run) placements(packing []model.Placement) []Placement {
	axes := r.in.Axes()
	packing = slices.Clone(packing)
	if r.in.Problem != Strip { // whose packings are settled before they are measured
		pack.Settle(r.net.Instance, packing)
	}
	slices.SortFunc(packing, func(a, b model.Placement) int {
		order := cmp.Compare(a.Bin, b.Bin)
		for i := axes - 1; order == 0 && i >= 0; i-- {
			order = cmp.Compare(a.At[i], b.At[i])
		}
		return order
	})
	type cursor struct{ member, used int }
	cursors := make([]cursor, len(r.net.Boxes))
	placed, numbers := make([]Placement, len(packing)), make([]int64, 2*axes*len(packing))
	for k, p := range packing {
		c, members := &cursors[p.Box], r.net.members[p.Box]
		if c.used == r.in.Boxes[members[c.member]].Copies() && c.member+1 < len(members) {
			*c = cursor{member: c.member + 1}
		}
		c.used++
		position, size := numbers[:axes:axes], numbers[axes:2*axes:2*axes]
		for i, side := range r.net.Boxes[p.Box].Turns[p.Turn] {
			position[i], size[i] = p.At[i]+r.in.Margin, side-r.in.Kerf
		}
		placed[k], numbers = Placement{Box: members[c.member], Bin: p.Bin, Position: position, Size: size}, numbers[2*axes:]
	}
	return placed
}

// check verifies a result's packing against the instance as the user gave it.
func (r *run) check(result Result) error {
	if result.Status != Optimal && result.Status != Feasible {
		return nil
	}
	in, used := r.in, make([]int, len(r.in.Boxes))
	for _, p := range result.Placements {
		if used[p.Box]++; !in.allowsTurn(in.Boxes[p.Box], p.Size) || !in.contains(p) {
			return fmt.Errorf("box %d is turned wrongly or sticks out", p.Box)
		}
	}
	for k, b := range in.Boxes {
		if used[k] > b.Copies() || used[k] < b.Copies() && in.Problem != Knapsack {
			return fmt.Errorf("box %d is placed %d times of %d", k, used[k], b.Copies())
		}
	}
	low, high := result.Bound, result.Objective
	if in.Problem == Knapsack {
		low, high = high, low
	}
	if low != nil && low.Cmp(high) > 0 {
		return errors.New("the packing is better than the bound")
	}
	return in.checkGaps(result.Placements)
}

func (in Instance) allowsTurn(b Box, size []int64) bool {
	rotation, last := in.rotationOf(b), len(size)-1
	if rotation == RotateNone || rotation == RotateUpright && size[last] != b.Size[last] {
		return slices.Equal(size, b.Size)
	}
	var given, placed [MaxAxes]int64
	copy(given[:], b.Size)
	copy(placed[:], size)
	slices.Sort(given[:len(size)])
	slices.Sort(placed[:len(size)])
	return given == placed && b.mayStand(size[last])
}

func (in Instance) contains(p Placement) bool {
	for i, side := range in.Container {
		if p.Position[i]+p.Size[i] > side-in.Margin {
			return false
		}
	}
	return slices.Min(p.Position) >= in.Margin && (p.Bin == 0 || in.Problem == Bins)
}

// checkGaps verifies that the boxes of each bin keep a kerf apart. They come ordered by bin.
func (in Instance) checkGaps(placed []Placement) error {
	var positions, sizes [][]int64
	for k, p := range placed {
		size := p.Size
		if in.Kerf > 0 {
			size = slices.Clone(size)
			for i := range size {
				size[i] += in.Kerf
			}
		}
		positions, sizes = append(positions, p.Position), append(sizes, size)
		if k+1 < len(placed) && placed[k+1].Bin == p.Bin {
			continue
		}
		if _, _, found := overlap.Find(positions, sizes); found {
			return fmt.Errorf("two boxes overlap in bin %d", p.Bin)
		}
		positions, sizes = positions[:0], sizes[:0]
	}
	return nil
}
