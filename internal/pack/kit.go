package pack

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// kit is the packers that work on [shapes], for whichever vector length an instance needs.
type kit interface {
	insert(packing []model.Placement, boxes []int) []model.Placement
	separate(m *work.Meter, in model.Instance, seed uint64) []model.Placement
}

func kitFor(in model.Instance) kit {
	switch len(in.Container) {
	case 1, 2:
		return newShapes[[2]int64](in)
	case 3:
		return newShapes[[3]int64](in)
	case 4:
		return newShapes[[4]int64](in)
	}
	return newShapes[[maxAxes]int64](in)
}
