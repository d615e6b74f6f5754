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
	rowCount   = scaleCount + 1 // the last is for weight
	roomBits   = 40             // the container's volume under each scale is 2^roomBits
)

// room is what is still free in each row.
type room [rowCount]int64

// limits are knapsack rows that every set that fits obeys, and the most that the boxes from any
// one on can add under each. The rows are the volume tests of a few conservative scales (Fekete
// and Schepers), with volumes rounded down so that no set that fits is lost, and the weight limit.
type limits struct {
	counts  []int  // by box: the copies that may be added
	weights []room // by box
	start   room   // before any box is added
	rows    int
	shift   [rowCount]uint // a row's table counts in units of 2^shift
	width   int            // of one line of a table
	tables  []int64        // by first box, row and room
}

func newLimits(m *work.Meter, in model.Instance) limits {
	l := limits{weights: make([]room, len(in.Boxes))}
	for _, b := range in.Boxes {
		l.counts = append(l.counts, b.Count)
	}
	scales := []bounds.Scale{bounds.Identity(in.Container)}
	if effort := fit.RootEffort(in); m.On(work.Scales) && m.Spend(effort) {
		m.Calls[work.Scales]++
		scales = append(scales, bounds.ClosestScales(in.Free(), scaleCount-1, effort)...)
	}
	for _, scale := range scales {
		l.addRow(bounds.Weights(in.Free(), scale, 1<<roomBits), 1<<roomBits)
	}
	if in.Overweight() {
		weights := make([]int64, len(in.Boxes))
		for box, b := range in.Boxes {
			weights[box] = b.Weight
		}
		l.addRow(weights, in.MaxWeight)
	}
	gridBits := uint(10)
	for gridBits > 6 && len(in.Boxes)<<gridBits > 1<<18 {
		gridBits--
	}
	for row, capacity := range l.start {
		for capacity>>l.shift[row] > 1<<gridBits {
			l.shift[row]++
		}
	}
	l.width = 1<<gridBits + 1
	l.tables = make([]int64, (len(in.Boxes)+1)*l.rows*l.width)
	return l
}

func (l *limits) addRow(weights []int64, capacity int64) {
	for box, weight := range weights {
		l.weights[box][l.rows] = weight
	}
	l.start[l.rows] = capacity
	l.rows++
}

// force takes copies of a box before the search starts. It reports false if they break a row.
func (l *limits) force(box, count int) bool {
	if l.most(box, l.start) < count {
		return false
	}
	l.start = l.take(l.start, box, count)
	l.counts[box] -= count
	return true
}

func (l *limits) line(box, row int) []int64 {
	at := (box*l.rows + row) * l.width
	return l.tables[at : at+l.width]
}

// tabulate solves the knapsacks from the last box back. It costs a few milliseconds at most.
func (l *limits) tabulate(m *work.Meter, values []int64) {
	for box, value := range slices.Backward(values) {
		for row := range l.rows {
			line := l.line(box, row)
			copy(line, l.line(box+1, row))
			for left, group := l.most(box, l.start), 1; left > 0 && value > 0; left, group = left-group, 2*group {
				group = min(group, left)
				weight, gain := int(int64(group)*l.weights[box][row]>>l.shift[row]), int64(group)*value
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
	for row, free := range r[:l.rows] {
		least = min(least, l.tables[(box*l.rows+row)*l.width+int(free>>l.shift[row])])
	}
	return least
}

// most returns how many copies of a box fit every row.
func (l *limits) most(box int, r room) int {
	count := int64(l.counts[box])
	for row, weight := range &l.weights[box] {
		if weight > r[row] {
			return 0
		}
		if count*weight > r[row] {
			count = r[row] / weight
		}
	}
	return int(count)
}

func (l *limits) take(r room, box, count int) room {
	for row, weight := range &l.weights[box] {
		r[row] -= int64(count) * weight
	}
	return r
}
