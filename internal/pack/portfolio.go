package pack

import (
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

// Portfolio returns the packers that suit an instance, enough of them to occupy the workers.
// Unless only a packing of all boxes will do, it leaves out those that find nothing else.
func Portfolio(in model.Instance, workers int, allOrNothing bool) []Packer {
	copies := model.Copies(in)
	var packers []Packer
	switch flat := len(in.Container) == 2; {
	case flat && allOrNothing && copies <= maxBeamCopies:
		packers = []Packer{{work.Beam, 1, Beam}, {work.Skyline, 0.2, Skyline}, {work.Spaces, 0.05, Spaces}}
	case flat:
		packers = []Packer{{work.Skyline, 0.5, Skyline}, {work.Spaces, 0.5, Spaces}}
	case allOrNothing && copies <= maxSeparated:
		packers = []Packer{{work.Separate, 0.7, Separate}, {work.Spaces, float64(copies) / maxSeparated, Spaces}}
	default:
		packers = []Packer{{work.Spaces, 0.5, Spaces}}
	}
	if len(in.Boxes) == 1 {
		packers = append(packers, Packer{work.Pallet, 2, Pallet})
	}
	if workers > 1 { // the first counts for as much as with one worker, but can use more cores
		packers[0].Share /= 1.5
	}
	for k := 1; k < workers; k++ {
		packers = append(packers, packers[0])
	}
	return packers
}
