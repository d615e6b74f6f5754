package dff

import (
	"math"
	"math/bits"
	"slices"
)

const (
	mostSteps         = 20 // the greatest k of a candidate u(k)
	mostComposedSteps = 4  // and of a candidate u(k).U(e)
)

// Thresholds returns the thresholds worth trying for these sizes, ascending: each
// distinct size below half the capacity, and half the capacity itself, rounded up.
// Between two of them, raising the threshold drops no further size to zero.
func Thresholds(capacity int64, sizes []int64) []int64 {
	return thresholdsOf(capacity, distinct(capacity, sizes))
}

func thresholdsOf(capacity int64, sorted []int64) []int64 {
	half := (capacity + 1) / 2
	n, _ := slices.BinarySearch(sorted, half)
	return append(sorted[:n:n], half)
}

// distinct returns the different sizes from 1 to the capacity, ascending.
func distinct(capacity int64, sizes []int64) []int64 {
	out := make([]int64, 0, len(sizes))
	for _, x := range sizes {
		if 0 < x && x <= capacity {
			out = append(out, x)
		}
	}
	slices.Sort(out)
	return slices.Compact(out)
}

// Candidates returns at most limit functions worth trying on these sizes: the identity,
// which is always there and comes first, then u(k), ccm(e) and U(e), each family thinned
// evenly, and u(k).U(e) where room is left. No two agree on all the sizes. [Phi] is left
// out because [CCM] dominates it, and [Counting] because it depends on the copies.
// The time is that of sorting, plus limit times the number of distinct sizes.
func Candidates(capacity int64, sizes []int64, limit int) []Func {
	if limit <= 1 {
		return []Func{Identity(capacity)}
	}
	sorted := distinct(capacity, sizes)
	ts := thresholdsOf(capacity, sorted)
	ts = ts[:len(ts)-1] // at 1/2, every family is u(1)
	steps := int(min(capacity, mostSteps))
	limit = min(limit, 1+steps+(1+mostComposedSteps)*len(ts))
	p := pool{sizes: sorted, limit: limit, funcs: make([]Func, 0, limit), hashes: make([]uint64, 0, limit)}
	p.add(Identity(capacity))

	// Each family gets a third of the room; what one leaves passes to the next.
	k := 1
	for share := max((limit+1)/3, limit-1-2*len(ts)); k <= min(steps, share); k++ {
		p.add(Step(capacity, k))
	}
	p.spread(ts, (p.room()+1)/2, func(t int64) Func { return CCM(capacity, t) })
	p.spread(ts, p.room(), func(t int64) Func { return Threshold(capacity, t) })
	for ; k <= steps && p.room() > 0; k++ {
		p.add(Step(capacity, k))
	}
	for k := 2; k <= mostComposedSteps; k++ {
		p.spread(ts, p.room(), func(t int64) Func { return compose(Step(capacity, k), Threshold(capacity, t)) })
	}
	return p.funcs
}

// pool collects functions that differ on its sizes.
type pool struct {
	sizes  []int64
	limit  int
	funcs  []Func
	hashes []uint64
}

func (p *pool) room() int { return p.limit - len(p.funcs) }

// spread offers the family at n evenly spaced thresholds, or at all if there are fewer.
func (p *pool) spread(ts []int64, n int, family func(t int64) Func) {
	n = min(n, len(ts))
	for k := range n {
		p.add(family(ts[(2*k+1)*len(ts)/(2*n)]))
	}
}

// add keeps f if there is room, it is new, and it leaves some size above zero.
func (p *pool) add(f Func) {
	if p.room() == 0 {
		return
	}
	// Equal fractions give equal floats up to 2^53. Past that a duplicate may stay.
	var hash uint64
	image := float64(f.image)
	for _, x := range p.sizes {
		hash = bits.RotateLeft64(hash*0x9e3779b97f4a7c15, 29) + math.Float64bits(float64(f.Apply(x))/image)
	}
	if hash == 0 && len(p.funcs) > 0 {
		return
	}
	for k, h := range p.hashes {
		if h == hash && p.agree(f, p.funcs[k]) {
			return
		}
	}
	p.funcs = append(p.funcs, f)
	p.hashes = append(p.hashes, hash)
}

func (p *pool) agree(f, g Func) bool {
	for _, x := range p.sizes {
		hiF, loF := bits.Mul64(uint64(f.Apply(x)), uint64(g.image))
		hiG, loG := bits.Mul64(uint64(g.Apply(x)), uint64(f.image))
		if hiF != hiG || loF != loG {
			return false
		}
	}
	return true
}
