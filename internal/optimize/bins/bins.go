// Package bins finds the fewest containers. Ruin and recreate lowers the count, while the bound
// rises by conservative scales, a clique of boxes that cannot share a container, the bar
// relaxation, column generation, and at last a search over assignments.
package bins

import (
	"math/big"
	"slices"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/optimize/board"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/relax/bars"
)

type optimizer struct {
	in     model.Instance
	board  *board.Board
	oracle *fit.Oracle
}

// Solve posts packings and bounds on the board until they meet or the meter stops.
// The stock has boxes, sorted largest first, and one kind of container at a cost of 1.
func Solve(m *work.Meter, stock model.Stock, opt fit.Options, b *board.Board) {
	in := model.Instance{Container: stock.Kinds[0].Container, Boxes: stock.Boxes, Constraints: stock.Constraints}
	in.MaxWeight = stock.Kinds[0].MaxWeight
	o := &optimizer{in: in, board: b}
	o.start(m)
	if b.Closed() || m.Stopped() {
		return
	}
	o.oracle = fit.NewOracle(in, opt.Seed)
	var tasks []work.Task
	add := func(share float64, delay int64, run func(*work.Meter)) {
		tasks = append(tasks, work.Task{Share: share, Delay: delay, Run: func(m *work.Meter) bool {
			m.While(work.Unlimited, func() bool { return !b.Closed() }, run)
			return b.Closed()
		}})
	}
	for k := 0; k < max(opt.Workers, 1) && m.On(work.Ruin); k++ {
		add(1, int64(k)*work.Millisecond, func(m *work.Meter) { o.ruin(m, opt.Seed+uint64(k)<<32) })
	}
	add(1.5, 0, func(m *work.Meter) {
		bound, _ := b.Range()
		bars.Raise(m, in, len(in.Container), bound, func(bound int64) { o.prove(int(bound), bars.Name) })
		o.generateColumns(m)
	})
	if len(in.Boxes) == 1 && m.On(work.Pallet) {
		add(3, 0, o.repeatPallet)
	}
	add(0.3, 2*work.Millisecond, o.searchAssignments)
	add(2, 0, func(m *work.Meter) { o.tryOne(m, opt.Seed) })
	work.Race(m, opt.Workers, tasks)
}

// start posts a first packing and the bounds that need no search.
func (o *optimizer) start(m *work.Meter) {
	o.offer(pack.Shelves(o.in), fit.ByPacker)
	o.prove(bounds.L0(o.in.Free()), fit.ByScales)
	for _, plan := range pack.Plans() {
		if o.board.Closed() || !m.On(work.Guillotine) || !m.Spend(int64(200*len(o.in.Boxes))) {
			break
		}
		_, best := o.open()
		if packing := pack.Guillotine(m, o.in, plan.Order(o.in), plan.Cut, best-1); len(packing) == model.Copies(o.in) {
			o.offer(packing, fit.ByPacker)
		}
	}
	if o.board.Closed() || !m.On(work.Scales) {
		return
	}
	o.prove(o.clique(m), fit.ByScales)
	if effort := min(4*fit.RootEffort(o.in), 30*work.Millisecond); !o.board.Closed() && m.Spend(effort) {
		bound, _ := bounds.BinCount(o.in.Free(), effort)
		o.prove(bound, fit.ByScales)
	}
}

// clique greedily collects copies of which no two can share a container, and counts them.
func (o *optimizer) clique(m *work.Meter) int {
	const mostKinds = 2000
	var members []model.Box
	size := 0
	for _, b := range o.in.Boxes[:min(len(o.in.Boxes), mostKinds)] {
		fitsWith := func(other model.Box) bool { return !model.Clash(b, other, o.in.Container) }
		if !m.Spend(int64(10*len(members))) || slices.ContainsFunc(members, fitsWith) {
			continue
		}
		if members, size = append(members, b), size+1; !fitsWith(b) {
			size += b.Count - 1
		}
	}
	return size
}

// open returns the bound and the best count so far.
func (o *optimizer) open() (bound, best int) {
	low, high := o.board.Range()
	return int(low), int(high)
}

func (o *optimizer) prove(bound int, by string) { o.board.Prove(big.NewInt(int64(bound)), by) }

// offer posts a packing whose containers are numbered without gaps.
func (o *optimizer) offer(packing []model.Placement, by string) {
	count := 0
	for _, p := range packing {
		count = max(count, p.Bin+1)
	}
	o.board.Offer(packing, big.NewInt(int64(count)), by)
}

// ruin takes one container after another out of the best packing.
func (o *optimizer) ruin(m *work.Meter, seed uint64) {
	for ; m.Spend(int64(100 * model.Copies(o.in))); seed++ {
		from := o.board.Now()
		m.While(work.Unlimited, func() bool { return o.board.Now().Objective == from.Objective }, func(m *work.Meter) {
			pack.Ruin(m, o.in, from.Packing, seed, func(packing []model.Placement) bool {
				o.offer(packing, fit.ByPacker)
				from = o.board.Now()
				return !from.Closed()
			})
		})
		if o.board.Closed() {
			return
		}
	}
}

// tryOne settles whether a single container will do, while that is open.
func (o *optimizer) tryOne(m *work.Meter, seed uint64) {
	m.While(work.Unlimited, func() bool { bound, _ := o.open(); return bound == 1 }, func(m *work.Meter) {
		if !m.Spend(1) {
			return
		}
		switch answer := fit.Decide(m, o.in, fit.Options{Seed: seed}); answer.Verdict {
		case model.Feasible:
			o.offer(answer.Packing, answer.By)
		case model.Infeasible:
			o.prove(2, answer.By)
		case model.Unknown:
		}
	})
}
