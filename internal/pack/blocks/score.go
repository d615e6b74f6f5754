package blocks

// The VCS score (Araya, Guerrero and Nuñez), worked out in full only for the blocks that a cheap
// upper bound leaves in the running.

import (
	"cmp"
	"slices"
)

// move is a block and where it goes.
type move[V vector] struct {
	score  float64
	block  int32
	corner V
}

// patch is the face of a wall or a block beside the site, measured from the site's corner.
// On its own axis it runs from 0 to 1, so that its volume is its area.
type patch[V vector] struct {
	cuboid[V]
	axis int
	// least is the shortest side on that axis with which a block lies against the patch.
	least int64
}

// score sets the moves to the best so many at the site, best first.
//
// The space is empty, so a block's far face on an axis can be covered only if it is tight there:
// if it nearly reaches the space's end. Its near faces are half its surface. So once half the
// surface is too little for any block to come, only the tight ones need a look.
func (b *builder[V]) score(l *load[V], most int) {
	at := &b.site
	var within, loose V
	for i := range len(at.room) {
		within[i] = b.row(i, at.limit[i])
		loose[i] = b.row(i, int64(float64(at.room[i])*b.tight)) - int64(b.words)
	}
	x, alive, tail := b.catalogue, l.alive, b.tail[:len(l.alive)]
	fits0, fits1 := x.fits[within[0]:][:len(alive)], x.fits[within[1]:][:len(alive)]
	covered, usable := &curves[b.contact], &curves[b.snugness]
	perVolume := (1 << curveBits) / product(&at.room)
	bar, looked, surveyed := -1.0, 0, false
	first := b.firstWithin(product(&at.limit))
	w := first
	for ; w < len(alive) && tail[w] > bar; w++ {
		set := alive[w] & fits0[w] & fits1[w]
		for i := 2; i < len(at.room); i++ {
			set &= x.fits[int(within[i])+w]
		}
		if set != 0 && tail[w]*covered[1<<curveBits/2] <= bar {
			slack := set
			for i := x.pad; i < len(at.room); i++ {
				slack &= x.fits[int(loose[i])+w]
			}
			set &^= slack
		}
		for ; set != 0; set &= set - 1 {
			looked++
			block := member(w, set)
			s := &x.shapes[block]
			faces, signs, filled := int64(1<<faceBits/2), int64(0), perVolume
			for i := range len(at.room) {
				rest := max(at.room[i]-s.size[i], 0)
				signs |= at.limit[i] - s.size[i]
				faces += s.faces[i] &^ ((s.size[i] - rest*b.nearness) >> 63)
				filled *= float64(at.room[i]) - float64(x.waste[x.firstWaste[i]+rest>>(x.wasteShift[i]&63)])
			}
			merit := b.merit[block] * usable[int(filled)]
			if signs < 0 || merit*covered[faces>>(faceBits-curveBits)] <= bar {
				continue
			}
			if !surveyed {
				b.survey(l)
				surveyed = true
			}
			if b.footing != nil && b.recipes[block].capped { // all above it is lost
				up := len(at.room) - 1
				lost := float64(s.size[up]) / float64(at.room[up])
				merit *= lost * lost
			}
			score := merit * covered[min(b.covered(&s.size), faces>>(faceBits-curveBits))]
			if score <= bar {
				continue
			}
			if corner, ok := b.corner(l, block); ok {
				bar = b.offer(move[V]{score, int32(block), corner}, most, bar)
			}
		}
	}
	b.ticks += int64(70 + 2*(w-first) + 10*looked)
	b.trim(most)
}

// firstWithin returns the first word with a block of at most the given volume.
func (x *catalogue[V]) firstWithin(volume float64) int {
	first, end := 0, len(x.tiniest)
	for first < end {
		if mid := (first + end) / 2; x.tiniest[mid] > volume {
			first = mid + 1
		} else {
			end = mid
		}
	}
	return first
}

