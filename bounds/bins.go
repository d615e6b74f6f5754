package bounds

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/opp/opp/dff"
)

// L0 returns the plain volume of the boxes in containers, rounded up.
func L0(in Instance) int { return binsUnder(in, Identity(in.Container)) }

// LOBPP returns the paper's L_OBPP, a lower bound on the number of bins: the greatest
// volume under any of the scales, rounded up. It also returns the first scale that gives it.
func LOBPP(in Instance, scales []Scale) (int, Scale) {
	var best record
	for _, s := range scales {
		best.try(in, s)
	}
	return best.bins, best.scale
}

// L2d returns the paper's bound on the number of bins for two axes, and a scale that gives
// it. Its parameters p and q range over [dff.Thresholds]. It fails on other than two axes
// and when ctx ends.
//
// The time is quadratic in the number of boxes, times the mean number of values that phi
// takes on them, which is logarithmic unless the sizes crowd near 0. Where boxes turn,
// a volume no longer splits by axis, so the thresholds are thinned evenly to 64, or to
// 4 times the root of the number of turns if that is more.
func L2d(ctx context.Context, in Instance) (int, Scale, error) {
	return bestOf(ctx, in, 2, paperFamilies)
}

// L3d is like [L2d] for three axes. Its time is quadratic.
func L3d(ctx context.Context, in Instance) (int, Scale, error) {
	return bestOf(ctx, in, 3, paperFamilies)
}

// BinCount returns a lower bound on the number of bins for any number of axes, and a scale
// that gives it: the best of [L0], of [L2d] or [L3d] as far as half the effort goes, and
// of the [ClosestScales], which bring in u(k) and the functions of Carlier, Clautiaux and Moukrim.
func BinCount(in Instance, effort int64) (int, Scale) {
	var best record
	best.try(in, Identity(in.Container))
	effort -= (confirmed + 1) * in.volumeCost()
	// The families need a sort for each of them before they give anything.
	if axes := len(in.Container); (axes == 2 || axes == 3) && effort/2 > 16*sortCost*int64(in.rows()) {
		g := grid{in: in, best: best, effort: effort / 2}
		g.search(context.Background(), paperFamilies(in))
		best, effort = g.best, effort-effort/2+g.effort
	}
	for _, s := range ClosestScales(in, confirmed, effort) {
		best.try(in, s)
	}
	return best.bins, best.scale
}

func binsUnder(in Instance, s Scale) int {
	return int(ceilQuo(scaledVolume(in, s), s.bigUnit()))
}

// record is the best bound on the bins so far.
type record struct {
	bins  int
	scale Scale
}

func (r *record) try(in Instance, s Scale) {
	if slices.Equal(s, r.scale) && r.scale != nil {
		return
	}
	if bins := binsUnder(in, s); bins > r.bins || r.scale == nil {
		r.bins, r.scale = bins, slices.Clone(s)
	}
}

func bestOf(ctx context.Context, in Instance, axes int, families func(Instance) []family) (int, Scale, error) {
	if err := needAxes(in, axes); err != nil {
		return 0, nil, err
	}
	g := grid{in: in, effort: math.MaxInt64}
	g.search(ctx, families(in))
	if err := ctx.Err(); err != nil {
		return 0, nil, err
	}
	return g.best.bins, g.best.scale, nil
}

func needAxes(in Instance, axes int) error {
	if len(in.Container) != axes {
		return fmt.Errorf("bounds: the bound is for %d axes, but the container has %d", axes, len(in.Container))
	}
	return nil
}

// family is a set of scales: every way to take one function from each axis's list.
type family [][]dff.Func

// palette holds the paper's functions for one axis.
type palette struct{ id, u1, threshold, phi []dff.Func }

func palettes(in Instance) []palette {
	all := make([]palette, len(in.Container))
	for axis, side := range in.Container {
		p := palette{id: []dff.Func{dff.Identity(side)}, u1: []dff.Func{dff.Step(side, 1)}}
		ts := dff.Thresholds(side, in.sizes(axis))
		n := len(ts)
		if rows := in.rows(); rows > len(in.Boxes) {
			n = min(n, max(64, 4*int(math.Sqrt(float64(rows)))))
		}
		p.threshold, p.phi = make([]dff.Func, n), make([]dff.Func, n)
		for k := range n {
			t := ts[int64(k+1)*int64(len(ts))/int64(n)-1]
			p.threshold[k], p.phi[k] = dff.Threshold(side, t), dff.Phi(side, t)
		}
		all[axis] = p
	}
	return all
}

// paperFamilies returns the scales w(1) to w(7) of L2d, or w(1) to w(9) of L3d.
func paperFamilies(in Instance) []family {
	p := palettes(in)
	x, y := p[0], p[1]
	if len(p) == 2 {
		return []family{
			{x.u1, y.threshold}, {x.threshold, y.u1},
			{x.u1, y.phi}, {x.phi, y.u1},
			{x.id, y.threshold}, {x.threshold, y.id},
			{x.phi, y.phi},
		}
	}
	z := p[2]
	return []family{
		{x.u1, y.u1, z.threshold}, {x.u1, y.threshold, z.u1}, {x.threshold, y.u1, z.u1},
		{x.u1, y.u1, z.phi}, {x.u1, y.phi, z.u1}, {x.phi, y.u1, z.u1},
		{x.threshold, y.threshold, z.id}, {x.threshold, y.id, z.threshold}, {x.id, y.threshold, z.threshold},
	}
}
