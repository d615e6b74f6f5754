package blocks

// The making of blocks: simple ones are grids of one box (Eley), and general ones join two blocks
// with little room lost (Fanslau and Bortfeldt).

import (
	"cmp"
	"slices"

	"github.com/opp/opp/internal/core/work"
)

const (
	maxGrids      = 16  // in one block
	pairsPerBlock = 400 // the joins that may be looked at, for each block wanted
	joinsPerBlock = 4   // the joins that are compared, for each block wanted
	sideSlack     = 2.0 // joined faces differ on an axis by at most this many times the share that may be lost
)

// recipe is what a block is made of. Under support, all its boxes but those at the bottom rest
// on others in it.
type recipe[V vector] struct {
	size   V
	grids  []grid[V]
	parts  []part // by ascending kind
	copies int32
	capped bool // it holds an unstackable box, and nothing may lie above the block
	weight int64
	volume float64 // of the boxes
	hash   uint64  // of the parts: the sum of their copies' hashes
}

// part is the copies of one kind in a block.
type part struct{ kind, count int32 }

// mix scatters the bits of a number (the finalizer of SplitMix64).
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// identity is the same for blocks of the same size and boxes. A collision only loses a block.
func identity[V vector](size V, hash uint64) uint64 {
	for i := range len(size) {
		hash = mix(hash + uint64(size[i]))
	}
	return hash
}

// simple returns every single box, and grids up to about the limit. If there are more, the rows'
// lengths go up in geometric steps.
func (c *cargo[V]) simple(m *work.Meter, limit int) []recipe[V] {
	step, total := 0.0, 0
	for _, step = range []float64{0, 0.125, 0.25, 0.5, 1, 3, 1e6, -1} {
		total = 0
		c.eachGrid(step, func(int, int, V) bool {
			total++
			return (total <= limit || step < 0) && m.Spend(20)
		})
		if total <= limit {
			break
		}
	}
	recipes, grids, parts := make([]recipe[V], 0, total), make([]grid[V], total), make([]part, total)
	c.eachGrid(step, func(k, turn int, rows V) bool {
		of, n := &c.kinds[k], len(recipes)
		r := recipe[V]{grids: grids[n : n+1], parts: parts[n : n+1], copies: 1, capped: of.capped}
		for i := range len(rows) {
			r.size[i] = rows[i] * of.turns[turn][i]
			r.copies *= int32(rows[i])
		}
		r.grids[0] = grid[V]{cuboid[V]{hi: r.size}, of.turns[turn], int32(k), int32(turn)}
		r.parts[0] = part{int32(k), r.copies}
		r.weight, r.volume, r.hash = of.weight*int64(r.copies), of.volume*float64(r.copies), mix(uint64(k))*uint64(r.copies)
		recipes = append(recipes, r)
		return len(recipes) < total && m.Spend(80)
	})
	return recipes
}

// eachGrid visits the grids whose rows grow by the given step, until visit returns false.
// A negative step gives single boxes only.
func (c *cargo[V]) eachGrid(step float64, visit func(kind, turn int, rows V) bool) {
	for k := range c.kinds {
		of := &c.kinds[k]
		most := int64(of.count)
		if of.weight > 0 {
			most = min(most, c.payload/of.weight)
		}
		if step < 0 {
			most = min(most, 1)
		}
		for turn := 0; turn < len(of.turns) && most > 0; turn++ {
			for rows, more := padded[V](nil, 1), true; more; more = c.nextRows(&rows, of, turn, most, step) {
				if !visit(k, turn, rows) {
					return
				}
			}
		}
	}
}

// nextRows advances to the next grid of at most so many copies, and reports false after the last.
func (c *cargo[V]) nextRows(rows *V, of *kind[V], turn int, most int64, step float64) bool {
	for i := range len(*rows) {
		others := int64(1)
		for j := i + 1; j < len(*rows); j++ {
			others *= (*rows)[j]
		}
		longest := min(c.container[i]/of.turns[turn][i], most/others)
		if n := (*rows)[i]; n < longest && (i < len(*rows)-1 || !of.capped) {
			(*rows)[i] = min(n+max(int64(float64(n)*step), 1), longest)
			return true
		}
		(*rows)[i] = 1
	}
	return false
}

// join puts block b after block a on an axis.
type join struct {
	a, b, axis int32
	fill       float32
}

