package pack

import (
	"math"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Goal tells a searching packer what to look for in one container.
type Goal struct {
	Seed uint64
	// Worth is the worth of one copy of each box. Nil means that only a packing of all will do.
	Worth []float64
	// Better, if set, gets each packing that is worth more than all before it.
	Better func([]model.Placement)
}

// gene is one place in the order: a box, and free bits that choose among its turns and blocks.
type gene struct {
	box  int32
	bits uint32
}

// decoder is a greedy rule that packs boxes in a given order.
type decoder interface {
	// genes returns how many places a box of so many copies takes in the order.
	genes(copies int) int
	// decode packs by one of the rule's styles, and returns the worth left out and the work done.
	// It may give up, and return any greater loss, once more than tolerable is certain.
	decode(m *work.Meter, order []gene, style uint64, tolerable float64) (loss float64, complete bool)
	// packing returns what the last decode packed.
	packing() []model.Placement
}

// worthOf returns the goal's worths, or volumes that lean towards large boxes, scaled to a mean of 1.
func (g Goal) worthOf(in model.Instance) []float64 {
	worth := slices.Clone(g.Worth)
	if worth == nil {
		worth = model.Shares(in)
	}
	total := 0.0
	for k, b := range in.Boxes {
		total += worth[k] * float64(b.Count)
	}
	mean := max(total, 1e-300) / float64(model.Copies(in))
	for k := range worth {
		worth[k] = max(worth[k]/mean, 1e-9)
	}
	return worth
}

// reorderer is a local search over orders, in episodes of growing length from fresh starts.
type reorderer struct {
	meter   *work.Meter
	in      model.Instance
	goal    Goal
	worth   []float64
	decoder decoder
	dice    random

	order, trial []gene
	style        uint64
	least        float64 // the least loss so far
	complete     bool
}

// reorder returns a packing of all boxes, or nil when the meter stops.
func reorder(m *work.Meter, in model.Instance, goal Goal, worth []float64, d decoder) []model.Placement {
	r := reorderer{meter: m, in: in, goal: goal, worth: worth, decoder: d, dice: random(goal.Seed), least: math.Inf(1)}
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
	return d.packing()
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
			keys[k] = r.worth[k]
		case r.goal.Worth != nil && (episode == 1 || measure == 1):
			keys[k] = r.worth[k] / shares[k]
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
		for range r.decoder.genes(r.in.Boxes[k].Count) {
			r.order = append(r.order, gene{box: int32(k)})
		}
	}
}

func (r *reorderer) evaluate(order []gene, tolerable float64) float64 {
	loss, complete := r.decoder.decode(r.meter, order, r.style, tolerable)
	if r.complete = complete; loss < r.least && loss <= tolerable {
		if r.least = loss; r.goal.Better != nil {
			r.goal.Better(r.decoder.packing())
		}
	}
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
