package blocks

// A partial load, and its maximal empty spaces (Lai and Chan).

import (
	"math"
	"math/bits"

	"github.com/opp/opp/internal/core/work"
)

// load is some blocks in the container.
type load[V vector] struct {
	placed  []placed[V]
	spaces  []space[V]
	left    []int32  // by kind: the copies not placed
	alive   []uint64 // the blocks that those can make
	missing int32    // the sum of left
	payload int64    // the weight that may be added
	worth   float64
	hash    uint64 // of the copies placed
}

// placed is a block and the room that it takes from others.
type placed[V vector] struct {
	cuboid[V]
	block int32
}

// space is an empty cuboid that no other contains. The one of least rank is filled next.
type space[V vector] struct {
	cuboid[V]
	rank float64
}

// dormant is the rank of a space in which nothing can rest until a new top reaches its floor.
const dormant = math.MaxFloat64

// member returns the first block in one word of a set.
func member(word int, set uint64) int { return 64*word + bits.TrailingZeros64(set) }

// copyFrom makes l a copy of another load, and returns the work done.
func (l *load[V]) copyFrom(other *load[V]) int64 {
	placed, spaces := append(l.placed[:0], other.placed...), append(l.spaces[:0], other.spaces...)
	left, alive := append(l.left[:0], other.left...), append(l.alive[:0], other.alive...)
	*l = *other
	l.placed, l.spaces, l.left, l.alive = placed, spaces, left, alive
	return 40 + int64(other.bytes()/24)
}

// bytes returns about how much memory the load takes.
func (l *load[V]) bytes() int {
	var v V
	return (16*len(v)+8)*(len(l.placed)+len(l.spaces)) + 4*len(l.left) + 8*len(l.alive)
}

// empty makes l the empty container, with all copies left.
func (x *catalogue[V]) empty(l *load[V]) {
	*l = load[V]{placed: l.placed[:0], left: l.left[:0], alive: l.alive[:0], payload: x.payload,
		spaces: append(l.spaces[:0], space[V]{cuboid: cuboid[V]{hi: x.container}})}
	for k := range x.kinds {
		l.left, l.missing = append(l.left, x.kinds[k].count), l.missing+x.kinds[k].count
	}
	for rest := len(x.recipes); rest > 0; rest -= 64 {
		l.alive = append(l.alive, math.MaxUint64>>max(64-rest, 0))
	}
}

// take removes copies of a kind from those left, with the blocks that need more than then remain.
// It returns the work done.
func (x *catalogue[V]) take(l *load[V], kind, count int32) int64 {
	before := l.left[kind]
	after := before - count
	l.left[kind], l.missing = after, l.missing-count
	needs, first := x.needs[kind], 0
	for end := len(needs); first < end; { // those that need more than there were are gone already
		if mid := (first + end) / 2; needs[mid].count > before {
			first = mid + 1
		} else {
			end = mid
		}
	}
	k, alive := first, l.alive
	for ; k < len(needs) && needs[k].count > after; k++ {
		alive[needs[k].word] &^= needs[k].blocks
	}
	return int64(25 + k - first)
}

// builder extends loads. It holds one worker's scratch space.
type builder[V vector] struct {
	*guide[V]
	meter *work.Meter
	ticks int64 // work not yet spent

	site      site[V]
	moves     []move[V]
	patches   []patch[V]
	tops      []grid[V]
	seats     []space[V]
	cut       []cuboid[V]
	abutting  [2 * maxAxes][]int32
	pieces    []cuboid[V]
	completed load[V]
}

// spend hands in the work done, and reports whether the builder may go on.
func (b *builder[V]) spend() bool {
	ticks := b.ticks
	b.ticks = 0
	return b.meter.Spend(ticks)
}

