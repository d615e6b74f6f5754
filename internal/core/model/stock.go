package model

import (
	"math"
	"math/big"
	"slices"
)

// Stock is boxes, and the kinds of container that they may go into.
// Every turn fits some kind, and every box has a kind that takes it.
type Stock struct {
	Kinds []Kind
	Boxes []Box
	// Constraints hold in every container. Their MaxWeight is unused: each kind has its own.
	Constraints
}

// Kind is one kind of container.
type Kind struct {
	Container []int64
	// Count is how many there are: at least 1, or [Plenty].
	Count int
	// Cost is the price of one, 0 or more, in a unit that makes all costs whole.
	Cost *big.Int
	// MaxWeight is as in [Constraints].
	MaxWeight int64
	// Material is that of the boxes that it takes, or [AnyMaterial]: any one in each container.
	Material int
}

// Special values in a [Kind].
const (
	Plenty      = math.MaxInt32
	AnyMaterial = -1
)

// Bins returns the stock of any number of an instance's container, at a cost of 1 each.
func Bins(in Instance) Stock {
	kind := Kind{Container: in.Container, Count: Plenty, Cost: big.NewInt(1), MaxWeight: in.MaxWeight, Material: AnyMaterial}
	return Stock{Kinds: []Kind{kind}, Boxes: in.Boxes, Constraints: in.Constraints}
}

// Takes reports whether one copy of a box can go into a container of this kind.
func (k Kind) Takes(b Box) bool {
	return (k.Material == AnyMaterial || k.Material == b.Material) && (k.MaxWeight == 0 || b.Weight <= k.MaxWeight) &&
		slices.ContainsFunc(b.Turns, func(size []int64) bool { return Within(size, k.Container) })
}

// In returns one container of a kind, with the boxes of one material that it takes, in their order.
func (s Stock) In(kind, material int) Derived {
	k := s.Kinds[kind]
	in := Instance{Container: k.Container, Boxes: s.Boxes, Constraints: s.Constraints}
	in.MaxWeight = k.MaxWeight
	d, _ := Derive(in, k.Container, func(box int) int {
		if b := s.Boxes[box]; b.Material == material && k.Takes(b) {
			return b.Count
		}
		return 0
	})
	return d
}

// Materials returns the boxes' materials in ascending order, each once.
func (s Stock) Materials() []int {
	materials := make([]int, len(s.Boxes))
	for k, b := range s.Boxes {
		materials[k] = b.Material
	}
	slices.Sort(materials)
	return slices.Compact(materials)
}

// Single returns the stock as one container, and reports whether it is that, with one material.
func (s Stock) Single() (Instance, bool) {
	if len(s.Kinds) != 1 || s.Kinds[0].Count != 1 || slices.ContainsFunc(s.Boxes, func(b Box) bool { return b.Material != s.Boxes[0].Material }) {
		return Instance{}, false
	}
	return s.In(0, s.Boxes[0].Material).Instance, true
}
