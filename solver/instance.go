package solver

import "math/big"

// Limits on an [Instance]. Below them nothing overflows.
const (
	MaxAxes   = 8                 // axes of a box
	MaxCopies = 100_000           // copies of all boxes together
	MaxSide   = 1_000_000_000_000 // any length, in whole units
)

// Problem is the question asked of an [Instance]. The zero value means [Fit].
type Problem string

// The four problems.
const (
	Fit      Problem = "fit"      // do all boxes fit one container?
	Strip    Problem = "strip"    // the least length of the open last axis
	Bins     Problem = "bins"     // the fewest containers
	Knapsack Problem = "knapsack" // the most value in one container
)

// Rotation says how a box may turn. The zero value means the instance's
// setting on a [Box], and [RotateNone] on an [Instance].
type Rotation string

// The three kinds of rotation.
const (
	RotateNone    Rotation = "none"    // every side stays on its axis
	RotateUpright Rotation = "upright" // the last axis stays, the others may swap
	RotateAny     Rotation = "any"     // any side may lie on any axis
)

// Instance is a packing problem. Lengths are whole numbers of a unit that is
// 10^-Decimals of the user's unit, so 396.5 mm is 3965 with Decimals 1.
type Instance struct {
	Name    string
	Problem Problem
	// Container has one side for each axis. For Strip the last axis is open and left out.
	Container []int64
	Boxes     []Box
	Rotation  Rotation
	// Kerf is the least gap between two boxes. None is needed at a wall.
	Kerf int64
	// Margin is the least gap between a box and a wall. A strip's length includes it at both ends.
	Margin int64
	// Decimals is the number of decimal places in every length.
	Decimals int
}

// Box is one kind of box and its number of copies.
type Box struct {
	ID string
	// Size has one side for each axis.
	Size []int64
	// Count is the number of copies; for Knapsack, the most that may be taken. Zero means 1.
	Count int
	// Value is the worth of one copy, for Knapsack. Nil means its volume in the user's units.
	Value *big.Rat
	// Rotation, if set, wins over the instance's.
	Rotation Rotation
	// Vertical, if set, has one entry for each side in Size and narrows the rotation
	// to the turns that put a side marked true on the last axis.
	Vertical []bool
}

// Copies returns the number of copies, reading a zero Count as 1.
func (b Box) Copies() int {
	if b.Count == 0 {
		return 1
	}
	return b.Count
}

// Axes returns the number of axes, a strip's open one included.
func (in Instance) Axes() int {
	if in.Problem == Strip {
		return len(in.Container) + 1
	}
	return len(in.Container)
}

// rotationOf returns the rotation in force for b.
func (in Instance) rotationOf(b Box) Rotation {
	switch {
	case b.Rotation != "":
		return b.Rotation
	case in.Rotation != "":
		return in.Rotation
	}
	return RotateNone
}
