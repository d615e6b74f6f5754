package blocks

// The maximal empty spaces of a load (Lai and Chan).

import (
	"math"
	"slices"
)

// space is an empty cuboid that no other contains. The one of least rank is filled next.
type space[V vector] struct {
	cuboid[V]
	key  uint64
	rank int64
}

// dormant is the rank of a space in which nothing can rest until a new top reaches its floor.
const dormant = math.MaxInt64

// whole returns the empty container.
func (c *cargo[V]) whole() space[V] { return space[V]{cuboid: cuboid[V]{hi: c.container}} }

// carve replaces each space that a new block cuts by its pieces beyond the block's faces.
// Face 2i is the low one on axis i, and 2i+1 the high one.
//
// A piece beyond a face ends at that face and overlaps the block on all other axes. So does any
// empty cuboid that contains it. It is therefore maximal unless it lies in another piece beyond
// the same face, or in an uncut space that abuts that face.
func (b *builder[V]) carve(l *load[V], taken *cuboid[V]) {
	faces, spaces := 2*len(taken.lo), l.spaces
	for face := range faces {
		b.abutting[face] = b.abutting[face][:0]
	}
	touched, n := slices.Grow(b.touched[:0], len(spaces))[:len(spaces)], 0
	reach, guard := b.keys.reach(taken), b.keys.guard
	for k := range spaces {
		if touched[n] = int32(k); (reach-spaces[k].key)&guard == guard {
			n++
		}
	}
	cut, holes := b.cut[:0], touched[:0]
	for _, k := range touched[:n] {
		if face := beyond(&spaces[k].cuboid, taken); face >= 0 {
			b.abutting[face] = append(b.abutting[face], k)
		} else {
			cut, holes = append(cut, spaces[k]), append(holes, k)
		}
	}
	b.touched, b.cut = touched, cut
	b.ticks += int64(100 + len(spaces) + 12*n + 8*len(cut))
	if b.footing != nil {
		for _, k := range b.abutting[faces-1] {
			spaces[k].rank = b.rank(l, &spaces[k].cuboid)
		}
	}
	for face := 2 * b.pad; face < faces; face++ {
		if pieces := b.piecesBeyond(taken, face); len(pieces) > 0 {
			b.addMaximal(l, pieces, b.abutting[face])
		}
	}
	last := len(l.spaces) - 1
	for _, k := range slices.Backward(holes) {
		l.spaces[k] = l.spaces[last]
		last--
	}
	l.spaces = l.spaces[:last+1]
}

// beyond returns a face of the block beyond which a space lies, or -1 if they overlap.
func beyond[V vector](s, taken *cuboid[V]) int {
	face := -1
	for i := range len(s.lo) {
		if s.hi[i] <= taken.lo[i] {
			face = 2 * i
		}
		if s.lo[i] >= taken.hi[i] {
			face = 2*i + 1
		}
	}
	return face
}

// piecesBeyond returns what lies beyond one face of each cut space, unless it is too thin for every box.
func (b *builder[V]) piecesBeyond(taken *cuboid[V], face int) []space[V] {
	axis, cut, n := face/2, b.cut, 0
	pieces := slices.Grow(b.pieces[:0], len(cut))[:len(cut)]
	b.pieces = pieces
	bits, shift := 32/len(taken.lo), b.keys.shift[axis]&63
	lane := (face ^ 1) * bits & 63
	others := ^((uint64(1)<<bits - 1) << lane)
	if face%2 == 0 {
		end := taken.lo[axis]
		latest, key := end-b.least[axis], uint64((b.container[axis]-end)>>shift)<<lane
		for k := range cut {
			p := &pieces[n]
			*p = cut[k]
			if p.hi[axis], p.key = end, cut[k].key&others|key; cut[k].lo[axis] <= latest {
				n++
			}
		}
	} else {
		start := taken.hi[axis]
		earliest, key := start+b.least[axis], uint64(start>>shift)<<lane
		for k := range cut {
			p := &pieces[n]
			*p = cut[k]
			if p.lo[axis], p.key = start, cut[k].key&others|key; cut[k].hi[axis] >= earliest {
				n++
			}
		}
	}
	b.ticks += int64(10 + 3*len(cut))
	return pieces[:n]
}

// addMaximal adds the pieces that lie in no other, nor in an abutting space, and may hold a block.
func (b *builder[V]) addMaximal(l *load[V], pieces []space[V], abutting []int32) {
	rivals := pieces
	for _, k := range abutting {
		rivals = append(rivals, l.spaces[k])
	}
	b.pieces = rivals
	b.ticks += int64(len(pieces) * (15 + len(rivals)))
	for k := range pieces {
		if p := &rivals[k]; !inAnother(rivals, k, b.keys.guard) && b.mayHold(l, &p.cuboid) {
			p.rank = b.rank(l, &p.cuboid)
			l.spaces = append(l.spaces, *p)
		}
	}
}

// inAnother reports whether one of the spaces, no two of which are equal, lies in another.
func inAnother[V vector](spaces []space[V], k int, guard uint64) bool {
	key, matches, sum := spaces[k].key|guard, 0, 0
	for j := range spaces { // without a branch
		match := 0
		if (key-spaces[j].key)&guard == guard {
			match = 1
		}
		matches, sum = matches+match, sum+j&-match
	}
	if matches <= 2 { // its own key, and perhaps one more
		return matches == 2 && contains(&spaces[sum-k].cuboid, &spaces[k].cuboid)
	}
	for j := range spaces {
		if (key-spaces[j].key)&guard == guard && j != k && contains(&spaces[j].cuboid, &spaces[k].cuboid) {
			return true
		}
	}
	return false
}

// mayHold reports false only if no block that can still be made fits a cuboid.
func (b *builder[V]) mayHold(l *load[V], c *cuboid[V]) bool {
	var rows V
	volume := 1.0
	for i := range len(rows) {
		side := c.hi[i] - c.lo[i]
		rows[i], volume = b.row(i, side), volume*float64(side)
	}
	b.ticks += 25
	for w := len(l.alive) - 1; w >= 0 && b.tiniest[w] <= volume; w-- {
		set := l.alive[w] & b.fits[int(rows[0])+w] & b.fits[int(rows[1])+w]
		for i := 2; i < len(rows); i++ {
			set &= b.fits[int(rows[i])+w]
		}
		if b.ticks += 3; set != 0 {
			return true
		}
	}
	return false
}
