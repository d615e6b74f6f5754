package pack

// Simulated annealing over the order in which the skyline takes the copies.

import (
	"math"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// gene is one place in the order: a box, and free bits that choose its turn and its side of a niche.
type gene struct {
	box  int32
	bits uint32
}

// reorderer is a local search over orders, in episodes of growing length from fresh starts.
type reorderer struct {
	meter   *work.Meter
	in      model.Instance
	decoder *skyline
	dice    random

	order, trial []gene
	style        uint64
	complete     bool
}

// reorder returns a packing of all boxes, or nil when the meter stops.
func reorder(m *work.Meter, in model.Instance, seed uint64) []model.Placement {
	r := reorderer{meter: m, in: in, decoder: newSkyline(in), dice: random(seed)}
	for episode := 0; !r.complete && m.Spend(int64(100*len(in.Boxes))); episode++ {
		r.begin(episode)
		steps := 0
		if episode >= quickStarts {
			steps = len(r.order) * stepsPerGene * int(work.Luby(int64(episode-quickStarts+1)))
		}
		r.anneal(steps)
	}
	if !r.complete {
		return nil
	}
	return r.decoder.packing()
}

const (
	quickStarts  = 8    // starting orders that are tried before any is improved
	stepsPerGene = 40   // the length of the shortest episode
	firstHeat    = 0.05 // the loss, in mean boxes, that a step readily accepts as an episode starts
)

// begin sorts the boxes by a measure of size, drawn at random after the first episode.
func (r *reorderer) begin(episode int) {
	keys, shares := make([]float64, len(r.in.Boxes)), model.Shares(r.in)
	axis, measure := r.dice.below(len(r.in.Container)), r.dice.below(4)
	for k, b := range r.in.Boxes {
		switch size := b.Turns[0]; {
		case episode == 0 || measure == 0:
			keys[k] = shares[k]
		case measure == 2:
			keys[k] = float64(size[axis]) + shares[k]
		default:
			for i, side := range size {
				keys[k] += float64(side) / float64(r.in.Container[i])
			}
		}
	}
	r.order, r.style = r.order[:0], r.dice.next()
	for _, k := range model.Descending(keys) {
		for range r.in.Boxes[k].Count {
			r.order = append(r.order, gene{box: int32(k)})
		}
	}
}

func (r *reorderer) evaluate(order []gene, tolerable float64) (loss float64) {
	loss, r.complete = r.decoder.decode(r.meter, order, r.style, tolerable)
	return loss
}

func (r *reorderer) anneal(steps int) {
	loss := r.evaluate(r.order, math.Inf(1))
	for step := 0; step < steps && !r.complete && !r.meter.Stopped(); step++ {
		r.trial = append(r.trial[:0], r.order...)
		r.mutate(r.trial)
		heat := firstHeat * (1 - float64(step)/float64(steps))
		tolerable := loss + 1e-9 - heat*math.Log(r.dice.unit())
		if now := r.evaluate(r.trial, tolerable); now <= tolerable {
			r.order, r.trial, loss = r.trial, r.order, now
		}
	}
}

func (r *reorderer) mutate(order []gene) {
	i, j := r.dice.below(len(order)), r.dice.below(len(order))
	switch move := r.dice.below(8); {
	case move < 2 || order[i].box == order[j].box:
		order[i].bits = uint32(r.dice.next())
	case move < 6:
		order[i], order[j] = order[j], order[i]
	default:
		moved := order[i]
		_ = slices.Insert(slices.Delete(order, i, i+1), j, moved)
	}
}