// general adds joins of the blocks that fill at least the given share of their bounding boxes,
// generation after generation and the fullest first, until there are as many blocks as the limit.
func (c *cargo[V]) general(m *work.Meter, recipes []recipe[V], fill float64, limit int) []recipe[V] {
	seen := make(map[uint64]struct{}, len(recipes))
	for k := 0; k < len(recipes) && len(recipes) < limit; k++ {
		seen[identity(recipes[k].size, recipes[k].hash)] = struct{}{}
	}
	for fresh := 0; fresh < len(recipes) && len(recipes) < limit && m.Spend(int64(50*len(recipes))); {
		var joins []join
		for axis := c.pad; axis < len(c.container); axis++ {
			joins = c.appendJoins(m, joins, recipes, fresh, axis, fill, limit)
		}
		slices.SortStableFunc(joins, func(a, b join) int { return cmp.Compare(b.fill, a.fill) })
		m.Spend(int64(200 * len(joins)))
		fresh = len(recipes)
		for _, j := range joins {
			if len(recipes) >= limit || !m.Spend(60) {
				break
			}
			a, b := &recipes[j.a], &recipes[j.b]
			id := identity(joinedSize(a, b, int(j.axis)), a.hash+b.hash)
			if _, twin := seen[id]; twin {
				continue
			}
			if r, ok := c.joined(m, a, b, int(j.axis)); ok {
				recipes, seen[id] = append(recipes, r), struct{}{}
			}
		}
	}
	return recipes
}

func joinedSize[V vector](a, b *recipe[V], axis int) (size V) {
	for i := range len(size) {
		size[i] = max(a.size[i], b.size[i])
	}
	size[axis] = a.size[axis] + b.size[axis]
	return size
}

// appendJoins appends the joins along one axis in which a block from fresh on takes part. With
// the blocks sorted by their side on another axis, partners are near each other; the nearest
// pairs come first, so that they are the ones kept when the effort is used up.
func (c *cargo[V]) appendJoins(m *work.Meter, joins []join, recipes []recipe[V], fresh, axis int, fill float64, limit int) []join {
	up := len(c.container) - 1
	across, slack := up, sideSlack*(1-fill)
	if axis == up {
		across = up - 1
	} else if c.footing != nil {
		slack = 0 // a step in the top would carry nothing
	}
	order := make([]int32, len(recipes))
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int {
		x, y := &recipes[a].size, &recipes[b].size
		return cmp.Or(cmp.Compare((*y)[across], (*x)[across]), cmp.Compare(product(y)/float64((*y)[axis]), product(x)/float64((*x)[axis])), int(a-b))
	})
	m.Spend(int64(250 * len(order)))
	open := make([]int32, len(order)) // the places in the order that may have more partners
	for k := range open {
		open[k] = int32(k)
	}
	most, effort := len(joins)+joinsPerBlock*limit/len(c.container), pairsPerBlock*limit/len(c.container)
	for apart := int32(0); len(open) > 0 && len(joins) < most && effort > 0 && m.Spend(int64(14*len(open))); apart++ {
		effort -= len(open)
		still := open[:0]
		for _, k := range open {
			if int(k+apart) >= len(order) {
				break
			}
			j := join{a: order[k], b: order[k+apart], axis: int32(axis)}
			a, b := &recipes[j.a], &recipes[j.b]
			if float64(a.size[across]-b.size[across]) > slack*float64(a.size[across]) {
				continue
			}
			still = append(still, k)
			if int(max(j.a, j.b)) < fresh || a.size[axis]+b.size[axis] > c.container[axis] {
				continue
			}
			size := joinedSize(a, b, axis)
			if full := (a.volume + b.volume) / product(&size); full >= fill-1e-9 {
				j.fill = float32(full)
				joins = append(joins, j)
			}
		}
		open = still
	}
	return joins
}

// joined returns the block of a and b along an axis, unless it would break a constraint.
func (c *cargo[V]) joined(m *work.Meter, a, b *recipe[V], axis int) (r recipe[V], ok bool) {
	stacked := axis == len(c.container)-1
	if stacked && a.capped {
		a, b = b, a
	}
	if stacked && a.capped || !stacked && a.capped != b.capped || a.weight+b.weight > c.payload || len(a.grids)+len(b.grids) > maxGrids {
		return r, false
	}
	var room [2 * maxGrids]part
	parts := c.merged(room[:0], a.parts, b.parts)
	if parts == nil {
		return r, false
	}
	var offset V
	offset[axis] = a.size[axis]
	if stacked && c.footing != nil {
		rests, ticks := c.footing.carries(appendTops(nil, a, padded[V](nil, 0)), b, offset)
		if m.Spend(100 + ticks); !rests {
			return r, false
		}
	}
	r = recipe[V]{size: joinedSize(a, b, axis), parts: slices.Clone(parts), copies: a.copies + b.copies, capped: b.capped}
	r.weight, r.volume, r.hash = a.weight+b.weight, a.volume+b.volume, a.hash+b.hash
	r.grids = append(make([]grid[V], 0, len(a.grids)+len(b.grids)), a.grids...)
	for k := range b.grids {
		r.grids = append(r.grids, b.grids[k].moved(offset))
	}
	m.Spend(400)
	return r, true
}

// merged appends the sum of two lists of parts. It returns nil if there are not so many copies.
func (c *cargo[V]) merged(sum, a, b []part) []part {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].kind < b[0].kind:
			sum, a = append(sum, a[0]), a[1:]
		case a[0].kind > b[0].kind:
			sum, b = append(sum, b[0]), b[1:]
		case a[0].count+b[0].count > c.kinds[a[0].kind].count:
			return nil
		default:
			sum, a, b = append(sum, part{a[0].kind, a[0].count + b[0].count}), a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}
