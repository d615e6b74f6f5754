package pack

import (
	"slices"

	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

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
	case needs != 0:
		packers = []Packer{{work.Blocks, 1, Blocks}}
	case flat && allOrNothing && copies <= maxBeamCopies:
		packers = []Packer{{work.Beam, 1, Beam}, {work.Skyline, 0.2, Skyline}, {work.Blocks, 0.1, Blocks}}
	case flat:
		packers = []Packer{{work.Blocks, 0.5, Blocks}, {work.Skyline, 0.3, Skyline}, {work.Spaces, 0.2, Spaces}}
	case allOrNothing && copies <= maxSeparated:
		packers = []Packer{{work.Separate, 0.7, Separate}, {work.Blocks, float64(copies) / maxSeparated, Blocks}}
	default:
		packers = []Packer{{work.Blocks, 1, Blocks}, {work.Spaces, 0.1, Spaces}}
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
