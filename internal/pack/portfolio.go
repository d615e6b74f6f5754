package pack

import (
	"slices"

	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Goal tells a searching packer what to look for in one container.
type Goal struct {
	Seed uint64
	// Worth is the worth of one copy of each box. Nil means that only a packing of all will do.
	Worth []float64
	// Better, if set, gets each packing that is worth more than all before it.
	Better func([]model.Placement)
}

// Packer is a searching packer for one container, with its switch and its claim on the cores.
// Run returns a packing of all boxes, or nil.
type Packer struct {
	Rule  work.Rule
	Share float64
	Run   func(*work.Meter, model.Instance, Goal) []model.Placement
}

// maxSeparated is the most copies for which [Separate] has a chance.
const maxSeparated = 150

// Portfolio returns the packers that suit an instance and honour its constraints, enough of them
// to occupy the workers. Their shares have the same sum for any number of workers. Unless only a
// packing of all boxes will do, it leaves out those that find nothing else.
func Portfolio(in model.Instance, workers int, allOrNothing bool) []Packer {
	copies, needs := model.Copies(in), in.Needs()
	var packers []Packer
	switch flat := len(in.Container) == 2; {
	case flat && needs&model.NeedsPlacing == model.NeedsCuts: // beside the packers on cut trees
		packers = []Packer{{work.Blocks, 0.3, Blocks}}
	case needs != 0:
		packers = []Packer{{work.Blocks, 1, Blocks}}
	case flat && allOrNothing && copies <= maxBeamCopies:
		packers = []Packer{{work.Beam, 1, Beam}, {work.Skyline, 0.05, Skyline}, {work.Blocks, 0.1, Blocks}}
	case flat && allOrNothing:
		packers = []Packer{{work.Blocks, 0.6, Blocks}, {work.Skyline, 0.4, Skyline}}
	case !flat && allOrNothing && copies <= maxSeparated:
		packers = []Packer{{work.Separate, 0.7, Separate}, {work.Blocks, float64(copies) / maxSeparated, Blocks}}
	default:
		packers = []Packer{{work.Blocks, 1, Blocks}}
	}
	if len(in.Boxes) == 1 {
		packers = append(packers, Packer{work.Pallet, 2, Pallet})
	}
	packers = slices.DeleteFunc(packers, func(p Packer) bool { return needs&^method.Honours(p.Rule) != 0 })
	if len(packers) > 0 && workers > 1 && packers[0].Rule != work.Blocks { // which spreads by itself
		packers[0].Share /= float64(workers)
		packers = append(packers, slices.Repeat(packers[:1], workers-1)...)
	}
	return packers
}
