package knapsack

import (
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/pack"
)

// cargo is the instance as the packers see it. They know worth alone, so the copies that must be
// taken are boxes of their own, each worth more than any load of the others.
type cargo struct {
	model.Instance
	worth     []float64
	source    []int // by box: its index in the optimizer's instance
	optimizer *optimizer
}

func (o *optimizer) newCargo() *cargo {
	const floatBits = 500 // values are scaled down to so many bits
	excess := 0
	for _, value := range o.values {
		excess = max(excess, value.BitLen()-floatBits)
	}
	toFloat := func(x *big.Int) float64 {
		f, _ := new(big.Int).Rsh(x, uint(excess)).Float64()
		return f
	}
	c := &cargo{Instance: o.in, optimizer: o}
	c.Boxes = make([]model.Box, 0, len(o.in.Boxes)+len(o.forced))
	premium := toFloat(o.board.Now().Bound) + 1
	for k, b := range o.in.Boxes {
		add := func(count int, worth float64) {
			if count > 0 {
				part := b
				part.Count, part.Least = count, 0
				c.Boxes, c.worth, c.source = append(c.Boxes, part), append(c.worth, worth), append(c.source, k)
			}
		}
		add(b.Least, toFloat(o.values[k])+premium)
		add(b.Count-b.Least, toFloat(o.values[k]))
	}
	return c
}

// offer posts a packing of the cargo.
func (c *cargo) offer(packing []model.Placement) {
	if len(c.optimizer.forced) > 0 {
		packing = slices.Clone(packing)
		for k, p := range packing {
			packing[k].Box = c.source[p.Box]
		}
	}
	c.optimizer.offer(packing, fit.ByPacker)
}

// loadGreedily posts the loads that take the densest, or the dearest, boxes first.
func (c *cargo) loadGreedily(m *work.Meter) {
	density, dearest := model.Shares(c.Instance), 1+slices.Max(c.worth)
	overweight := c.Overweight()
	for k, b := range c.Boxes {
		share := density[k]
		if overweight {
			share += float64(b.Weight) / float64(c.MaxWeight)
		}
		density[k] = float64(float32(c.worth[k] / share / dearest)) // equal ones stay largest first
	}
	for _, order := range [][]int{model.Descending(density), model.Descending(c.worth)} {
		light, order := c.withinWeight(order)
		for _, cut := range []pack.Cut{pack.Roomy, pack.Layers} {
			if len(order) > 0 && method.May(m, work.Guillotine, light.Needs()) && !c.optimizer.board.Closed() {
				c.offer(light.Lift(pack.Guillotine(m, light.Instance, order, cut, 1)))
			}
		}
	}
}

// withinWeight keeps the copies, in the given order, for which the weight limit has room.
// It returns the order of those that it keeps.
func (c *cargo) withinWeight(order []int) (model.Derived, []int) {
	counts, spare := make([]int, len(c.Boxes)), c.MaxWeight
	for _, k := range order {
		b := c.Boxes[k]
		if counts[k] = b.Count; c.MaxWeight > 0 && b.Weight > 0 {
			counts[k] = int(min(int64(b.Count), spare/b.Weight))
			spare -= int64(counts[k]) * b.Weight
		}
	}
	light := model.Subset(c.Instance, counts)
	index := make([]int, len(c.Boxes))
	for k := range light.Boxes {
		index[light.Source(k)] = k
	}
	kept := make([]int, 0, len(light.Boxes))
	for _, k := range order {
		if counts[k] > 0 {
			kept = append(kept, index[k])
		}
	}
	return light, kept
}

// packers returns a task for each searching packer that honours the constraints.
func (c *cargo) packers(m *work.Meter, workers int) (tasks []work.Task) {
	for k, p := range pack.Portfolio(c.Instance, workers, false) {
		if method.May(m, p.Rule, c.Needs()) {
			goal := pack.Goal{Seed: c.optimizer.seed + uint64(k)<<32, Worth: c.worth, Better: c.offer}
			tasks = append(tasks, c.optimizer.task(p.Share, func(m *work.Meter) { p.Run(m, c.Instance, goal) }))
		}
	}
	return tasks
}
