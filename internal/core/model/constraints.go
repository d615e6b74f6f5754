package model

import "math/big"

// Constraints are the workshop's conditions on one container. Each only removes packings, so
// whatever refutes or bounds the free instance holds under them too.
type Constraints struct {
	// MaxWeight is the most that the boxes may weigh together. Zero means no limit.
	MaxWeight int64
	// Guillotine asks that cuts from edge to edge part all boxes.
	Guillotine bool
	// Stages is the most rounds of parallel cuts, on two axes. Zero means no limit.
	Stages int
	// Support is the least share of a box's base that rests on the floor or on tops. Nil means none.
	Support *big.Rat
	// Kerf is how much of each side of a box is gap. A base or a top, for Support and for what lies
	// above an unstackable box, starts at the box's corner and is that much shorter on each axis.
	Kerf int64
}

// Traits is what constraints know of one copy of a box.
type Traits struct {
	// Weight is at most 10^12, so all copies together fit a word.
	Weight int64
	// Material is a small number, shared by all boxes in a container. It varies only in a [Stock].
	Material int
	// Least is the number of copies that a knapsack must take. Other problems ignore it.
	Least int
	// Unstackable forbids any box above this one.
	Unstackable bool
}

// Needs is a set of constraints that a method must honour for its packings to be valid.
type Needs uint8

// The constraints.
const (
	NeedsWeight Needs = 1 << iota
	NeedsCuts
	NeedsStages // only beside NeedsCuts
	NeedsSupport
	NeedsStacking

	// NeedsSawing and NeedsStanding hold the constraints on cuts, and on what lies above and below a box.
	NeedsSawing   = NeedsCuts | NeedsStages
	NeedsStanding = NeedsSupport | NeedsStacking
	// NeedsPlacing holds the constraints that depend on where boxes lie, not only on which they are.
	NeedsPlacing = NeedsSawing | NeedsStanding
)

// Needs returns the constraints that some packing of some of the boxes might break.
func (in Instance) Needs() Needs {
	var needs Needs
	if in.Overweight() {
		needs |= NeedsWeight
	}
	if in.Guillotine {
		needs |= NeedsCuts
	}
	if in.Guillotine && in.Stages > 0 {
		needs |= NeedsStages
	}
	if in.Support != nil {
		needs |= NeedsSupport
	}
	for _, b := range in.Boxes {
		if b.Unstackable {
			return needs | NeedsStacking
		}
	}
	return needs
}

// Overweight reports whether all boxes together are too heavy for the container.
func (in Instance) Overweight() bool { return in.MaxWeight > 0 && Weight(in.Boxes) > in.MaxWeight }

// Hereditary reports whether every subset of what fits, fits. Under support, taking a box away
// can drop another, and a small box may be what makes a set fit.
func (c Constraints) Hereditary() bool { return c.Support == nil }

// Weight returns the weight of all copies.
func Weight(boxes []Box) int64 {
	var total int64
	for _, b := range boxes {
		total += b.Weight * int64(b.Count)
	}
	return total
}
