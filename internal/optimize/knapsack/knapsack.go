// Package knapsack finds the most valuable load. Packers raise the value while the exact search
// works down from the bound, best sets first.
package knapsack

import (
	"math/big"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/optimize/board"
	"github.com/opp/opp/internal/optimize/choose"
	"github.com/opp/opp/internal/pack"
)

type optimizer struct {
	in     model.Instance
	values []*big.Int
	worth  []float64 // the values, for the packers
	board  *board.Board
}

// Solve posts loads and bounds on the board until they meet or the meter stops.
// The boxes are sorted largest first.
func Solve(m *work.Meter, in model.Instance, values []*big.Int, opt fit.Options, b *board.Board) {
	o := &optimizer{in: in, values: values, board: b}
	o.start(m)
	if b.Closed() || m.Stopped() {
		return
	}
	var tasks []work.Task
	if len(in.Boxes) <= choose.MaxKinds {
		oracle := fit.NewOracle(in, opt.Seed)
		tasks = append(tasks, work.Task{Share: 2, Run: func(m *work.Meter) bool { return o.descend(m, oracle) }})
	}
	for k, p := range pack.Portfolio(in, opt.Workers, false) {
		if !m.On(p.Rule) {
			continue
		}
		goal := pack.Goal{Seed: opt.Seed + uint64(k)<<32, Worth: o.worth, Better: o.offerPacked}
		tasks = append(tasks, work.Task{Share: p.Share, Run: func(m *work.Meter) bool {
			m.While(work.Unlimited, func() bool { return !b.Closed() }, func(m *work.Meter) { p.Run(m, in, goal) })
			return b.Closed()
		}})
	}
	work.Race(m, opt.Workers, tasks)
}

// start posts a first load and the bounds that need no search.
func (o *optimizer) start(m *work.Meter) {
	total, excess := new(big.Int), 0
	for k, value := range o.values {
		total.Add(total, new(big.Int).Mul(value, big.NewInt(int64(o.in.Boxes[k].Count))))
		excess = max(excess, value.BitLen()-500)
	}
	o.offerPacked(nil)
	o.board.Prove(total, fit.ByScales)
	density, whole := model.Shares(o.in), 1+toFloat(total, excess)
	for k, value := range o.values {
		worth := toFloat(value, excess)
		o.worth = append(o.worth, worth)
		density[k] = float64(float32(worth / density[k] / whole)) // equal ones stay largest first
	}
	scales := []bounds.Scale{bounds.Identity(o.in.Container)}
	o.relax(m, scales)
	for _, order := range [][]int{model.Descending(density), model.Descending(o.worth)} {
		for _, cut := range []pack.Cut{pack.Roomy, pack.Layers} {
			if m.On(work.Guillotine) && !o.board.Closed() {
				o.offerPacked(pack.Guillotine(m, o.in, order, cut, 1))
			}
		}
	}
	if effort := fit.RootEffort(o.in); !o.board.Closed() && m.On(work.Scales) && m.Spend(effort) {
		o.relax(m, append(scales, bounds.ClosestScales(o.in.Free(), 3, effort)...))
	}
}

func toFloat(x *big.Int, shift int) float64 {
	f, _ := new(big.Int).Rsh(x, uint(shift)).Float64()
	return f
}

// relax posts the bound of the knapsack relaxation under the given scales.
func (o *optimizer) relax(m *work.Meter, scales []bounds.Scale) {
	const effort = 100 * work.Microsecond
	if m.Spend(effort + int64(len(scales)*len(o.values))*500) {
		bound, _ := bounds.Knapsack(o.in.Free(), o.values, scales, effort)
		o.board.Prove(bound, fit.ByScales)
	}
}

func (o *optimizer) offerPacked(packing []model.Placement) { o.offer(packing, fit.ByPacker) }

func (o *optimizer) offer(packing []model.Placement, by string) {
	value := new(big.Int)
	for _, p := range packing {
		value.Add(value, o.values[p.Box])
	}
	o.board.Offer(packing, value, by)
}
