package solver

import (
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// takeable returns the instance, or for a Knapsack with more copies than [MaxCopies], the same
// problem with no more copies of any box than the volume of the stock has room for.
func (in Instance) takeable() Instance {
	copies := 0
	for _, b := range in.Boxes {
		copies += min(b.Copies(), MaxCopies+1)
	}
	if in.Problem != Knapsack || copies <= MaxCopies {
		return in
	}
	grown := func(sides []int64, growth int64) *big.Int {
		sides = slices.Clone(sides)
		for i := range sides {
			sides[i] = max(sides[i]+growth, 0)
		}
		return model.Volume(sides)
	}
	room := new(big.Int)
	for _, c := range in.Stock() {
		volume := grown(c.Size, in.Kerf-2*in.Margin)
		room.Add(room, volume.Mul(volume, big.NewInt(int64(*c.Count))))
	}
	in.Boxes = slices.Clone(in.Boxes)
	for k, b := range in.Boxes {
		if most := new(big.Int).Quo(room, grown(b.Size, in.Kerf)); most.Cmp(big.NewInt(int64(b.Copies()))) < 0 {
			in.Boxes[k].Count = max(int(most.Int64()), b.Least, 1)
		}
	}
	return in
}

// unpacked lists the copies that the placements leave out.
func (in Instance) unpacked(placements []Placement) (left []Copies) {
	packed := make([]int, len(in.Boxes))
	for _, p := range placements {
		packed[p.Box]++
	}
	for k, b := range in.Boxes {
		if packed[k] < b.Copies() {
			left = append(left, Copies{Box: k, Count: b.Copies() - packed[k]})
		}
	}
	return left
}
