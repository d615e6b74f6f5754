package solver

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/cuts"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/overlap"
	"github.com/opp/opp/internal/core/stand"
)

// check verifies a result's packing against the instance as the user gave it.
func (r *run) check(result Result) error {
	if result.Status != Optimal && result.Status != Feasible {
		return nil
	}
	in, used := r.in, make([]int, len(r.in.Boxes))
	for _, p := range result.Placements {
		if used[p.Box]++; !in.allowsTurn(in.Boxes[p.Box], p.Size) {
			return fmt.Errorf("box %d is turned wrongly", p.Box)
		}
	}
	for k, b := range in.Boxes {
		if used[k] > b.Copies() || used[k] < in.required(b) {
			return fmt.Errorf("box %d is placed %d times of %d", k, used[k], b.Copies())
		}
	}
	low, high := result.Bound, result.Objective
	if in.Problem == Knapsack {
		low, high = high, low
	}
	if low != nil && high != nil && low.Cmp(high) > 0 {
		return errors.New("the packing is better than the bound")
	}
	return in.checkBins(result)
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

// checkBins verifies each container's load, and the stock and cost of all. Placements come by bin.
func (in Instance) checkBins(result Result) error {
	stock := in.Stock()
	taken := make([]int, len(stock))
	for rest := result.Placements; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].Bin == rest[0].Bin {
			end++
		}
		if err := in.checkLoad(stock[rest[0].Container], rest[:end]); err != nil {
			return fmt.Errorf("in bin %d, %w", rest[0].Bin, err)
		}
		taken[rest[0].Container]++
		rest = rest[end:]
	}
	cost := new(big.Rat)
	for k, c := range stock {
		if c.Count != nil && taken[k] > *c.Count {
			return fmt.Errorf("container %d is used more often than it is stocked", k)
		}
		cost.Add(cost, new(big.Rat).Mul(c.Cost, big.NewRat(int64(taken[k]), 1)))
	}
	if in.Problem == Bins && cost.Cmp(result.Objective) != 0 {
		return errors.New("the objective is not the cost of the containers")
	}
	return nil
}

func (in Instance) checkLoad(c Container, load []Placement) error {
	positions, sizes := make([][]int64, len(load)), make([][]int64, len(load))
	material, weight, unstackable := in.Boxes[load[0].Box].Material, new(big.Rat), false
	for k, p := range load {
		b := in.Boxes[p.Box]
		if !in.contains(c, p) || p.Container != load[0].Container {
			return fmt.Errorf("box %d sticks out", p.Box)
		}
		if b.Material != material || c.Material != "" && c.Material != material {
			return errors.New("materials are mixed")
		}
		if b.Weight != nil && c.MaxWeight != nil {
			weight.Add(weight, b.Weight)
		}
		positions[k], sizes[k], unstackable = p.Position, p.Size, unstackable || b.Unstackable
		if in.Kerf > 0 { // boxes keep the kerf exactly if they do not overlap once each has grown by it
			sizes[k] = slices.Clone(p.Size)
			for i := range sizes[k] {
				sizes[k][i] += in.Kerf
			}
		}
	}
	if c.MaxWeight != nil && weight.Cmp(c.MaxWeight) > 0 {
		return errors.New("the load is too heavy")
	}
	if _, _, found := overlap.Find(positions, sizes); found {
		return errors.New("two boxes overlap")
	}
	if constraints := in.constraints(); constraints.Guillotine || constraints.Support != nil || unstackable {
		return in.checkPlacing(constraints, load, sizes)
	}
	return nil
}

func (in Instance) contains(c Container, p Placement) bool {
	for i, side := range c.Size {
		if p.Position[i]+p.Size[i] > side-in.Margin {
			return false
		}
	}
	return slices.Min(p.Position) >= in.Margin
}

// checkPlacing verifies the cuts, the support and the stacking of a load, given its grown sizes.
func (in Instance) checkPlacing(constraints model.Constraints, load []Placement, sizes [][]int64) error {
	grown := model.Instance{Boxes: make([]model.Box, len(load)), Constraints: constraints}
	packing := make([]model.Placement, len(load))
	for k, p := range load {
		grown.Boxes[k] = model.Box{Turns: sizes[k : k+1], Count: 1, Traits: model.Traits{Unstackable: in.Boxes[p.Box].Unstackable}}
		packing[k] = model.Placement{Box: k, At: slices.Clone(p.Position)}
		for i := range p.Position {
			packing[k].At[i] -= in.Margin
		}
	}
	if !stand.Holds(grown, packing) {
		return errors.New("a box lacks support or lies above an unstackable one")
	}
	if grown.Guillotine && !cuts.Possible(grown, packing) {
		return errors.New("the layout cannot be cut")
	}
	return nil
}
