package picture

import (
	"math"
	"slices"
)

// mostKept is the most parts that are all written. Past it, the hidden ones would swell the
// file until no viewer opens it.
const mostKept = 5000

// dropHidden returns, of parts ordered back to front, those that are seen at some point of a
// grid finer than the sheet's pixels.
func (v solid) dropHidden(parts []block, corner point) []block {
	const density = 2 // points to a pixel, each way
	width, height := int(v.extent.x*density)+1, int(v.extent.y*density)+1
	covered := make([]bool, width*height)
	var seen []block
	for _, part := range slices.Backward(parts) {
		o, shows := v.outlineOf(part, corner, density), false
		for y := max(int(math.Ceil(o.top)), 0); y < height && float64(y) <= o.bottom; y++ {
			left, right := o.span(float64(y))
			for x := max(int(math.Ceil(left)), 0); x < width && float64(x) <= right; x++ {
				shows = shows || !covered[y*width+x]
				covered[y*width+x] = true
			}
		}
		if shows {
			seen = append(seen, part)
		}
	}
	slices.Reverse(seen)
	return seen
}

// outline is the hexagon that a block covers: where three bands cross, one along each axis.
type outline struct {
	top, bottom float64
	// A point is in band i if x - slope[i]*y lies between low[i] and high[i].
	slope, low, high [3]float64
}

func (v solid) outlineOf(b block, corner point, density float64) outline {
	far := math.Inf(1)
	o := outline{top: far, bottom: -far, low: [3]float64{far, far, far}, high: [3]float64{-far, -far, -far}}
	for axis, step := range v.step {
		o.slope[axis] = step.x / step.y
	}
	near, back := v.face(b, 0, b.high[0]), v.face(b, 0, b.low[0])
	for _, p := range append(near[:], back[:]...) {
		p = p.plus(corner.times(-1)).times(density)
		o.top, o.bottom = min(o.top, p.y), max(o.bottom, p.y)
		for i, slope := range o.slope {
			o.low[i], o.high[i] = min(o.low[i], p.x-slope*p.y), max(o.high[i], p.x-slope*p.y)
		}
	}
	return o
}

func (o outline) span(y float64) (left, right float64) {
	left, right = math.Inf(-1), math.Inf(1)
	for i, slope := range o.slope {
		left, right = max(left, o.low[i]+slope*y), min(right, o.high[i]+slope*y)
	}
	return left, right
}