// offer adds a move, and returns the score that another must now beat to be among the best.
func (b *builder[V]) offer(m move[V], most int, bar float64) float64 {
	b.ticks += 15
	if most == 1 {
		b.moves = append(b.moves[:0], m)
		return m.score
	}
	if b.moves = append(b.moves, m); len(b.moves) < 2*most {
		return bar
	}
	b.trim(most)
	return b.moves[most-1].score
}

func (b *builder[V]) trim(most int) {
	if len(b.moves) > 1 {
		slices.SortFunc(b.moves, func(x, y move[V]) int { return cmp.Or(cmp.Compare(y.score, x.score), int(x.block-y.block)) })
		b.ticks += int64(60 * len(b.moves))
		b.moves = b.moves[:min(len(b.moves), most)]
	}
}

// survey collects the patches around the site's seat.
func (b *builder[V]) survey(l *load[V]) {
	at := &b.site
	halo := at.seat
	b.patches = b.patches[:0]
	for i := b.pad; i < len(at.room); i++ {
		near := int64(float64(at.room[i]) * (1 - b.tight))
		halo.lo[i], halo.hi[i] = halo.lo[i]-near, halo.hi[i]+near
		wall := patch[V]{cuboid: cuboid[V]{hi: at.limit}, axis: i}
		if halo.lo[i] <= 0 {
			b.addPatch(&wall, at.seat.lo[i], at.far[i])
		}
		if at.high && i < len(at.room)-1 { // a face flush with the edge of the tops leaves no ledge
			b.addPatch(&wall, 0, true)
		} else if halo.hi[i] >= b.container[i] {
			b.addPatch(&wall, b.container[i]-at.seat.hi[i], !at.far[i])
		}
	}
	reach, guard := b.keys.reach(&halo), b.keys.guard
	for k := range l.placed {
		if p := &l.placed[k]; (reach-p.key)&guard == guard {
			b.surveyBlock(&p.cuboid)
		}
	}
	b.ticks += int64(40 + 3*len(l.placed) + 25*len(b.patches))
}

// surveyBlock adds the patch of a block that faces the seat.
func (b *builder[V]) surveyBlock(c *cuboid[V]) {
	at, p := &b.site, patch[V]{axis: -1}
	for i := range len(at.room) {
		lo, hi := c.lo[i]-at.seat.lo[i], c.hi[i]-at.seat.lo[i]
		if at.far[i] {
			lo, hi = at.room[i]-hi, at.room[i]-lo
		}
		if hi <= 0 || lo >= at.room[i] {
			if p.axis >= 0 {
				return
			}
			p.axis = i
		}
		p.lo[i], p.hi[i] = max(lo, 0), hi
	}
	if i := p.axis; i >= 0 && p.hi[i] <= 0 {
		b.addPatch(&p, -p.hi[i], false)
	} else if i >= 0 {
		b.addPatch(&p, p.lo[i]-at.room[i], true)
	}
}

// addPatch adds a patch that lies a gap before the seat's near end, or beyond its far end.
func (b *builder[V]) addPatch(p *patch[V], gap int64, beyond bool) {
	p.lo[p.axis], p.hi[p.axis], p.least = 0, 1, gap*b.nearness
	if beyond {
		p.least = int64(float64(b.site.room[p.axis]+gap) * b.tight)
	}
	b.patches = append(b.patches, *p)
}

// covered returns the share of a block's surface that lies against the patches, in a curve's steps.
func (b *builder[V]) covered(size *V) int64 {
	sum := 0.0
	for k := range b.patches {
		p := &b.patches[k]
		if (*size)[p.axis] < p.least {
			continue
		}
		area := float64(max(min(p.hi[0], (*size)[0])-p.lo[0], 0)) * float64(max(min(p.hi[1], (*size)[1])-p.lo[1], 0))
		for i := 2; i < len(*size); i++ {
			area *= float64(max(min(p.hi[i], (*size)[i])-p.lo[i], 0))
		}
		sum += area
	}
	b.ticks += int64(20 + 4*len(b.patches))
	return int64(sum / b.surface(size) * (1 << curveBits))
}
