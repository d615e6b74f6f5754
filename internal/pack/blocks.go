package pack

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack/blocks"
)

// Blocks is a beam search over blocks of boxes, on any number of axes. It honours a weight limit,
// support, unstackable boxes, guillotine cuts and, if the goal has worths, each box's least copies. In a race it
// spreads over the workers by itself. It returns a packing of all boxes, or nil when the meter stops.
func Blocks(m *work.Meter, in model.Instance, goal Goal) []model.Placement {
	return blocks.Search(m, in, blocks.Goal{Seed: goal.Seed, Worth: goal.Worth, Better: goal.Better})
}

// Pricer fills one container again and again, for changing worths and counts.
type Pricer = blocks.Pricer

// Load is a way to fill a container that a [Pricer] found.
type Load = blocks.Load

// NewPricer returns a pricer for an instance whose counts are the most that will be asked for.
func NewPricer(in model.Instance) *Pricer { return blocks.NewPricer(in) }
