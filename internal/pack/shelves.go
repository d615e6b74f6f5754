package pack

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// Shelves fills up to so many containers by next fit, tallest first, and returns what it has packed.
// It costs a sort, and is the packer of last resort, so it honours every constraint. Shelves can be
// sawn in two stages. A new container starts where the weight limit is reached and, if nothing may be
// stacked or there is a single stage, with each new layer: on the floor every box stands.
func Shelves(in model.Instance, containers int) []model.Placement {
	flat := in.Needs()&model.NeedsStanding != 0 || in.Stages == 1
	last := len(in.Container) - 1
	heights := make([]int64, len(in.Boxes))
	for k, b := range in.Boxes {
		heights[k] = model.Least(b, last)
	}
	out, weight := newPlacer(min(model.Copies(in), len(in.Boxes)+1024), last+1), int64(0)
	at, reach, bin := make([]int64, last+1), make([]int64, last+1), 0
	for _, k := range model.Descending(heights) {
		turn := slices.IndexFunc(in.Boxes[k].Turns, func(size []int64) bool { return size[last] == heights[k] })
		size := in.Boxes[k].Turns[turn]
		for range in.Boxes[k].Count {
			at[0] = reach[0]
			full := in.MaxWeight > 0 && weight+in.Boxes[k].Weight > in.MaxWeight
			for i := 0; i <= last && !full; i++ {
				if at[i]+size[i] <= in.Container[i] {
					continue
				}
				if full = i == last || flat && i == last-1; !full {
					clear(at[:i+1])
					clear(reach[:i+1])
					at[i+1] = reach[i+1]
				}
			}
			if full || flat && last == 0 && reach[0] > 0 {
				clear(at)
				clear(reach)
				if bin, weight = bin+1, 0; bin == containers {
					return out.packing
				}
			}
			weight += in.Boxes[k].Weight
			out.add(k, turn, bin, at)
			for i := range at {
				reach[i] = max(reach[i], at[i]+size[i])
			}
		}
	}
	return out.packing
}

// placer collects placements with few allocations.
type placer struct {
	packing []model.Placement
	corners []int64
}

func newPlacer(copies, axes int) *placer {
	return &placer{make([]model.Placement, 0, copies), make([]int64, 0, copies*axes)}
}

func (p *placer) add(box, turn, bin int, at []int64) {
	p.corners = append(p.corners, at...)
	p.packing = append(p.packing, model.Placement{Box: box, Turn: turn, Bin: bin, At: slices.Clip(p.corners[len(p.corners)-len(at):])})
}

// addBlock adds a grid of copies with counts[i] of them along axis i.
func (p *placer) addBlock(box, turn, bin int, corner, size, counts []int64) {
	var at [maxAxes]int64
	copy(at[:], corner)
	for {
		p.add(box, turn, bin, at[:len(size)])
		i := 0
		for ; i < len(size) && at[i] == corner[i]+(counts[i]-1)*size[i]; i++ {
			at[i] = corner[i]
		}
		if i == len(size) {
			return
		}
		at[i] += size[i]
	}
}

const maxAxes = 8

// blockCounts fills counts with the largest grid of at most limit copies that fits the room,
// filling the axes in cyclic order from the given one. It returns the number of copies.
func blockCounts(counts, size, room []int64, limit, axis int) int {
	total := int64(1)
	for range size {
		counts[axis] = 1
		if 2*total <= int64(limit) {
			counts[axis] = min(room[axis]/size[axis], int64(limit)/total)
			total *= counts[axis]
		}
		if axis++; axis == len(size) {
			axis = 0
		}
	}
	return int(total)
}
