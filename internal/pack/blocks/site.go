package blocks

// Where the next block goes: in the corner of a space that is nearest a corner of the container
// (Zhu and Lim). Under support it goes on the corner of a top in that space.

import (
	"cmp"
	"slices"
)

// site is a place for a block.
type site[V vector] struct {
	space cuboid[V]
	seat  cuboid[V]     // the part of the space that the block should fill: all, unless it must rest on tops
	room  V             // the size of the seat
	limit V             // no larger block can go there
	far   [maxAxes]bool // on each axis, whether the block goes to the seat's high end
	high  bool          // whether the block needs the tops

	// What the score works with.
	tight     V       // the sides from which a block counts as reaching the seat's end
	perVolume float64 // the steps of a curve in each unit of the seat's volume
	most      int     // the moves wanted
	bar       float64 // the score to beat
}

// distance returns how far a cuboid is from the nearest corner of the container. Of two that are
// equally far, the larger counts as nearer.
func (g *guide[V]) distance(c *cuboid[V]) (sum int64) {
	for i := range len(c.lo) {
		sum += min(c.lo[i], g.farWall[i]-c.hi[i])*g.stress[i] - (c.hi[i] - c.lo[i])
	}
	return sum
}

// rank returns the distance of a space, or under support that of the nearest block under it.
func (b *builder[V]) rank(l *load[V], s *cuboid[V]) int64 {
	up := len(s.lo) - 1
	if b.footing == nil || s.lo[up] == 0 {
		return b.distance(s)
	}
	rank := int64(dormant)
	for k := range l.placed {
		if under := &l.placed[k].cuboid; under.hi[up] == s.lo[up] {
			if part, ok := footprint(s, under); ok {
				rank = min(rank, b.distance(&part))
			}
		}
	}
	b.ticks += int64(20 + len(l.placed))
	return rank
}

// choose returns the best so many moves in the first space that has any, best first, and retires
// the spaces before it. It returns none if the load is complete or the meter stops.
func (b *builder[V]) choose(l *load[V], most int) []move[V] {
	b.moves = b.moves[:0]
	for len(b.moves) == 0 && l.missing > 0 && b.spend() {
		first, least := -1, int64(dormant)
		for k := range l.spaces {
			if rank := l.spaces[k].rank; rank < least {
				first, least = k, rank
			}
		}
		if b.ticks += int64(15 + len(l.spaces)); first < 0 {
			break
		}
		s := &l.spaces[first]
		if b.footing != nil && s.lo[len(s.lo)-1] > 0 {
			if b.chooseOnTops(l, &s.cuboid, most); len(b.moves) == 0 {
				s.rank = dormant
			}
			continue
		}
		b.aim(&s.cuboid, &s.cuboid)
		if b.score(l, most); len(b.moves) == 0 {
			*s = l.spaces[len(l.spaces)-1]
			l.spaces = l.spaces[:len(l.spaces)-1]
		}
	}
	return b.moves
}

// aim sets the site to the corner of a seat in a space.
func (b *builder[V]) aim(s, seat *cuboid[V]) {
	at := &b.site
	at.space, at.seat, at.room, at.high = *s, *seat, seat.size(), false
	at.limit = at.room
	for i := range len(s.lo) {
		at.far[i] = b.farWall[i]-seat.hi[i] < seat.lo[i]
	}
}

// chooseOnTops tries the corner of each top under a space, nearest first, until one takes a block.
func (b *builder[V]) chooseOnTops(l *load[V], s *cuboid[V], most int) {
	up := len(s.lo) - 1
	b.tops, b.seats = b.tops[:0], b.seats[:0]
	for k := range l.placed {
		if p := &l.placed[k]; p.hi[up] == s.lo[up] && touches(s, &p.cuboid) {
			b.tops = b.appendGrids(b.tops, p)
		}
	}
	for k := range b.tops {
		if top := &b.tops[k]; top.hi[up] == s.lo[up] {
			if part, ok := footprint(s, &top.cuboid); ok {
				b.tops[len(b.seats)] = *top
				b.seats = append(b.seats, space[V]{cuboid: part, rank: b.distance(&part)})
			}
		}
	}
	b.tops = b.tops[:len(b.seats)]
	slices.SortFunc(b.seats, func(x, y space[V]) int { return cmp.Compare(x.rank, y.rank) })
	b.ticks += int64(30 + len(l.placed) + 60*len(b.tops))
	for k := 0; k < len(b.seats) && len(b.moves) == 0 && b.spend(); k++ {
		b.aim(s, &b.seats[k].cuboid)
		b.widen()
		b.score(l, most)
	}
}

// widen stretches the site's seat, away from its corner, over the tops that a box could bridge
// to, and allows for the overhang.
func (b *builder[V]) widen() {
	at, up, loose := &b.site, len(b.container)-1, 1/b.footing.rough-1
	for grown := len(b.seats) > 1; grown; {
		grown = false
		reach := at.seat
		for i := range up {
			gap := int64(loose * float64(at.seat.hi[i]-at.seat.lo[i]))
			reach.lo[i], reach.hi[i] = reach.lo[i]-gap, reach.hi[i]+gap
		}
		for k := range b.seats {
			other := &b.seats[k].cuboid
			if !touches(&reach, other) {
				continue
			}
			for i := range up {
				if at.far[i] && other.lo[i] < at.seat.lo[i] {
					at.seat.lo[i], grown = other.lo[i], true
				} else if !at.far[i] && other.hi[i] > at.seat.hi[i] {
					at.seat.hi[i], grown = other.hi[i], true
				}
			}
		}
		b.ticks += int64(20 + 10*len(b.seats))
	}
	at.room, at.high = at.seat.size(), true
	for i := range up {
		at.limit[i] = min(at.room[i]+int64(loose*float64(at.room[i])/roundingSlack), at.space.hi[i]-at.space.lo[i])
	}
}

// corner returns where a block within the site's limit goes, and whether it may go there.
func (b *builder[V]) corner(l *load[V], block int) (corner V, ok bool) {
	at, r, up := &b.site, &b.recipes[block], len(corner)-1
	if r.weight > l.payload || r.capped && at.space.hi[up] < b.container[up] {
		return corner, false
	}
	for i := range len(corner) {
		if at.far[i] {
			corner[i] = max(at.seat.hi[i]-r.size[i], at.space.lo[i])
		} else {
			corner[i] = min(at.seat.lo[i], at.space.hi[i]-r.size[i])
		}
	}
	if r.capped && b.footing == nil { // at the ceiling it keeps no room from others
		corner[up] = b.container[up] - r.size[up]
	}
	if !at.high {
		return corner, true
	}
	ok, ticks := b.footing.carries(b.tops, r, &corner)
	b.ticks += ticks
	return corner, b.spend() && ok
}

// complete adds the best block again and again, until none fits or the meter stops.
func (b *builder[V]) complete(l *load[V]) {
	for moves := b.choose(l, 1); len(moves) > 0; moves = b.choose(l, 1) {
		b.place(l, &moves[0])
	}
}
