package pack

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/pack/beam"
)

// maxBeamCopies is the most copies for which [Beam] is the likeliest packer to place them all.
const maxBeamCopies = 256

// Beam is a beam search over outlines, for a packing of all boxes with little waste on two axes.
// It returns nil when the meter stops.
func Beam(m *work.Meter, in model.Instance, goal Goal) []model.Placement {
	return beam.Fit(m, in, goal.Seed)
}
