package pack

import (
	"github.com/opp/opp/internal/model"
	"github.com/opp/opp/internal/work"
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
func Portfolio(in model.Instance, workers int) []Packer {
	var packers []Packer
	lead := Packer{work.Spaces, 0.5, Spaces}
	if len(in.Container) == 2 {
		lead, packers = Packer{work.Skyline, 1, Skyline}, append(packers, Packer{work.Spaces, 0.1, Spaces})
	}
	for range max((workers+1)/2, min(workers, 2)) {
		packers = append(packers, lead)
	}
	if model.Copies(in) <= maxSeparated {
		packers = append(packers, Packer{work.Separate, 0.5, Separate})
	}
	return packers
}
