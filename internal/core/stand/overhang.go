package stand

import (
	"math/big"

	"github.com/opp/opp/internal/core/model"
)

// mostContacts bounds the pairs of touching boxes that [Overhang] measures. Two layers of crossed
// planks have quadratically many.
const mostContacts = 5_000_000

// Overhang counts the boxes of one container that rest on less than their whole base, and those of
// them that rest on less than half. It reports false if it gave up before it had seen them all.
func Overhang(in model.Instance, packing []model.Placement) (partly, mostly int, complete bool) {
	if len(packing) == 0 {
		return 0, 0, true
	}
	l, contacts := newLoad(in, packing), 0
	var held big.Int
	for k := range packing {
		level := l.position[k][l.up]
		if level == 0 {
			continue
		}
		l.column(k, level-1, level)
		held.SetInt64(0)
		for below := range l.index.Meeting(l.lo, l.hi) {
			held.Add(&held, l.shared(below))
			contacts++
		}
		if base := l.shared(k); held.Cmp(base) < 0 {
			partly++
			if held.Lsh(&held, 1).Cmp(base) < 0 {
				mostly++
			}
		}
		if contacts > mostContacts {
			return partly, mostly, false
		}
	}
	return partly, mostly, true
}
