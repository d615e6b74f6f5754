package pack

import "github.com/opp/opp/internal/core/model"

// vector is a point or a size. The packers are compiled once for each length; axes that the
// instance lacks have side 1.
type vector interface {
	~[2]int64 | ~[3]int64 | ~[4]int64 | ~[maxAxes]int64
}

func vectorOf[V vector](sides []int64, fill int64) (v V) {
	for i := 0; i < len(v); i++ {
		if v[i] = fill; i < len(sides) {
			v[i] = sides[i]
		}
	}
	return v
}

// sidesOf writes v into an array, so that it can be sliced.
func sidesOf[V vector](v V) (sides [maxAxes]int64) {
	for i := 0; i < len(v); i++ {
		sides[i] = v[i]
	}
	return sides
}

// cuboid is the half-open box from lo to hi.
type cuboid[V vector] struct{ lo, hi V }

func cuboidAt[V vector](lo, size V) cuboid[V] {
	for i := 0; i < len(size); i++ {
		size[i] += lo[i]
	}
	return cuboid[V]{lo, size}
}

func meets[V vector](a, b *cuboid[V]) bool {
	var signs int64 = -1
	for i := 0; i < len(a.lo); i++ {
		signs &= (a.lo[i] - b.hi[i]) & (b.lo[i] - a.hi[i])
	}
	return signs < 0
}

func contains[V vector](a, b *cuboid[V]) bool {
	var signs int64
	for i := 0; i < len(a.lo); i++ {
		signs |= (b.lo[i] - a.lo[i]) | (a.hi[i] - b.hi[i])
	}
	return signs >= 0
}

func holds[V vector](a *cuboid[V], size *V) bool {
	var signs int64
	for i := 0; i < len(a.lo); i++ {
		signs |= a.hi[i] - a.lo[i] - (*size)[i]
	}
	return signs >= 0
}

// shapes is an instance in vectors.
type shapes[V vector] struct {
	axes      int
	container V
	unit      [maxAxes]float64 // the inverse of each side of the container
	turns     [][]V            // by box
	least     V                // no box is shorter, on each axis

	pieces, beside []cuboid[V] // scratch for carve
	ticks          int64       // work not yet reported
}

func newShapes[V vector](in model.Instance) *shapes[V] {
	s := &shapes[V]{axes: len(in.Container), container: vectorOf[V](in.Container, 1), turns: make([][]V, len(in.Boxes))}
	s.least = s.container
	all := make([]V, 0, model.TurnCount(in))
	for k, b := range in.Boxes {
		for _, size := range b.Turns {
			all = append(all, vectorOf[V](size, 1))
			for i, side := range size {
				s.least[i] = min(s.least[i], side)
			}
		}
		s.turns[k] = all[len(all)-len(b.Turns):]
	}
	for i, side := range in.Container {
		s.unit[i] = 1 / float64(side)
	}
	return s
}

// spend returns the work done since it was last called.
func (s *shapes[V]) spend() int64 {
	ticks := s.ticks
	s.ticks = 0
	return ticks
}

// empty resets spaces to those of an empty container.
func (s *shapes[V]) empty(spaces []cuboid[V]) []cuboid[V] {
	return append(spaces[:0], cuboid[V]{hi: s.container})
}

// carve updates, in place, the maximal empty spaces of a container for a new box.
// It drops the spaces that are too thin for every box.
func (s *shapes[V]) carve(spaces []cuboid[V], box cuboid[V]) []cuboid[V] {
	pieces, beside, kept := s.pieces[:0], s.beside[:0], 0
	halo := box
	for i := 0; i < len(box.lo); i++ {
		halo.lo[i]--
		halo.hi[i]++
	}
	for k := range spaces {
		space := &spaces[k]
		if touches := meets(space, &halo); !touches || !meets(space, &box) {
			if touches {
				beside = append(beside, *space)
			}
			spaces[kept] = *space
			kept++
			continue
		}
		for i := 0; i < len(box.lo); i++ {
			if box.lo[i]-space.lo[i] >= s.least[i] {
				pieces = append(pieces, *space)
				pieces[len(pieces)-1].hi[i] = box.lo[i]
			}
			if space.hi[i]-box.hi[i] >= s.least[i] {
				pieces = append(pieces, *space)
				pieces[len(pieces)-1].lo[i] = box.hi[i]
			}
		}
	}
	s.ticks += int64(20 + len(box.lo)*(2*len(spaces)+len(pieces)*(4+len(pieces)+len(beside))/2))
	spaces = spaces[:kept]
	for k := range pieces { // a piece touches the box, so whatever contains it does too
		if p := &pieces[k]; !within(p, pieces[k+1:]) && !within(p, spaces[kept:]) && !within(p, beside) {
			spaces = append(spaces, *p)
		}
	}
	s.pieces, s.beside = pieces, beside
	return spaces
}

func within[V vector](piece *cuboid[V], spaces []cuboid[V]) bool {
	for k := range spaces {
		if contains(&spaces[k], piece) {
			return true
		}
	}
	return false
}
