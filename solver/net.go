package solver

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// turnBudget caps the turns listed for all boxes together. Each box may have six at least,
// so up to three axes nothing is left out.
const turnBudget = 1 << 17

// net is an Instance as the engines see it. Each side of a box has grown by the kerf, and each
// side of the container has grown by the kerf and lost two margins, so that boxes may touch.
// Equal boxes are merged, and only the turns that fit are listed.
type net struct {
	model.Instance // for Strip, Container leaves out the open axis
	// members lists, for each net box, the boxes of the Instance that it stands for.
	members [][]int
	// tooLarge lists the boxes of the Instance that fit in no turn. They have no net box.
	tooLarge []int
	// partial is true if some box has more turns than are listed. Packings are still valid,
	// but only the plain volume bounds what the missing turns could do.
	partial bool
}

func newNet(in Instance) net {
	n := net{Instance: model.Instance{Container: make([]int64, len(in.Container))}}
	for i, side := range in.Container {
		n.Container[i] = side + in.Kerf - 2*in.Margin
	}
	seen := make(map[string]int, len(in.Boxes))
	var key []byte
	for k, b := range in.Boxes {
		turns, complete := turnsOf(b, in.rotationOf(b), in.Kerf, n.Container, max(turnBudget/len(in.Boxes), 6))
		if len(turns) == 0 {
			n.tooLarge = append(n.tooLarge, k)
			continue
		}
		n.partial = n.partial || !complete
		key = appendKey(key[:0], turns)
		if in.Problem == Knapsack && b.Value != nil {
			key = append(key, b.Value.RatString()...)
		}
		twin, found := seen[string(key)]
		if !found {
			twin, seen[string(key)] = len(n.Boxes), len(n.Boxes)
			n.Boxes, n.members = append(n.Boxes, model.Box{Turns: turns}), append(n.members, nil)
		}
		n.Boxes[twin].Count += b.Copies()
		n.members[twin] = append(n.members[twin], k)
	}
	return n
}

func appendKey(key []byte, turns [][]int64) []byte {
	key = binary.AppendUvarint(key, uint64(len(turns)))
	for _, t := range turns {
		for _, side := range t {
			key = binary.AppendUvarint(key, uint64(side))
		}
	}
	return key
}

// values returns the worth of one copy of each net box, in the user's units.
func (n net) values(in Instance) []*big.Rat {
	values := make([]*big.Rat, len(n.Boxes))
	unit := powerOfTen(in.Decimals * in.Axes())
	for k := range values {
		b := in.Boxes[n.members[k][0]]
		if values[k] = b.Value; b.Value == nil {
			values[k] = new(big.Rat).SetFrac(model.Volume(b.Size), unit)
		}
	}
	return values
}

// stripLength turns the net length of a strip into the user's units.
func (in Instance) stripLength(netLength int64) *big.Rat {
	if netLength == 0 { // no boxes
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(big.NewInt(netLength-in.Kerf+2*in.Margin), powerOfTen(in.Decimals))
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

// turnsOf lists up to limit distinct net sizes that b can take in the container, in an order
// that does not depend on how its sides were written. The list is empty only if none fits.
func turnsOf(b Box, rotation Rotation, kerf int64, container []int64, limit int) (turns [][]int64, complete bool) {
	sides := make([]int64, len(b.Size))
	for i, side := range b.Size {
		sides[i] = side + kerf
	}
	if rotation == RotateNone {
		if !model.Within(sides, container) {
			return nil, true
		}
		return [][]int64{sides}, true
	}
	last := len(sides) - 1
	standing := sides[last:]
	if rotation == RotateAny {
		standing = slices.Compact(slices.Sorted(slices.Values(sides)))
	}
	l := turnLister{floor: container[:last], limit: limit + 1}
	for _, up := range standing {
		if b.mayStand(up-kerf) && (len(container) == last || up <= container[last]) {
			turn := append(model.Without(sides, slices.Index(sides, up)), up)
			slices.Sort(turn[:last])
			l.arrange(turn, 0)
		}
	}
	return l.turns[:min(len(l.turns), limit)], len(l.turns) <= limit
}

// turnLister lists the ways to lay sides on the floor, which is every axis but the last.
type turnLister struct {
	floor []int64
	limit int
	turns [][]int64
}

// arrange keeps turn[:axis] and permutes the other floor sides, which are sorted.
func (l *turnLister) arrange(turn []int64, axis int) {
	rest := turn[axis:len(l.floor)]
	if len(l.turns) == l.limit || !fitsSorted(rest, l.floor[axis:]) {
		return
	}
	if len(rest) <= 1 {
		l.turns = append(l.turns, slices.Clone(turn))
		return
	}
	// Swapping each side to the front in ascending order keeps the others sorted.
	for k := range rest {
		if k > 0 && rest[k] == rest[0] {
			continue
		}
		if rest[0], rest[k] = rest[k], rest[0]; rest[0] <= l.floor[axis] {
			l.arrange(turn, axis+1)
		}
	}
	slices.Sort(rest)
}

// fitsSorted reports whether some order of the sorted sides fits the room.
func fitsSorted(sides, room []int64) bool {
	var buffer [MaxAxes]int64
	sorted := append(buffer[:0], room...)
	slices.Sort(sorted)
	return model.Within(sides, sorted)
}
