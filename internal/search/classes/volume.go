package classes

import (
	"slices"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// volumeRule is the volume test on conservative scales that the fixed overlaps have stretched.
// It runs at every node, but stretching is dear: it may spend a small part of the search's work,
// and earns more each time that it prunes. What it cannot afford waits for a later node.
type volumeRule[S set] struct {
	scales    []nodeScale[S]
	stretches []stretch // in the order made
	premises  []lit     // the overlaps that they rely on
	credit    int64
	lastSpent int64
	row       rowWalk[S]
}

const (
	scalesPerNode = 2
	creditShare   = 32 // the rule earns one unit of work for so many of the search's
	pruneReward   = 15 * work.Microsecond
	volumeBits    = 50 // the container's scaled volume fits this many bits
)

// nodeScale is one conservative scale, as stretched at the current node.
type nodeScale[S set] struct {
	axes     []scaleAxis[S]
	capacity int64     // the container's volume
	total    int64     // the volume of the boxes that cannot turn
	turning  [][]int64 // by vertex that can: the volume of each turn
}

// scaleAxis is one axis of a scale. A box that may turn is not stretched, and weighs on the
// others' rows with its longest side.
type scaleAxis[S set] struct {
	side    int64
	width   []int64
	witness []S // by box: a full row, which shows that the box cannot stretch further
	usedBy  []S // by box: whose witness holds it
	stale   S   // the boxes whose witness may no longer be a full row
}

// prepareScales picks the scales that come closest at the root.
func (s *search[S]) prepareScales() {
	volume, clique := s.meter.On(work.Volume), s.meter.On(work.Clique)
	if !volume && !clique {
		return
	}
	const effort = 60 * work.Microsecond
	s.ticks += effort + int64(len(s.boxOf))*work.Microsecond
	for _, scale := range bounds.ClosestScales(s.in.Free(), scalesPerNode, effort) {
		scaled := s.newScale(scale)
		if clique {
			s.prepareCliques(scale)
		}
		if volume {
			s.volume.scales = append(s.volume.scales, scaled)
		}
	}
	s.volume.row.cut = make([]S, len(s.boxOf))
}

func (s *search[S]) newScale(scale bounds.Scale) nodeScale[S] {
	n := len(s.boxOf)
	c := nodeScale[S]{capacity: 1, turning: make([][]int64, n)}
	for _, f := range scale {
		side := min(f.Capacity(), 1<<(volumeBits/len(scale)))
		c.capacity *= side
		c.axes = append(c.axes, scaleAxis[S]{
			side: side, width: make([]int64, n), witness: make([]S, n), usedBy: make([]S, n), stale: s.everyone,
		})
	}
	for v := range n {
		var volumes []int64
		for _, size := range s.box(v).Turns {
			volume := int64(1)
			for i, f := range scale {
				// Rounding down to a coarser side is itself dual feasible.
				width := model.MulDiv(f.Apply(size[i]), c.axes[i].side, f.Capacity())
				c.axes[i].width[v] = max(c.axes[i].width[v], width)
				volume *= width
			}
			volumes = append(volumes, volume)
		}
		if len(volumes) == 1 {
			c.total += volumes[0]
		} else {
			c.turning[v] = volumes
		}
	}
	return c
}

// noteOverlap marks the boxes whose witness held both a and b.
func (r *volumeRule[S]) noteOverlap(axis, a, b int) {
	for k := range r.scales {
		x := &r.scales[k].axes[axis]
		x.stale = or(x.stale, and(x.usedBy[a], x.usedBy[b]))
	}
}

// checkVolume stretches the stale boxes, and reports false if a scale fails the volume test.
func (s *search[S]) checkVolume() bool {
	r := &s.volume
	if len(r.scales) == 0 {
		return true
	}
	s.meter.Calls[work.Volume]++
	spent := s.meter.Spent()
	r.credit, r.lastSpent = r.credit+(spent-r.lastSpent)/creditShare, spent
	if r.credit <= 0 {
		return true
	}
	before, ok := s.ticks, true
	for k := 0; ok && k < len(r.scales); k++ {
		s.stretchStale(k)
		ok = s.testVolume(k)
	}
	if r.credit -= s.ticks - before; !ok {
		r.credit += pruneReward
	}
	return ok
}

// testVolume makes a conflict if the k-th scale overfills the container. A box that may turn
// counts with its least volume until its turn is fixed.
func (s *search[S]) testVolume(k int) bool {
	r, c := &s.volume, &s.volume.scales[k]
	at, excess := s.explain(byVolume), c.total-c.capacity
	for v, volumes := range c.turning {
		if volumes == nil {
			continue
		}
		s.ticks += 4 * int64(len(volumes))
		volume := slices.Min(volumes)
		if t := s.turnOf(v); t >= 0 && volumes[t] > volume {
			volume = volumes[t]
			s.because(s.turns[v].first + lit(2*t))
		}
		excess += volume
	}
	if excess <= 0 {
		s.explanations = s.explanations[:at]
		return true
	}
	s.meter.Prunes[work.Volume]++
	// Leaving out a stretch only makes the others' rows lighter, so they stay valid. It loses
	// at most its length times the box's final cross-section.
	for _, st := range slices.Backward(r.stretches) {
		if st.scale != k {
			continue
		}
		if gain := st.by * c.section(st.vertex, st.axis); gain < excess {
			excess -= gain
			continue
		}
		for _, l := range r.premises[st.from:st.to] {
			s.because(l)
		}
	}
	s.ticks += 4 * int64(len(s.explanations)-at)
	return s.refute(at)
}

// section returns the product of v's widths on all other axes.
func (c *nodeScale[S]) section(v, axis int) int64 {
	area := int64(1)
	for i := range c.axes {
		if i != axis {
			area *= c.axes[i].width[v]
		}
	}
	return area
}
