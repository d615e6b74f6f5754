package blocks

const maxAxes = 8

// vector is a point or a size. The search is compiled once for each length. An instance with
// fewer axes is padded in front with sides of 1, so the vertical axis is always the last.
type vector interface {
	~[2]int64 | ~[3]int64 | ~[4]int64 | ~[maxAxes]int64
}

// padded returns the sides as a vector, with fill on the axes that they lack.
func padded[V vector](sides []int64, fill int64) (v V) {
	pad := len(v) - len(sides)
	for i := range len(v) {
		if v[i] = fill; i >= pad {
			v[i] = sides[i-pad]
		}
	}
	return v
}

func product[V vector](v *V) float64 {
	p := float64((*v)[0]) * float64((*v)[1])
	for i := 2; i < len(*v); i++ {
		p *= float64((*v)[i])
	}
	return p
}

// cuboid is the half-open box from lo to hi.
type cuboid[V vector] struct{ lo, hi V }

func (c *cuboid[V]) size() (size V) {
	for i := range len(size) {
		size[i] = c.hi[i] - c.lo[i]
	}
	return size
}

func (c *cuboid[V]) shift(by *V) {
	for i := range len(c.lo) {
		c.lo[i] += (*by)[i]
		c.hi[i] += (*by)[i]
	}
}

// The compiler unrolls no loop, so the tests below spell out the two axes that every vector has.

// touches reports whether two cuboids have a point in common, be it on their boundaries.
func touches[V vector](a, b *cuboid[V]) bool {
	signs := (b.hi[0] - a.lo[0]) | (a.hi[0] - b.lo[0]) | (b.hi[1] - a.lo[1]) | (a.hi[1] - b.lo[1])
	for i := 2; i < len(a.lo); i++ {
		signs |= (b.hi[i] - a.lo[i]) | (a.hi[i] - b.lo[i])
	}
	return signs >= 0
}

func contains[V vector](a, b *cuboid[V]) bool {
	signs := (b.lo[0] - a.lo[0]) | (a.hi[0] - b.hi[0]) | (b.lo[1] - a.lo[1]) | (a.hi[1] - b.hi[1])
	for i := 2; i < len(a.lo); i++ {
		signs |= (b.lo[i] - a.lo[i]) | (a.hi[i] - b.hi[i])
	}
	return signs >= 0
}

// footprint returns the part of a that b lies over or under, and whether there is any.
func footprint[V vector](a, b *cuboid[V]) (cuboid[V], bool) {
	part := *a
	for i := range len(a.lo) - 1 {
		part.lo[i], part.hi[i] = max(a.lo[i], b.lo[i]), min(a.hi[i], b.hi[i])
		if part.lo[i] >= part.hi[i] {
			return part, false
		}
	}
	return part, true
}
