package benchmarks

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/opp/opp/solver"
)

// Planted returns an instance that is sure to fit, and the packing that shows it.
//
// It cuts the container into the boxes, by straight cuts and by pinwheels of five pieces,
// which no guillotine could cut. It then trims the pieces to the fill and shuffles them.
// A Fill of 1 leaves no waste. Placement k is that of box k.
func Planted(shape Shape, seed uint64) (solver.Instance, []solver.Placement, error) {
	if shape.Fill > 1 {
		return solver.Instance{}, nil, fmt.Errorf("a fill of %v is impossible: a planted packing fills at most 1", shape.Fill)
	}
	in, err := shape.start("planted", seed)
	if err != nil {
		return solver.Instance{}, nil, err
	}
	random, axes := newSource(in.Name), len(shape.Container)
	pieces := cutUp(shape.Container, shape.Boxes, random)
	for k := range pieces {
		other := random.index(k + 1)
		pieces[k], pieces[other] = pieces[other], pieces[k]
	}
	// Each side loses its own share, so that the cuts cannot be read off the sizes.
	firmness := make([]float64, len(pieces)*axes)
	for k := range firmness {
		firmness[k] = float64(random.between(100, 1000)) / 500
	}
	shape.resize(in.Boxes, func(box, axis int, scale float64) int64 {
		side := pieces[box].Size[axis]
		if shape.Fill == 1 {
			return side
		}
		kept := float64(scale * firmness[box*axes+axis])
		return int64(float64(float64(side)*(kept/(kept+(1-scale)))) + firmness[box*axes+axis]/2.01)
	})
	for k := range pieces {
		pieces[k].Box, pieces[k].Size = k, slices.Clone(in.Boxes[k].Size)
	}
	return in, pieces, nil
}

// cutUp tiles the container, which has at least n unit cells, with n pieces. Each round
// cuts the largest quarter of the pieces, so that their sizes stay alike.
func cutUp(container []int64, n int, random *source) []solver.Placement {
	pieces := []solver.Placement{{Position: make([]int64, len(container)), Size: container}}
	for len(pieces) < n {
		slices.SortStableFunc(pieces, func(a, b solver.Placement) int { return cmp.Compare(volume(b.Size), volume(a.Size)) })
		for k := range 1 + len(pieces)/4 {
			if len(pieces) < n {
				parts := cut(pieces[k], container, n-len(pieces) >= 4, random)
				pieces[k] = parts[0]
				pieces = append(pieces, parts[1:]...)
			}
		}
	}
	return pieces
}

// cut parts a piece across the axes on which it is longest, relative to the container.
// A unit cell stays whole.
func cut(p solver.Placement, container []int64, mayPinwheel bool, random *source) []solver.Placement {
	var axes []int
	length := make([]float64, len(container))
	for i, side := range p.Size {
		if side > 1 {
			axes = append(axes, i)
			length[i] = float64(side) / float64(container[i]) * float64(random.between(100, 200))
		}
	}
	if len(axes) == 0 {
		return []solver.Placement{p}
	}
	slices.SortStableFunc(axes, func(a, b int) int { return cmp.Compare(length[b], length[a]) })
	x, w := axes[0], p.Size[axes[0]]
	if len(axes) == 1 || !mayPinwheel || w < 3 || p.Size[axes[1]] < 3 || random.index(2) == 0 {
		at := random.between(1+w/5, w-1-w/5)
		return []solver.Placement{slab(p, x, 0, at), slab(p, x, at, w)}
	}
	y, h := axes[1], p.Size[axes[1]]
	x1, x2 := hub(w, random)
	y1, y2 := hub(h, random)
	var parts []solver.Placement
	for _, r := range [][4]int64{{0, x2, 0, y1}, {x2, w, 0, y2}, {x1, w, y2, h}, {0, x1, y1, h}, {x1, x2, y1, y2}} {
		parts = append(parts, slab(slab(p, x, r[0], r[1]), y, r[2], r[3]))
	}
	return parts
}

// hub returns 0 < from < to < side, the extent of a pinwheel's middle piece.
func hub(side int64, random *source) (from, to int64) {
	lo, hi := max(1, side/5), max(1, side*9/20)
	return random.between(lo, hi), side - random.between(lo, hi)
}

// slab returns the part of p between two offsets on an axis.
func slab(p solver.Placement, axis int, from, to int64) solver.Placement {
	p.Position, p.Size = slices.Clone(p.Position), slices.Clone(p.Size)
	p.Position[axis] += from
	p.Size[axis] = to - from
	return p
}