// place adds a block to a load.
func (b *builder[V]) place(l *load[V], block int32, corner V) {
	r := &b.recipes[block]
	for _, p := range r.parts {
		b.ticks += b.take(l, p.kind, p.count)
	}
	l.payload, l.worth, l.hash = l.payload-r.weight, l.worth+b.worth[block], l.hash+r.hash
	taken := cuboid[V]{corner, plus(corner, r.size)}
	if up := len(corner) - 1; r.capped {
		taken.hi[up] = b.container[up]
	}
	l.placed = append(l.placed, placed[V]{taken, block})
	b.carve(l, &taken)
}

// carve replaces each space that a new block cuts by its pieces beyond the block's faces.
//
// A piece beyond a face ends at that face and overlaps the block on all other axes. So does any
// empty cuboid that contains it. It is therefore maximal unless it lies in another piece beyond
// the same face, or in an uncut space that abuts that face.
func (b *builder[V]) carve(l *load[V], taken *cuboid[V]) {
	faces := 2 * len(taken.lo)
	for face := range faces {
		b.abutting[face] = b.abutting[face][:0]
	}
	spaces, cut := l.spaces, b.cut[:0]
	b.ticks += int64(60 + 4*len(spaces))
	for k := 0; k < len(spaces); k++ {
		s := &spaces[k].cuboid
		if !touches(s, taken) {
			continue
		}
		if face := abuts(s, taken); face >= 0 {
			b.abutting[face] = append(b.abutting[face], int32(k))
			continue
		}
		cut, spaces[k] = append(cut, *s), spaces[len(spaces)-1]
		spaces = spaces[:len(spaces)-1]
		k--
	}
	l.spaces, b.cut = spaces, cut
	if b.footing != nil {
		for _, k := range b.abutting[faces-1] {
			spaces[k].rank = b.rank(l, &spaces[k].cuboid)
		}
	}
	for face := 2 * b.pad; face < faces; face++ {
		b.addPieces(l, taken, face)
	}
}

// abuts returns a face of the block on which a space that touches it ends, or -1 if they overlap.
// Face 2i is the low one on axis i, and 2i+1 the high one.
func abuts[V vector](s, taken *cuboid[V]) int {
	for i := range len(s.lo) {
		if s.hi[i] == taken.lo[i] {
			return 2 * i
		}
		if s.lo[i] == taken.hi[i] {
			return 2*i + 1
		}
	}
	return -1
}

// addPieces adds the maximal pieces beyond one face, except those too small for every box.
func (b *builder[V]) addPieces(l *load[V], taken *cuboid[V], face int) {
	axis, pieces := face/2, b.pieces[:0]
	for k := range b.cut {
		switch s := &b.cut[k]; {
		case face%2 == 0 && taken.lo[axis]-s.lo[axis] >= b.least[axis]:
			pieces = append(pieces, *s)
			pieces[len(pieces)-1].hi[axis] = taken.lo[axis]
		case face%2 == 1 && s.hi[axis]-taken.hi[axis] >= b.least[axis]:
			pieces = append(pieces, *s)
			pieces[len(pieces)-1].lo[axis] = taken.hi[axis]
		}
	}
	b.pieces = pieces
	b.ticks += int64(5*len(b.cut) + len(pieces)*(25+2*len(pieces)+2*len(b.abutting[face])))
	first := len(l.spaces)
next:
	for k := range pieces {
		piece := &pieces[k]
		for j := k + 1; j < len(pieces); j++ {
			if contains(&pieces[j], piece) {
				continue next
			}
		}
		for j := first; j < len(l.spaces); j++ {
			if contains(&l.spaces[j].cuboid, piece) {
				continue next
			}
		}
		for _, j := range b.abutting[face] {
			if contains(&l.spaces[j].cuboid, piece) {
				continue next
			}
		}
		if size := piece.size(); product(&size) >= b.smallest*roundingSlack {
			l.spaces = append(l.spaces, space[V]{*piece, b.rank(l, piece)})
		}
	}
}

// roundingSlack keeps a comparison of volumes from turning on the order of their factors.
const roundingSlack = 1 - 1e-9
