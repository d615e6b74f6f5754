package pack

import "slices"

// ledge is a level part of an outline, from x to the next ledge.
type ledge struct{ x, y int64 }

// outline is the top of what is packed in a container with two axes, from left to right.
// Its first and last ledges are the walls, as high as the container.
type outline []ledge

func (o outline) reset(width, height int64) outline {
	return append(o[:0], ledge{-1, height}, ledge{0, 0}, ledge{width, height})
}

func (o outline) gap(k int) int64 { return o[k+1].x - o[k].x }

// isNiche reports whether the k-th ledge is lower than both its neighbours.
func (o outline) isNiche(k int) bool { return o[k].y < o[k-1].y && o[k].y < o[k+1].y }

// niche returns the narrowest or the lowest niche, or -1 if the container is full.
func (o outline) niche(narrowest bool) int {
	best, least := -1, int64(1<<63-1)
	for k := 1; k < len(o)-1; k++ {
		key := o[k].y
		if narrowest {
			key = o.gap(k)
		}
		if key < least && o.isNiche(k) {
			best, least = k, key
		}
	}
	return best
}

// lay puts a box at one end of the k-th ledge, and returns the new outline and the box's x.
func (o outline) lay(k int, width, height int64, onRight bool) (outline, int64) {
	here, end := o[k], o[k+1].x
	switch {
	case here.x+width == end:
	case onRight:
		k++
		o = slices.Insert(o, k, ledge{end - width, here.y})
	default:
		o = slices.Insert(o, k+1, ledge{here.x + width, here.y})
	}
	x := o[k].x
	o[k].y += height
	return o.smooth(k), x
}

// abandon raises the k-th ledge to its lower neighbour, and returns the area given up.
func (o outline) abandon(k int) (outline, float64) {
	level := min(o[k-1].y, o[k+1].y)
	area := float64(o.gap(k)) * float64(level-o[k].y)
	o[k].y = level
	return o.smooth(k), area
}

// smooth joins the k-th ledge with the neighbours that are level with it, but not with the walls.
func (o outline) smooth(k int) outline {
	if k+2 < len(o) && o[k+1].y == o[k].y {
		o = append(o[:k+1], o[k+2:]...)
	}
	if k > 1 && o[k-1].y == o[k].y {
		o = append(o[:k], o[k+1:]...)
	}
	return o
}
