package solver

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// net is an Instance as the engines see it. Each side of a box has grown by the kerf, and each
// side of a container has grown by the kerf and lost two margins, so that boxes may touch.
// Equal boxes are merged, and only the turns that fit are listed.
type net struct {
	// Instance has the one kind of container, if there is only one, and otherwise one that would
	// hold each of them. For Strip, its Container leaves out the open axis.
	model.Instance
	// kinds lists the containers that are in stock and take some box.
	kinds []model.Kind
	// sources has each kind's index in [Instance.Stock], and costUnit what a cost of 1 is there.
	sources  []int
	costUnit *big.Rat
	// members lists, for each net box, the boxes of the Instance that it stands for.
	members [][]int
	// misfits lists the boxes of the Instance that no container takes. They have no net box.
	misfits []int
	// partial is true if some box has more turns than are listed. Packings are still valid,
	// but only the plain volume bounds what the missing turns could do.
	partial bool
}

func newNet(in Instance) net {
	stock := in.Stock()
	traits, limits := netTraits(in, stock)
	n := net{Instance: model.Instance{Constraints: in.constraints()}}
	if in.Axes() == 1 { // pushed together, any row can be cut and rests on the floor
		n.Guillotine, n.Support = false, nil
	}
	n.addKinds(in, stock, limits, traits.materials)
	seen := make(map[string]int, len(in.Boxes))
	var key []byte
	for k, b := range in.Boxes {
		box := model.Box{Traits: traits.of(in, k)}
		if n.listTurns(in, b, &box); len(box.Turns) == 0 {
			n.misfits = append(n.misfits, k)
			continue
		}
		key = appendKey(key[:0], box)
		if in.Problem == Knapsack && b.Value != nil {
			key = append(key, b.Value.RatString()...)
		}
		twin, found := seen[string(key)]
		if !found {
			twin, seen[string(key)] = len(n.Boxes), len(n.Boxes)
			n.Boxes, n.members = append(n.Boxes, box), append(n.members, nil)
		}
		n.Boxes[twin].Count += b.Copies()
		if n.members[twin] = append(n.members[twin], k); in.Problem == Knapsack {
			n.Boxes[twin].Least += b.Least
		}
	}
	n.dropUselessKinds()
	return n
}

// constraints returns the instance's constraints on placing.
func (in Instance) constraints() model.Constraints {
	c := model.Constraints{Guillotine: in.Cuts == CutsGuillotine, Stages: in.Stages, Kerf: in.Kerf}
	if in.Support != nil && in.Support.Sign() > 0 {
		c.Support = in.Support
	}
	return c
}

// listTurns gives a net box the turns that fit some container that takes it.
func (n *net) listTurns(in Instance, b Box, box *model.Box) {
	rotation, limit := in.rotationOf(b), max(turnBudget/len(in.Boxes), 6)
	turns, complete := turnsOf(b, rotation, in.Kerf, n.Container, limit)
	if !complete && len(n.kinds) > 1 { // those listed might all be for containers that do not take the box
		for _, kind := range n.kinds {
			if own, _ := turnsOf(b, rotation, in.Kerf, kind.Container, 1); kind.Takes(model.Box{Turns: own, Traits: box.Traits}) {
				turns = append(slices.DeleteFunc(turns, func(t []int64) bool { return slices.Equal(t, own[0]) }), own[0])
			}
		}
	}
	box.Turns = slices.DeleteFunc(turns, func(size []int64) bool {
		one := model.Box{Turns: [][]int64{size}, Traits: box.Traits}
		return !slices.ContainsFunc(n.kinds, func(k model.Kind) bool { return k.Takes(one) })
	})
	n.partial = n.partial || !complete && len(box.Turns) > 0
}

// stock returns the boxes with every kind of container.
func (n net) stock() model.Stock {
	return model.Stock{Kinds: n.kinds, Boxes: n.Boxes, Constraints: n.Constraints}
}

// alone reports whether there is one container, and not a choice of several.
func (n net) alone() bool { return len(n.kinds) == 1 && n.kinds[0].Count == 1 }

func appendKey(key []byte, b model.Box) []byte {
	key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(b.Weight)), uint64(b.Material))
	if b.Unstackable {
		key = append(key, 0) // no box has no turns
	}
	key = binary.AppendUvarint(key, uint64(len(b.Turns)))
	for _, t := range b.Turns {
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
