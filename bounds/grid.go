package bounds

import (
	"context"
	"slices"

	"github.com/opp/opp/dff"
)

// grid finds the best bound on the bins over whole families of nondecreasing functions.
//
// With the functions on the outer axes fixed, each box has a weight. Suffix sums of the
// weights along the inner axis then give the volume under a function there in as many
// steps as it has jumps. That is done in floats, and with each box in its first turn, so it
// is an estimate from above. Every scale that it does not rule out is measured exactly.
type grid struct {
	in     Instance
	best   record
	effort int64
	axes   []sortedAxis

	inner           int
	scale           Scale
	plain, weighted []float64 // suffix sums of the weights, and of the weights times the sizes
	estimates       []float64
}

// sortedAxis holds the distinct sizes on an axis, and each box's place among them.
type sortedAxis struct {
	sizes []int64
	place []int
}

// profile is a function on the sorted sizes: the identity on one range, plus jumps.
type profile struct {
	f        dff.Func
	from, to int
	jumps    []jump
}

type jump struct {
	at   int
	rise float64
}

func (g *grid) search(ctx context.Context, families []family) {
	g.axes = make([]sortedAxis, len(g.in.Container))
	for axis := range g.axes {
		g.axes[axis] = sortAxis(g.in, axis)
		g.effort -= 3 * sortCost * int64(len(g.in.Boxes))
	}
	g.scale = make(Scale, len(g.axes))
	for _, fam := range families {
		g.inner = 0
		for axis := range fam {
			if len(fam[axis]) > len(fam[g.inner]) {
				g.inner = axis
			}
		}
		for funcs := fam[g.inner]; len(funcs) > 0 && !g.stopped(ctx); {
			block := g.profiles(ctx, funcs)
			funcs = funcs[len(block):]
			g.fixOuter(ctx, fam, 0, block)
		}
	}
}

func (g *grid) stopped(ctx context.Context) bool { return g.effort <= 0 || ctx.Err() != nil }

func sortAxis(in Instance, axis int) sortedAxis {
	sizes := make([]int64, len(in.Boxes))
	for k, b := range in.Boxes {
		sizes[k] = b.Turns[0][axis]
	}
	slices.Sort(sizes)
	a := sortedAxis{sizes: slices.Compact(sizes), place: make([]int, len(in.Boxes))}
	for k, b := range in.Boxes {
		a.place[k], _ = slices.BinarySearch(a.sizes, b.Turns[0][axis])
	}
	return a
}

// profiles returns those of the first few functions: as many as keep the memory linear.
func (g *grid) profiles(ctx context.Context, funcs []dff.Func) []profile {
	sizes, side := g.axes[g.inner].sizes, g.in.Container[g.inner]
	var block []profile
	var jumps []jump
	for _, f := range funcs {
		p, first, k := profile{f: f}, len(jumps), 0
		for k < len(sizes) && f.Apply(sizes[k]) == 0 {
			k++
		}
		for p.from = k; f.Capacity() == side && k < len(sizes) && f.Apply(sizes[k]) == sizes[k]; {
			k++
		}
		p.to = k
		for last := int64(0); k < len(sizes); k++ {
			if y := f.Apply(sizes[k]); y != last {
				jumps, last = append(jumps, jump{k, float64(y-last) / float64(f.Capacity())}), y
			}
		}
		p.jumps = jumps[first:]
		block = append(block, p)
		g.effort -= 50 + applyCost*int64(len(sizes))
		if len(jumps) > 1<<14+16*len(g.in.Boxes) || g.stopped(ctx) {
			break
		}
	}
	return block
}

// fixOuter tries every choice of functions on the outer axes from this one on.
func (g *grid) fixOuter(ctx context.Context, fam family, axis int, block []profile) {
	switch axis {
	case len(fam):
		g.sumWeights()
		g.tryInner(ctx, block)
	case g.inner:
		g.fixOuter(ctx, fam, axis+1, block)
	default:
		for _, f := range fam[axis] {
			if g.stopped(ctx) {
				return
			}
			g.scale[axis] = f
			g.fixOuter(ctx, fam, axis+1, block)
		}
	}
}

// outerUnit returns the scaled volume of the container on the outer axes.
func (g *grid) outerUnit() float64 {
	unit := 1.0
	for axis, f := range g.scale {
		if axis != g.inner {
			unit *= float64(f.Capacity())
		}
	}
	return unit
}

func (g *grid) sumWeights() {
	a, side := g.axes[g.inner], float64(g.in.Container[g.inner])
	n := len(a.sizes)
	g.plain, g.weighted = slices.Grow(g.plain[:0], n+1)[:n+1], slices.Grow(g.weighted[:0], n+1)[:n+1]
	clear(g.plain)
	share := 1 / g.outerUnit()
	for k, b := range g.in.Boxes {
		weight := float64(b.Count) * share
		for axis, x := range b.Turns[0] {
			if axis != g.inner {
				weight *= float64(g.scale[axis].Apply(x))
			}
		}
		g.plain[a.place[k]] += weight
	}
	g.weighted[n] = 0
	for k := n - 1; k >= 0; k-- {
		g.weighted[k] = g.weighted[k+1] + g.plain[k]*float64(a.sizes[k])/side
		g.plain[k] += g.plain[k+1]
	}
	g.effort -= applyCost * int64(len(g.in.Boxes)) * int64(len(g.axes))
}

func (g *grid) tryInner(ctx context.Context, block []profile) {
	// No sum has more than three roundings for each box, of 2^-53 each.
	slack := float64(len(g.in.Boxes)+16) * 0x1p-50
	g.estimates = g.estimates[:0]
	top := 0
	for k, p := range block {
		volume := g.weighted[p.from] - g.weighted[p.to]
		for _, j := range p.jumps {
			volume += j.rise * g.plain[j.at]
		}
		g.estimates = append(g.estimates, volume+slack*(volume+g.weighted[p.from]))
		if g.estimates[k] > g.estimates[top] {
			top = k
		}
		g.effort -= int64(10 + 2*len(p.jumps))
	}
	unit := g.outerUnit()
	confirm := func(k int) {
		// A volume is a multiple of one over the unit, so a better one is that much above the bound.
		f := block[k].f
		if g.best.scale == nil || g.estimates[k] >= float64(g.best.bins)+1/(unit*float64(f.Capacity())) && !g.stopped(ctx) {
			g.scale[g.inner] = f
			g.best.try(g.in, g.scale)
			g.effort -= 300 + g.in.volumeCost()
		}
	}
	confirm(top) // the likeliest first, which spares most of the others
	for k := range block {
		if k != top {
			confirm(k)
		}
	}
}
