package stock

// The exact search of the multiple knapsack: each copy gets a container or stays out, the oracles
// cut off what cannot fit, and pouring the remaining copies into the remaining volume bounds the rest.

import (
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

const (
	byAssignment = "assignment"
	maxAssigned  = 2000
	// wordBits is the size of the greatest value and volume in the search. It leaves room for all copies.
	wordBits = 40
)

// lot is the copies of one box that must be taken, or those that may.
type lot struct {
	box, count    int
	required      bool
	value, volume int64 // of one copy, rounded up and down
}

// load is what one container holds so far.
type load struct {
	kind   int
	hold   *hold
	set    fit.Set
	answer model.Answer
}

// hold is one kind of container for one material, with its oracle.
type hold struct {
	model.Derived
	local  map[int]int // by box of the stock
	oracle *fit.Oracle
}

type assigner struct {
	*loader
	meter      *work.Meter
	budget     int64 // for each question to an oracle
	lots       []lot
	valueShift uint
	materials  int
	holds      map[[2]int]*hold
	loads      []load
	opened     []int // by kind
	doubt      bool  // a better load than the best was left open
}

// searchAssignments closes the problem, unless a load that would be better stays open. Then it
// starts again with a greater budget.
func (l *loader) searchAssignments(m *work.Meter) {
	if model.Copies(model.Instance{Boxes: l.stock.Boxes}) > maxAssigned {
		return
	}
	a := assigner{loader: l, meter: m, holds: map[[2]int]*hold{}, opened: make([]int, len(l.stock.Kinds))}
	a.materials = len(l.stock.Materials())
	room := a.measure()
	for a.budget = firstBudget; a.budget < lastBudget; a.budget *= 4 {
		a.doubt = false
		if a.assign(0, 0, 0, 0, room); m.Stopped() {
			return
		}
		if m.Record(work.Assignment, !a.doubt) {
			if best := l.board.Now().Objective; best != nil {
				l.board.Prove(best, byAssignment)
			} else {
				l.board.Refute(byAssignment)
			}
			return
		}
	}
}

// measure lists the lots, the required ones first and the others by value for their volume,
// and returns the volume of the stock.
func (a *assigner) measure() (room int64) {
	var volumeShift uint
	for _, kind := range a.stock.Kinds {
		volumeShift = max(volumeShift, uint(max(model.Volume(kind.Container).BitLen()-wordBits, 0)))
	}
	for _, value := range a.values {
		a.valueShift = max(a.valueShift, uint(max(value.BitLen()-wordBits, 0)))
	}
	for _, kind := range a.stock.Kinds {
		room += shiftUp(model.Volume(kind.Container), volumeShift) * int64(min(kind.Count, maxAssigned))
	}
	var optional []lot
	for k, b := range a.stock.Boxes {
		volume := model.Volume(b.Turns[0])
		one := lot{box: k, value: shiftUp(a.values[k], a.valueShift), volume: volume.Rsh(volume, volumeShift).Int64()}
		if one.count = b.Count - b.Least; one.count > 0 {
			optional = append(optional, one)
		}
		if one.count, one.required = b.Least, true; one.count > 0 {
			a.lots = append(a.lots, one)
		}
	}
	slices.SortStableFunc(optional, func(x, y lot) int {
		if x.volume == 0 || y.volume == 0 {
			return int(min(x.volume, 1) - min(y.volume, 1))
		}
		return compareRatios(big.NewInt(y.value), big.NewInt(y.volume), big.NewInt(x.value), big.NewInt(x.volume))
	})
	a.lots = append(a.lots, optional...)
	return room
}

func shiftUp(x *big.Int, shift uint) int64 {
	negated := new(big.Int).Neg(x)
	return -negated.Rsh(negated, shift).Int64()
}

// floor returns the value that a better load must exceed.
func (a *assigner) floor() int64 {
	best := a.board.Now().Objective
	if best == nil {
		return -1
	}
	return new(big.Int).Rsh(best, a.valueShift).Int64()
}

// reach bounds what the copies from the given one on can add. It reports false if the required
// ones cannot have room.
func (a *assigner) reach(next, done int, room int64) (value int64, possible bool) {
	for _, l := range a.lots[next:] {
		count := int64(l.count - done)
		if done = 0; count*l.volume > room {
			return value + model.MulDiv(l.value, room, l.volume), !l.required
		}
		value, room = value+count*l.value, room-count*l.volume
	}
	return value, true
}

// assign goes on with a lot of which some copies are placed. Equal copies take containers in
// order, and of each kind's empty containers only one is tried.
func (a *assigner) assign(next, done, fromBin int, value, room int64) {
	if next < len(a.lots) && done == a.lots[next].count {
		next, done, fromBin = next+1, 0, 0
	}
	a.meter.Nodes++
	more, possible := a.reach(next, done, room)
	if !a.meter.Spend(int64(150+3*len(a.lots))) || !possible || room < 0 || value+more <= a.floor() {
		return
	}
	if next == len(a.lots) {
		a.finish()
		return
	}
	l := a.lots[next]
	deeper := func(bin int) { a.assign(next, done+1, bin, value+l.value, room-l.volume) }
	for bin := fromBin; bin < len(a.loads); bin++ {
		a.put(l.box, bin, deeper)
	}
	for k, kind := range a.stock.Kinds {
		if b := a.stock.Boxes[l.box]; a.opened[k] < kind.Count && kind.Takes(b) && !a.meter.Stopped() {
			a.opened[k]++
			a.loads = append(a.loads, load{kind: k, hold: a.hold(k, b.Material)})
			a.put(l.box, len(a.loads)-1, deeper)
			a.loads = a.loads[:len(a.loads)-1]
			a.opened[k]--
		}
	}
	if !l.required {
		a.assign(next+1, 0, 0, value, room)
	}
}

// put adds a copy to a container, and goes deeper unless that is refuted.
func (a *assigner) put(box, bin int, deeper func(bin int)) {
	before := a.loads[bin]
	local, taken := before.hold.local[box]
	if !taken || !a.meter.Spend(50) {
		return
	}
	set := slices.Clone(before.set).Add(local, 1)
	if answer := before.hold.oracle.Ask(a.meter, set, a.budget, before.answer.Packing, local); answer.Verdict != model.Infeasible {
		a.loads[bin].set, a.loads[bin].answer = set, answer
		deeper(bin)
		a.loads[bin] = before
	}
}

func (a *assigner) hold(kind, material int) *hold {
	h := a.holds[[2]int{kind, material}]
	if h == nil {
		h = &hold{Derived: a.stock.In(kind, material), local: map[int]int{}}
		for k := range h.Boxes {
			h.local[h.Source(k)] = k
		}
		h.oracle = fit.NewOracle(h.Instance, a.seed).Share(len(a.stock.Kinds) * a.materials)
		a.holds[[2]int{kind, material}] = h
		a.meter.Spend(int64(100 * len(a.stock.Boxes)))
	}
	return h
}

// finish posts the full assignment, if every container has a packing.
func (a *assigner) finish() {
	if slices.ContainsFunc(a.loads, func(l load) bool { return l.answer.Impossible() }) {
		return
	}
	var packing []model.Placement
	for bin, l := range a.loads {
		if l.answer.Verdict != model.Feasible {
			a.doubt = true
			return
		}
		for _, p := range l.hold.Lift(slices.Clone(l.answer.Packing)) {
			p.Bin, p.Kind = bin, l.kind
			packing = append(packing, p)
		}
	}
	a.offer(packing, byAssignment)
}
