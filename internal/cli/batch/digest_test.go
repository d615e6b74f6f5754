package batch

import (
	"math/big"
	"testing"

	"github.com/opp/opp/solver"
)

func TestDigestCoversEveryConstraint(t *testing.T) {
	plain := func() solver.Instance {
		return solver.Instance{Problem: solver.Bins, Container: []int64{9, 9}, Boxes: []solver.Box{{Size: []int64{2, 3}, Count: 2}}}
	}
	stocked := func(c solver.Container) func(*solver.Instance) {
		return func(in *solver.Instance) {
			c.Size = in.Container
			in.Container, in.Containers = nil, []solver.Container{c}
		}
	}
	one := big.NewRat(1, 1)
	seen := map[uint64]string{digest(plain()): "nothing"}
	for name, change := range map[string]func(*solver.Instance){
		"containers":           stocked(solver.Container{}),
		"a container's id":     stocked(solver.Container{ID: "a"}),
		"a container's count":  stocked(solver.Container{Count: new(0)}),
		"a container's cost":   stocked(solver.Container{Cost: one}),
		"a container's weight": stocked(solver.Container{MaxWeight: one}),
		"a container's stuff":  stocked(solver.Container{Material: "a"}),
		"max_weight":           func(in *solver.Instance) { in.MaxWeight = one },
		"cuts":                 func(in *solver.Instance) { in.Cuts = solver.CutsGuillotine },
		"stages":               func(in *solver.Instance) { in.Cuts, in.Stages = solver.CutsGuillotine, 2 },
		"support":              func(in *solver.Instance) { in.Support = one },
		"weight":               func(in *solver.Instance) { in.Boxes[0].Weight = one },
		"material":             func(in *solver.Instance) { in.Boxes[0].Material = "a" },
		"least":                func(in *solver.Instance) { in.Boxes[0].Least = 1 },
		"stackable":            func(in *solver.Instance) { in.Boxes[0].Unstackable = true },
	} {
		in := plain()
		change(&in)
		if other, ok := seen[digest(in)]; ok {
			t.Errorf("%s and %s have one digest", name, other)
		}
		seen[digest(in)] = name
	}
	spelled := plain()
	spelled.Cuts, spelled.Support, spelled.Boxes[0].Weight = solver.CutsFree, new(big.Rat), new(big.Rat)
	if digest(spelled) != digest(plain()) {
		t.Error("defaults that are spelled out change the digest")
	}
}
