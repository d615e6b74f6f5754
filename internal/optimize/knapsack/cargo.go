package knapsack

import (
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/method"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/pack"
	"github.com/opp/opp/internal/pack/beam"
	"github.com/opp/opp/internal/pack/cuttree"
)

const (
	cutTreeShare = 3
	beamShare    = 1.5
	beamPart     = 0.85 // the most of the other packers' share that the beam takes over
	beamCopies   = 4    // for each kind, up to which it takes that much
)

// cargo is the instance as the packers see it. They know worth alone, so the copies that must be
// taken are boxes of their own, each worth more than any load of the others.
type cargo struct {
	model.Instance
	worth     []float64
	source    []int   // by box: its index in the optimizer's instance
	premiums  float64 // what the copies that must be taken are worth beyond their values
	excess    uint    // the bits that a worth has fewer than a value
	optimizer *optimizer
}

func (o *optimizer) newCargo() *cargo {
	const floatBits = 500 // values are scaled down to so many bits
	c := &cargo{Instance: o.in, optimizer: o}
	for _, value := range o.values {
		c.excess = max(c.excess, uint(max(value.BitLen()-floatBits, 0)))
	}
	c.Boxes = make([]model.Box, 0, len(o.in.Boxes)+len(o.forced))
	premium := c.toFloat(o.board.Now().Bound) + 1
	for k, b := range o.in.Boxes {
		add := func(count int, worth float64) {
			if count > 0 {
				part := b
				part.Count, part.Least = count, 0
				c.Boxes, c.worth, c.source = append(c.Boxes, part), append(c.worth, worth), append(c.source, k)
			}
		}
		c.premiums += premium * float64(b.Least)
		add(b.Least, c.toFloat(o.values[k])+premium)
		add(b.Count-b.Least, c.toFloat(o.values[k]))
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
		if c.Guillotine && method.May(m, work.CutTrees, c.Needs()) && c.optimizer.isOpen() {
			c.offer(cuttree.Quick(m, c.Instance, order, 1))
		}
		light, order := c.withinWeight(order)
		for _, cut := range []pack.Cut{pack.Roomy, pack.Layers} {
			if len(order) > 0 && method.May(m, work.Guillotine, light.Needs()) && c.optimizer.isOpen() {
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
	packers := pack.Portfolio(c.Instance, workers, false)
	if c.Guillotine {
		packers = append(packers, pack.Packer{Rule: work.CutTrees, Share: cutTreeShare, Run: cuttree.Pack})
	}
	if copies := model.Copies(c.Instance); beam.Handles(c.Instance) && method.May(m, work.Beam, c.Needs()) {
		// It lays boxes one by one, so the others take over as the copies of a kind grow many.
		part := min(beamCopies*float64(len(c.Boxes))/float64(copies), 1) * beamPart
		for k := range packers {
			packers[k].Share *= 1 - part
		}
		each := pack.Packer{Rule: work.Beam, Share: part * beamShare / float64(max(workers, 1)), Run: c.beam}
		packers = append(packers, slices.Repeat([]pack.Packer{each}, max(workers, 1))...)
	}
	for k, p := range packers {
		if !method.May(m, p.Rule, c.Needs()) {
			continue
		}
		task := c.optimizer.task(p.Share, func(m *work.Meter) {
			p.Run(m, c.Instance, pack.Goal{Seed: c.optimizer.seed + uint64(k)<<32, Worth: c.worth, Better: c.offer})
		})
		tasks = append(tasks, task)
	}
	return tasks
}

// beam runs the beam search over outlines, which aims above the incumbent.
func (c *cargo) beam(m *work.Meter, in model.Instance, goal pack.Goal) []model.Placement {
	incumbent := func() float64 {
		if best := c.optimizer.board.Now().Objective; best != nil {
			return c.toFloat(best) + c.premiums
		}
		return 0
	}
	beam.Knapsack(m, in, goal.Worth, goal.Seed, incumbent, goal.Better)
	return nil
}

func (c *cargo) toFloat(x *big.Int) float64 {
	f, _ := new(big.Int).Rsh(x, c.excess).Float64()
	return f
}
