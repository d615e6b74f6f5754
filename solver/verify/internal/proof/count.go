package proof

import (
	"math/big"
	"slices"
)

const (
	maxLimits  = 8  // price lists that one tree may lean on
	coarseBits = 31 // of a rounded capacity, so that a product of two fits a word
)

// countTree checks a tree over counts, which shows that no contents of one container are worth more than
// a capacity. A node has some copies taken and others open. It claims that no contents, made of all that
// are taken and any that are open, both fit and are worth more.
//
// Prices are cut to 31 bits, always to the safe side. The tree's own are rounded up, against a capacity
// that is rounded down. Those of the earlier lists that it leans on, the limits, are rounded down
// along with their capacities, so whatever fits is still within them.
type countTree struct {
	*checker
	container containerType
	prices    row
	capacity  *big.Int

	items  []item
	at     map[int]int // by box: its place in items
	excess int64       // the least rounded worth that may be more than the capacity
	limits int
	open   []entry // a stack of the nodes' lists; their boxes are places in items
}

// item is a box with its rounded prices.
type item struct {
	box      int
	taken    int64
	value    int64
	weights  room
	shortest []int64
}

// room is an amount for each limit.
type room [maxLimits]int64

func coarseShift(capacity *big.Int) uint { return uint(max(capacity.BitLen()-coarseBits, 0)) }

// atMost returns the lesser of a big number and a small one.
func atMost(x *big.Int, most int64) int64 {
	if x.IsInt64() {
		return min(x.Int64(), most)
	}
	return most
}

func (c *checker) checkCount(t int, prices row, copies []entry, capacity *big.Int) {
	tree := countTree{checker: c, container: c.types[t], prices: prices, capacity: capacity, at: map[int]int{}}
	c.hold(250 * len(copies))
	shift, x := coarseShift(capacity), new(big.Int)
	tree.excess = x.Rsh(capacity, shift).Int64() + 1
	var all []entry
	for k, p := range c.newLoad(tree.container.sides, copies).parts {
		x.Neg(x.Rsh(x.Neg(prices.coefficient(p.box)), shift)) // rounded up
		it := item{box: p.box, value: atMost(x, tree.excess)}
		for axis := range tree.container.sides {
			it.shortest = append(it.shortest, p.shortest(axis))
		}
		tree.items, tree.at[p.box], all = append(tree.items, it), k, append(all, entry{k, p.count})
	}
	var free room
	tree.limits = c.upTo(maxLimits)
	for n := range tree.limits {
		limit := c.rowNumber()
		c.need(limit.isPriceList, "a tree over counts leans on a row that is no price list")
		held := new(big.Int).Neg(limit.coefficient(len(c.boxes) + t))
		shift := coarseShift(held)
		free[n] = held.Rsh(held, shift).Int64()
		c.spend(bigWork * int64(len(copies)))
		for k, it := range tree.items {
			tree.items[k].weights[n] = atMost(x.Rsh(limit.coefficient(it.box), shift), free[n]+1)
		}
	}
	tree.node(all, nil, 0, free)
}

// node checks a subtree. Of the copies that were open, it keeps those that are within every limit, and
// that can lie apart from the last one taken on some axis.
func (t *countTree) node(were []entry, last *item, worth int64, free room) {
	t.descend()
	t.hold(32 * len(were))
	t.spend(int64(20 + len(were)*(5+2*t.limits)))
	mark := len(t.open)
	for _, e := range were {
		it := &t.items[e.box]
		for n, weight := range it.weights[:t.limits] {
			if e.count*weight > free[n] {
				e.count = free[n] / weight
			}
		}
		if e.count > 0 && (last == nil || t.canPart(it, last)) {
			t.open = append(t.open, e)
		}
	}
	open := t.open[mark:]
	for string(t.word()) == "take" {
		open = t.take(open, worth, free)
	}
	t.leaf(open, worth, free)
	t.open = t.open[:mark]
	t.hold(-32 * len(were))
	t.ascend()
}

func (t *countTree) canPart(a, b *item) bool {
	for i, side := range t.container.sides {
		if a.shortest[i]+b.shortest[i] <= side {
			return true
		}
	}
	return false
}

// take checks the subtree with one more copy of a box, and returns what is open without any more of it.
func (t *countTree) take(open []entry, worth int64, free room) []entry {
	box := t.index(len(t.boxes))
	k := slices.IndexFunc(open, func(e entry) bool { return t.items[e.box].box == box })
	t.need(k >= 0, "a tree over counts takes a box that is not open")
	it := &t.items[open[k].box]
	for n, weight := range it.weights {
		free[n] -= weight
	}
	open[k].count--
	it.taken++
	t.node(open, it, worth+it.value, free)
	it.taken--
	return slices.Delete(open, k, k+1)
}

func (t *countTree) leaf(open []entry, worth int64, free room) {
	switch string(t.last) {
	case "lemma":
		t.citeLemma(t.container.kindIndex, func(box int) int64 {
			if k, found := t.at[box]; found {
				return t.items[k].taken
			}
			return 0
		})
	case "all":
		t.need(t.allAreCheap(open, worth), "the boxes that are taken or open are worth more than the capacity")
	case "fill":
		limit := t.index(t.limits)
		pivot, found := t.at[t.index(len(t.boxes))]
		t.need(found, "the box that sets the rate of a fill has no price here")
		t.need(t.fillIsCheap(open, worth, limit, free[limit], &t.items[pivot]), "a fill is worth more than the capacity")
	default:
		t.unexpected("take, lemma, all or fill")
	}
}

// allAreCheap reports whether all copies, taken and open, are within the capacity.
// Where the rounded prices do not show it, the exact ones decide.
func (t *countTree) allAreCheap(open []entry, worth int64) bool {
	for _, e := range open {
		worth += e.count * t.items[e.box].value
	}
	if worth < t.excess {
		return true
	}
	var all []entry
	for _, it := range t.items {
		all = append(all, entry{it.box, it.taken})
	}
	for _, e := range open {
		all = append(all, entry{t.items[e.box].box, e.count})
	}
	return t.worth(t.prices, all).Cmp(t.capacity) <= 0
}

// fillIsCheap is Dantzig's bound in its Lagrangian form. Pay for the free room of one limit at some
// rate, the pivot's value for its weight. Then the open copies that are added gain at most that payment,
// and what each is worth beyond its own weight at that rate. All terms are multiplied by the pivot's weight.
func (t *countTree) fillIsCheap(open []entry, worth int64, limit int, free int64, pivot *item) bool {
	value, weight := pivot.value, pivot.weights[limit]
	spare := max(t.excess-worth, 0)*weight - value*free
	for _, e := range open {
		it := &t.items[e.box]
		if gain := it.value*weight - value*it.weights[limit]; gain > 0 {
			if spare <= 0 || compareProducts(gain, e.count, spare, 1) >= 0 {
				return false
			}
			spare -= gain * e.count
		}
	}
	return spare > 0
}
