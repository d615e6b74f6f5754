package brute

import "slices"

// placer finds whole coordinates for boxes of fixed sizes.
//
// All it knows are inequalities x(b) - x(a) >= gap on each axis, between the boxes and the
// origin, closed under addition. They have a solution, each box at its least coordinate,
// unless a cycle of them adds up to more than zero. If two boxes overlap in that solution,
// it tries every way in which one can end before the other starts.
type placer struct {
	container []int64
	sizes     [][]int64
	points    int     // the boxes and then the origin
	gaps      []int64 // by axis, a and b
	trail     []change
}

type change struct {
	index int
	old   int64
}

func (p *placer) index(axis, a, b int) int { return (axis*p.points+a)*p.points + b }

// gap returns the least that x(b) - x(a) can be.
func (p *placer) gap(axis, a, b int) int64 { return p.gaps[p.index(axis, a, b)] }

// start returns the least coordinate of a box.
func (p *placer) start(axis, box int) int64 { return p.gap(axis, p.points-1, box) }

// place reports whether the sizes, each within the container, fit it together.
func (p *placer) place(sizes [][]int64) bool {
	p.sizes, p.points, p.gaps, p.trail = sizes, len(sizes)+1, p.gaps[:0], p.trail[:0]
	for axis, side := range p.container {
		for a := range p.points {
			for b := range p.points {
				gap := int64(0)
				if a != b && a < len(sizes) {
					gap = sizes[a][axis] - side // a at the far wall and b at the near one
				}
				p.gaps = append(p.gaps, gap)
			}
		}
	}
	// Equal boxes can be numbered in their order on the first axis. After that, any other
	// axis can be mirrored so that box 1 does not end before box 0 starts.
	for b := range sizes {
		for a := range b {
			if slices.Equal(sizes[a], sizes[b]) {
				p.require(0, a, b, 0)
			}
		}
	}
	for axis := 1; axis < len(p.container) && len(sizes) > 1; axis++ {
		p.require(axis, 0, 1, 1-sizes[1][axis])
	}
	return p.separate()
}

// allows reports whether x(b) - x(a) >= gap can be added.
func (p *placer) allows(axis, a, b int, gap int64) bool { return gap+p.gap(axis, b, a) <= 0 }

// require adds x(b) - x(a) >= gap, if that is allowed, with all that follows from it.
func (p *placer) require(axis, a, b int, gap int64) bool {
	if !p.allows(axis, a, b, gap) {
		return false
	}
	for u := range p.points {
		toB := p.gap(axis, u, a) + gap
		if toB <= p.gap(axis, u, b) {
			continue
		}
		for v := range p.points {
			if index, sum := p.index(axis, u, v), toB+p.gap(axis, b, v); sum > p.gaps[index] {
				p.trail = append(p.trail, change{index, p.gaps[index]})
				p.gaps[index] = sum
			}
		}
	}
	return true
}

func (p *placer) undo(mark int) {
	for _, c := range slices.Backward(p.trail[mark:]) {
		p.gaps[c.index] = c.old
	}
	p.trail = p.trail[:mark]
}

// separate adds inequalities until no boxes overlap. If it fails, the caller undoes them.
func (p *placer) separate() bool {
	a, b, found := p.hardestOverlap()
	if !found {
		return true
	}
	for axis := range p.container {
		for range 2 {
			mark, side := len(p.trail), p.sizes[a][axis]
			if p.require(axis, a, b, side) && p.separate() {
				return true
			}
			// No packing has a end before b starts, so b starts at least a unit before that.
			p.undo(mark)
			if !p.require(axis, b, a, 1-side) {
				return false
			}
			a, b = b, a
		}
	}
	return false
}

// hardestOverlap returns, of the pairs that overlap, the one with the fewest ways to part.
func (p *placer) hardestOverlap() (first, second int, found bool) {
	fewest := 0
	for b := range p.sizes {
		for a := range b {
			if !p.overlap(a, b) {
				continue
			}
			if ways := p.waysToPart(a, b); !found || ways < fewest {
				first, second, fewest, found = a, b, ways, true
			}
		}
	}
	return first, second, found
}

func (p *placer) overlap(a, b int) bool {
	for axis := range p.container {
		x, y := p.start(axis, a), p.start(axis, b)
		if x+p.sizes[a][axis] <= y || y+p.sizes[b][axis] <= x {
			return false
		}
	}
	return true
}

func (p *placer) waysToPart(a, b int) (ways int) {
	for axis := range p.container {
		if p.allows(axis, a, b, p.sizes[a][axis]) {
			ways++
		}
		if p.allows(axis, b, a, p.sizes[b][axis]) {
			ways++
		}
	}
	return ways
}
