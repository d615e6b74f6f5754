package verify

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/overlap"
	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// checkLoad checks what one bin holds, given by the indices of its placements.
func (c *checker) checkLoad(members []int) error {
	first := c.result.Placements[members[0]]
	kind, material := c.stock[first.Container], c.in.Boxes[first.Box].Material
	total, stacking := new(big.Rat), false
	for _, i := range members {
		p := c.result.Placements[i]
		switch b := c.in.Boxes[p.Box]; {
		case p.Container != first.Container:
			return fmt.Errorf("bin %d is container %d in placement %d, and container %d in placement %d", p.Bin, first.Container, members[0], p.Container, i)
		case b.Material != material:
			return fmt.Errorf("bin %d mixes the materials %q and %q", p.Bin, material, b.Material)
		case kind.Material != "" && kind.Material != material:
			return fmt.Errorf("bin %d is of material %q, and holds %s of material %q", p.Bin, kind.Material, c.boxName(p.Box), material)
		case b.Weight != nil:
			total.Add(total, b.Weight)
		}
		stacking = stacking || c.in.Boxes[p.Box].Unstackable
	}
	if kind.MaxWeight != nil && total.Cmp(kind.MaxWeight) > 0 {
		return fmt.Errorf("bin %d holds a weight of %s, and may hold %s", first.Bin, decimal.Format(total), decimal.Format(kind.MaxWeight))
	}
	if err := c.checkApart(members); err != nil || !stacking && !c.needsSupport() {
		return err
	}
	return c.checkStanding(members)
}

func (c *checker) needsSupport() bool { return c.in.Support != nil && c.in.Support.Sign() > 0 }

// checkStanding checks the support of each box, and that nothing is above an unstackable one.
func (c *checker) checkStanding(members []int) error {
	positions, sizes := make([][]int64, len(members)), make([][]int64, len(members))
	for m, i := range members {
		positions[m], sizes[m] = c.result.Placements[i].Position, c.result.Placements[i].Size
	}
	index, up := overlap.NewIndex(positions, sizes), len(sizes[0])-1
	for _, i := range members {
		p := c.result.Placements[i]
		lo, hi := slices.Clone(p.Position), farCorner(p.Position, p.Size)
		if c.in.Boxes[p.Box].Unstackable {
			lo[up], hi[up] = hi[up], 2*openSide
			for m := range index.Meeting(lo, hi) {
				return fmt.Errorf("placement %d lies above placement %d, of %s, which is not stackable", members[m], i, c.boxName(p.Box))
			}
		}
		if !c.needsSupport() || p.Position[up] == c.in.Margin {
			continue
		}
		// Boxes keep the kerf, so whatever reaches into this layer ends exactly a kerf below.
		hi[up] = p.Position[up] - c.in.Kerf
		lo[up] = hi[up] - 1
		held, common := new(big.Int), make([]int64, up)
		for m := range index.Meeting(lo, hi) {
			for axis := range common {
				common[axis] = min(hi[axis], positions[m][axis]+sizes[m][axis]) - max(lo[axis], positions[m][axis])
			}
			held.Add(held, product(common, 0))
		}
		if resting := new(big.Rat).SetFrac(held, product(p.Size[:up], 0)); resting.Cmp(c.in.Support) < 0 {
			return fmt.Errorf("placement %d, of %s, rests on %s of its base, and needs a support of %s",
				i, c.boxName(p.Box), resting.RatString(), decimal.Format(c.in.Support))
		}
	}
	return nil
}

func farCorner(position, size []int64) []int64 {
	corner := slices.Clone(position)
	for axis, side := range size {
		corner[axis] += side
	}
	return corner
}

// conditions names the constraints that a packing of this instance is checked for.
func (c *checker) conditions() string {
	text := "counts, sizes, turns, walls and margin, overlap and kerf"
	add := func(name string, applies bool) {
		if applies {
			text += ", " + name
		}
	}
	add("stock", len(c.in.Containers) > 0)
	add("weight", slices.ContainsFunc(c.stock, func(kind solver.Container) bool { return kind.MaxWeight != nil }))
	add("materials", slices.ContainsFunc(c.in.Boxes, func(b solver.Box) bool { return b.Material != "" }))
	add("support", c.needsSupport())
	add("stacking", slices.ContainsFunc(c.in.Boxes, func(b solver.Box) bool { return b.Unstackable }))
	add("guillotine cuts", c.in.Cuts == solver.CutsGuillotine)
	add("stages", c.in.Stages > 0)
	return text
}
