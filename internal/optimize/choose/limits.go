package choose

import (
	"slices"

	"github.com/opp/opp/bounds"
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

const (
	scaleCount = 6
	roomBits   = 40 // the container's volume under each scale is 2^roomBits
)

// room is the volume that is still free, under each scale.
type room [scaleCount]int64

// limits are the volume tests of a few conservative scales, and the most that the boxes from
// any one on can add under each. Volumes are rounded down, so no set that fits is lost.
type limits struct {
	counts  []int
	weights []room // by box
	scales  int
	shift   uint    // the tables count in units of 2^shift
	width   int     // of one line of a table
	tables  []int64 // by first box, scale and room
}

func newLimits(m *work.Meter, in model.Instance) limits {
	l := limits{weights: make([]room, len(in.Boxes))}
	for _, b := range in.Boxes {
		l.counts = append(l.counts, b.Count)
	}
	scales := []bounds.Scale{bounds.Identity(in.Container)}
	if effort := fit.RootEffort(in); m.On(work.Scales) && m.Spend(effort) {
		scales = append(scales, bounds.ClosestScales(in.Free(), scaleCount-1, effort)...)
	}
	l.scales = len(scales)
	for k, scale := range scales {
		for box, weight := range bounds.Weights(in.Free(), scale, 1<<roomBits) {
			l.weights[box][k] = weight
		}
	}
	gridBits := uint(10)
	for gridBits > 6 && len(in.Boxes)<<gridBits > 1<<18 {
		gridBits--
	}
	l.shift, l.width = roomBits-gridBits, 1<<gridBits+1
	l.tables = make([]int64, (len(in.Boxes)+1)*l.scales*l.width)
	return l
}

func (l *limits) empty() (r room) {
	for k := range r {
		r[k] = 1 << roomBits
	}
	return r
}

func (l *limits) line(box, scale int) []int64 {
	at := (box*l.scales + scale) * l.width
	return l.tables[at : at+l.width]
}

// tabulate solves the knapsacks from the last box back. It costs a few milliseconds at most.
func (l *limits) tabulate(m *work.Meter, values []int64) {
	for box, value := range slices.Backward(values) {
		for scale := range l.scales {
			line := l.line(box, scale)
			copy(line, l.line(box+1, scale))
			for left, group := l.most(box, l.empty()), 1; left > 0 && value > 0; left, group = left-group, 2*group {
				group = min(group, left)
				weight, gain := int(int64(group)*l.weights[box][scale]>>l.shift), int64(group)*value
				for at := len(line) - 1; at >= weight; at-- {
					line[at] = max(line[at], line[at-weight]+gain)
				}
				m.Spend(int64(len(line)))
			}
		}
	}
}

// bound returns the most that the given box and the later ones can add.
func (l *limits) bound(box int, r room) int64 {
	least := int64(1<<63 - 1)
	for scale, free := range r[:l.scales] {
		least = min(least, l.tables[(box*l.scales+scale)*l.width+int(free>>l.shift)])
	}
	return least
}

// most returns how many copies of a box pass every volume test.
func (l *limits) most(box int, r room) int {
	count := int64(l.counts[box])
	for scale, weight := range &l.weights[box] {
		if weight > r[scale] {
			return 0
		}
		if count*weight > r[scale] {
			count = r[scale] / weight
		}
	}
	return int(count)
}

func (l *limits) take(r room, box, count int) room {
	for scale, weight := range &l.weights[box] {
		r[scale] -= int64(count) * weight
	}
	return r
}
