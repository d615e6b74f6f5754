package pack

import (
	"math"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// item is a copy inside a container.
type item[V vector] struct {
	box, turn int32
	at        cuboid[V]
}

// closed is the kind of a bin that is not in use.
const closed = -1

// bin is a container, with its maximal empty spaces.
type bin[V vector] struct {
	kind   int
	items  []item[V]
	spaces []cuboid[V]
	fill   float64
	weight int64
}

// yard is containers taken from a stock within a budget, with changes that can be taken back.
// Volumes are shares of a container that would hold every kind.
type yard[V vector] struct {
	*shapes[V]
	stock   model.Stock
	shares  []float64 // by box
	volumes []float64 // by kind
	costs   []int64   // by kind, rounded up to fit a word
	entered int       // the kind that the shapes' container is

	bins          []bin[V]
	opened        []int // by kind
	spent, budget int64

	touched []int // the bins that have changed since begin
	backups []bin[V]
}

func newYard[V vector](s model.Stock, hull model.Instance) yard[V] {
	const costBits = 44 // leaves room for a container for each copy
	y := yard[V]{shapes: newShapes[V](hull), stock: s, shares: model.Shares(hull), entered: closed, budget: math.MaxInt64}
	y.opened = make([]int, len(s.Kinds))
	excess := 0
	for _, kind := range s.Kinds {
		excess = max(excess, kind.Cost.BitLen()-costBits)
	}
	for _, kind := range s.Kinds {
		negated := new(big.Int).Neg(kind.Cost)
		y.costs = append(y.costs, -negated.Rsh(negated, uint(excess)).Int64())
		y.volumes = append(y.volumes, model.Share(kind.Container, hull.Container))
	}
	return y
}

// enter makes the shapes measure against a kind of container.
func (y *yard[V]) enter(kind int) {
	if kind == y.entered {
		return
	}
	y.entered, y.container = kind, vectorOf[V](y.stock.Kinds[kind].Container, 1)
	for i := range y.axes {
		y.unit[i] = 1 / float64(y.container[i])
	}
}

// count adds a container to what is taken from the stock, or with -1 removes it.
func (y *yard[V]) count(b *bin[V], change int) {
	if b.kind != closed {
		y.opened[b.kind] += change
		y.spent += int64(change) * y.costs[b.kind]
	}
}

func (y *yard[V]) open(b *bin[V], kind int) {
	b.kind = kind
	y.count(b, 1)
	y.vacate(b)
}

func (y *yard[V]) close(b *bin[V]) {
	y.count(b, -1)
	*b = bin[V]{kind: closed, items: b.items[:0], spaces: b.spaces[:0]}
}

func (y *yard[V]) vacate(b *bin[V]) {
	y.enter(b.kind)
	*b = bin[V]{kind: b.kind, items: b.items[:0], spaces: y.empty(b.spaces)}
}

// buy opens one more container, and returns its bin.
func (y *yard[V]) buy(kind int) int {
	at := slices.IndexFunc(y.touched, func(k int) bool { return y.bins[k].kind == closed })
	k := len(y.bins)
	if at >= 0 {
		k = y.touched[at]
	} else {
		y.bins = append(y.bins, bin[V]{kind: closed})
	}
	y.open(y.touch(k), kind)
	return k
}

func (y *yard[V]) fullness(k int) float64 {
	if y.bins[k].kind == closed {
		return 1
	}
	return y.bins[k].fill / y.volumes[y.bins[k].kind]
}

// admits reports whether volume, weight and material let a copy into a container.
func (y *yard[V]) admits(b *bin[V], box int) bool {
	if b.kind == closed || b.fill+y.shares[box] > y.volumes[b.kind]*(1+1e-9) {
		return false
	}
	kind, own := &y.stock.Kinds[b.kind], &y.stock.Boxes[box]
	if len(b.items) > 0 && y.stock.Boxes[b.items[0].box].Material != own.Material {
		return false
	}
	return (kind.Material == model.AnyMaterial || kind.Material == own.Material) && (kind.MaxWeight == 0 || b.weight+own.Weight <= kind.MaxWeight)
}

func (y *yard[V]) put(b *bin[V], box, turn int, at V) {
	it := item[V]{int32(box), int32(turn), cuboidAt(at, y.turns[box][turn])}
	b.items, b.spaces = append(b.items, it), y.carve(b.spaces, it.at)
	b.fill, b.weight = b.fill+y.shares[box], b.weight+y.stock.Boxes[box].Weight
}

func (y *yard[V]) begin() { y.touched = y.touched[:0] }

// touch saves a container before it first changes.
func (y *yard[V]) touch(k int) *bin[V] {
	b := &y.bins[k]
	if !slices.Contains(y.touched, k) {
		if len(y.backups) == len(y.touched) {
			y.backups = append(y.backups, bin[V]{})
		}
		saved := &y.backups[len(y.touched)]
		*saved = bin[V]{b.kind, append(saved.items[:0], b.items...), append(saved.spaces[:0], b.spaces...), b.fill, b.weight}
		y.touched = append(y.touched, k)
		y.ticks += int64(30 + 3*(len(b.items)+len(b.spaces)) + len(y.touched))
	}
	return b
}

func (y *yard[V]) takeBack() {
	for n, k := range y.touched {
		y.count(&y.bins[k], -1)
		y.bins[k], y.backups[n] = y.backups[n], y.bins[k]
		y.count(&y.bins[k], 1)
	}
	y.commit()
}

// commit drops the closed bins, which are all among the touched.
func (y *yard[V]) commit() {
	slices.Sort(y.touched)
	for _, k := range slices.Backward(y.touched) {
		if last := len(y.bins) - 1; y.bins[k].kind == closed {
			y.bins[k], y.bins = y.bins[last], y.bins[:last]
		}
	}
}

// packing returns the current packing, and gives back the containers that are empty.
func (y *yard[V]) packing() []model.Placement {
	copies := 0
	for k := range y.bins {
		if copies += len(y.bins[k].items); len(y.bins[k].items) == 0 {
			y.close(&y.bins[k])
		}
	}
	y.bins = slices.DeleteFunc(y.bins, func(b bin[V]) bool { return b.kind == closed })
	out := newPlacer(copies, y.axes)
	for k, b := range y.bins {
		for _, it := range b.items {
			corner := sidesOf(it.at.lo)
			out.add(int(it.box), int(it.turn), k, corner[:y.axes])
			out.packing[len(out.packing)-1].Kind = b.kind
		}
	}
	y.ticks += int64(40 * copies)
	return out.packing
}
