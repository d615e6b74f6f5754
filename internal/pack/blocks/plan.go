package blocks

// The order of a search's beams. Each era runs one beam, wider than the last, in the best style
// so far. Then it tries variations of that style on narrow beams, and the best is the next era's.

import (
	"math"
	"math/rand/v2"
)

const (
	maxWidth    = 600
	firstBlocks = 400
)

// plan is the state of a search between beams.
type plan[V vector] struct {
	cargo    *cargo[V]
	worth    []float64 // by kind
	dice     *rand.Rand
	champion style
	width    float64
	// The narrow beams go on until the work spent reaches this.
	trialsEnd  int64
	trialShare float64 // their work, over that of the wide beam before them
	record     float64 // the worth of the best load

	blocks     int // the most in a catalogue
	catalogues [len(fills)]*catalogue[V]
	root       load[V]
}

func newPlan[V vector](c *cargo[V], goal Goal) *plan[V] {
	p := &plan[V]{cargo: c, worth: make([]float64, len(c.kinds)), dice: rand.New(rand.NewPCG(goal.Seed, 0)), blocks: firstBlocks}
	p.champion = usualStyle(c)
	optional, largest := 0.0, 0.0
	for k, of := range c.kinds {
		if p.worth[k] = of.volume; goal.Worth != nil {
			p.worth[k] = goal.Worth[of.box]
		}
		optional, largest = optional+p.worth[k]*float64(of.count), max(largest, of.volume)
	}
	for k, of := range c.kinds {
		if of.required { // it outweighs all that need not be taken
			p.worth[k] = max(optional, math.SmallestNonzeroFloat32) * (1 + of.volume/largest)
		}
	}
	return p
}

// step runs the next beam.
func (p *plan[V]) step(s *beam[V], b *builder[V]) {
	m := b.meter
	if m.Spent() < p.trialsEnd {
		how := p.champion.varied(p.dice, len(p.cargo.container)-p.cargo.pad)
		if r := p.run(s, b, how, max(int(p.width/4), 1)); r.worth >= p.record {
			p.champion, p.record = how, r.worth
		}
		return
	}
	if more := 3 * p.blocks; more <= 11000 && m.Spent() >= int64(more)*5000 {
		p.blocks, p.catalogues = more, [len(fills)]*catalogue[V]{}
	}
	before := m.Spent()
	p.width = min(max(p.width*math.Sqrt2, p.width+1), maxWidth)
	r := p.run(s, b, p.champion, int(p.width))
	switch {
	case r.worth > p.record:
		p.record, p.trialShare = r.worth, 0
	case !r.cut || p.width == maxWidth:
		p.trialShare = 8
	default:
		p.trialShare = min(2*p.trialShare+.25, 3)
	}
	p.trialsEnd = m.Spent() + int64(p.trialShare*float64(m.Spent()-before))
}

func (p *plan[V]) run(s *beam[V], b *builder[V], how style, width int) result {
	x := &p.catalogues[how.fill]
	if *x == nil {
		if *x = newCatalogue(b.meter, p.cargo, max(p.blocks/2, firstBlocks), p.blocks, fills[how.fill]); *x == nil {
			return result{}
		}
	}
	b.guide = newGuide(*x, how)
	b.empty(&p.root)
	b.ticks += b.appraise(p.worth, &p.root) + int64(1000+40*len(b.recipes))
	return s.run(b, &p.root, width, min(width, max(int(float64(width)*.6), 4)))
}
