package blocks

// The order of a team's beams: ever wider, over ever more blocks.

import (
	"math"
	"math/rand/v2"

	"github.com/opp/opp/internal/core/work"
)

const (
	maxWidth    = 400
	maxBlocks   = 10000
	generalFill = 0.98
)

type plan[V vector] struct {
	cargo     *cargo[V]
	worth     []float64 // by kind
	dice      *rand.Rand
	catalogue *catalogue[V]
	blocks    int
	width     float64
	root      load[V]
}

func newPlan[V vector](c *cargo[V], goal Goal) plan[V] {
	p := plan[V]{cargo: c, worth: make([]float64, len(c.kinds)), dice: rand.New(rand.NewPCG(goal.Seed, 0))}
	optional, largest := 0.0, 0.0
	for k, of := range c.kinds {
		if p.worth[k] = of.volume; goal.Worth != nil {
			p.worth[k] = goal.Worth[of.box]
		}
		optional, largest = optional+p.worth[k]*float64(of.count), max(largest, of.volume)
	}
	for k, of := range c.kinds {
		if of.required {
			p.worth[k] = max(optional, 1) * (1 + of.volume/largest)
		}
	}
	return p
}

// next starts the next beam, and returns its guide, or nil if the meter stops.
func (p *plan[V]) next(m *work.Meter, s *beam[V]) *guide[V] {
	how := published
	if p.width > 0 && !s.narrow || p.width >= maxWidth {
		how.contact, how.snugness, how.thrift = 1+p.dice.IntN(6), p.dice.IntN(4), 1+p.dice.IntN(4)
		how.fewness, how.oneSided = p.dice.Float64(), uint8(p.dice.Uint32())
		for i := range how.pull {
			how.pull[i] = math.Exp(p.dice.NormFloat64())
		}
	} else {
		p.width = max(p.width*math.Sqrt2, p.width+1)
	}
	width := int(p.width)
	if blocks := min(100*width*width, maxBlocks); blocks >= 4*p.blocks || blocks == maxBlocks && p.blocks < blocks {
		x := newCatalogue(m, p.cargo, max(blocks, 1000), blocks, generalFill)
		if x == nil {
			return nil
		}
		p.catalogue, p.blocks = x, blocks
	}
	g := newGuide(p.catalogue, how)
	g.empty(&p.root)
	m.Spend(g.appraise(p.worth, &p.root) + int64(40*len(g.recipes)))
	s.start(&p.root, width, width)
	return g
}
