package solver

import (
	"math/big"
	"time"
)

// Status says what a [Result] establishes.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // a packing, proven best
	Feasible   Status = "feasible"   // a packing: the full answer to Fit, otherwise not proven best
	Infeasible Status = "infeasible" // proven to have no packing
	Unknown    Status = "unknown"    // stopped with neither a packing nor a proof
)

// Result is the answer to an [Instance].
type Result struct {
	Status Status
	// Objective is the packing's length, bins or value, and Bound the proven bound on the
	// optimum, both in the user's units. They are nil for Fit and where there is none.
	Objective, Bound *big.Rat
	// Placements has one entry for each packed copy, ordered by bin and then bottom first.
	Placements []Placement
	// Unpacked lists the copies that a Knapsack leaves out.
	Unpacked []Copies
	// Reason is set if Status is Infeasible.
	Reason  *Reason
	Stats   Stats
	Elapsed time.Duration
}

// Placement is one packed copy, in the whole units of the [Instance].
type Placement struct {
	Box      int     // index into Instance.Boxes
	Bin      int     // counts from 0
	Position []int64 // the corner nearest the origin
	Size     []int64 // as placed, after any turn
}

// Copies is a number of copies of one box.
type Copies struct {
	Box   int // index into Instance.Boxes
	Count int
}

// ReasonKind names the argument that shows an instance infeasible.
type ReasonKind string

// The kinds of reason.
const (
	ReasonTooLarge ReasonKind = "too-large" // a box fits the container in no allowed turn
	ReasonVolume   ReasonKind = "volume"    // the boxes have more volume than the container
	ReasonScale    ReasonKind = "scale"     // they have, under a conservative scale
	ReasonSearch   ReasonKind = "search"    // a finished search found no packing
)

// Reason says why an instance is infeasible. Its arguments hold for the net instance:
// each side of a box grows by the kerf, and each side of the container grows by the kerf
// and loses two margins. A box counts with its least volume among the allowed turns that fit.
type Reason struct {
	Kind ReasonKind
	// Text is one sentence for a person.
	Text string
	// Box is the box that is too large, for ReasonTooLarge.
	Box int
	// Scale names one dual feasible function for each axis, as package dff prints them,
	// for ReasonScale.
	Scale []string
	// Core is set on request; see [Options.Explain].
	Core *Core
}

// Core is a set of boxes that already cannot fit.
type Core struct {
	Boxes []Copies
	// Minimal is true if leaving out any one copy is proven to make the rest fit.
	// It is false if the run was stopped before that was settled.
	Minimal bool
	// Text gives the reason in plain words.
	Text string
}

// Stats counts what a run did.
type Stats struct {
	// Engine names the method that gave the answer, such as "classes", "sweep" or "packer".
	Engine           string
	Nodes, Conflicts int64
	// Rules holds the counters of each rule that ran, by name.
	Rules map[string]RuleStats
}

// RuleStats counts how often a rule ran, and how often it deduced or cut off something.
type RuleStats struct {
	Calls, Prunes int64
}

// NamedBound is one bound on the optimum, in the user's units. For Fit it is a number of
// containers, so more than 1 proves the instance infeasible.
type NamedBound struct {
	Name  string // such as "L0", "L2d" or "L3d"
	Value *big.Rat
	// Scale names the dual feasible function on each axis that gives the bound, if one does.
	Scale []string
}

// BoundSet is the result of [Bounds].
type BoundSet struct {
	Bounds []NamedBound
	// Best is the tightest of Bounds: the least for Knapsack, otherwise the greatest.
	Best *big.Rat
	// Reason is set, and the rest is empty, if a box that must be packed fits no container.
	Reason *Reason
}
