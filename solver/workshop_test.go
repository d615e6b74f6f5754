package solver_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/opp/opp/solver"
	"github.com/opp/opp/solver/verify"
)

func exactly(n int64) *big.Rat { return big.NewRat(n, 1) }

// bars is four pieces of 4 for a stock of two lengths.
func bars() solver.Instance {
	return solver.Instance{
		Problem:    solver.Bins,
		Containers: []solver.Container{{Size: []int64{12}, Cost: exactly(10)}, {Size: []int64{8}, Cost: big.NewRat(13, 2)}},
		Boxes:      []solver.Box{{Size: []int64{4}, Count: 4, Weight: exactly(2)}},
	}
}

func TestContradictionsNameTheirField(t *testing.T) {
	for _, c := range []struct {
		field string
		spoil func(*solver.Instance)
	}{
		{"containers", func(in *solver.Instance) { in.Container = []int64{5} }},
		{"containers", func(in *solver.Instance) { in.Problem = solver.Strip }},
		{"containers", func(in *solver.Instance) { in.Containers = slices.Repeat(in.Containers[:1], solver.MaxContainers+1) }},
		{"containers[1].cost", func(in *solver.Instance) { in.Containers[1].Cost = exactly(-1) }},
		{"containers[1].count", func(in *solver.Instance) { in.Containers[1].Count = new(-1) }},
		{"containers[1].size", func(in *solver.Instance) { in.Containers[1].Size = []int64{1, 2} }},
		{"containers[0].max_weight", func(in *solver.Instance) { in.Containers[0].MaxWeight = exactly(-1) }},
		{"max_weight", func(in *solver.Instance) { in.MaxWeight = exactly(-1) }},
		{"weight", func(in *solver.Instance) { in.Boxes[0].Weight = exactly(-1) }},
		{"weight", func(in *solver.Instance) { in.Boxes[0].Weight = exactly(solver.MaxWeight + 1) }},
		{"support", func(in *solver.Instance) { in.Support = big.NewRat(101, 100) }},
		{"least", func(in *solver.Instance) { in.Boxes[0].Least = 5 }},
		{"cuts", func(in *solver.Instance) { in.Cuts = "laser" }},
		{"stages", func(in *solver.Instance) { in.Stages = 2 }},
		{"stages", func(in *solver.Instance) { in.Cuts, in.Stages = solver.CutsGuillotine, 2 }},
	} {
		in := bars()
		c.spoil(&in)
		if fault, ok := errors.AsType[*solver.InstanceError](in.Validate()); !ok || fault.Field != c.field {
			t.Errorf("want an error in %s, got %v", c.field, in.Validate())
		}
	}
}

func solveAndVerify(t *testing.T, in solver.Instance) solver.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), in, solver.Options{Workers: 1, WorkLimit: 1e9})
	if err == nil {
		_, err = verify.Check(in, result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestOptimaUnderEachConstraint(t *testing.T) {
	load := func(in *solver.Instance) {
		in.Problem = solver.Knapsack
		in.Boxes = append(in.Boxes, solver.Box{Size: []int64{7}, Value: exactly(1), Count: 2})
	}
	for name, c := range map[string]struct {
		change func(*solver.Instance)
		want   *big.Rat
	}{
		"two short bars":     {func(*solver.Instance) {}, exactly(13)},
		"only one in stock":  {func(in *solver.Instance) { in.Containers[1].Count = new(1) }, big.NewRat(33, 2)},
		"one piece to a bar": {func(in *solver.Instance) { in.MaxWeight = exactly(3) }, exactly(26)},
		"a second material": {func(in *solver.Instance) {
			in.Boxes = append(in.Boxes, solver.Box{Size: []int64{1}, Material: "brass"})
		}, big.NewRat(39, 2)},
		"a load of both bars":  {load, exactly(16)},
		"a piece that must go": {func(in *solver.Instance) { load(in); in.Boxes[1].Least = 1 }, exactly(13)},
	} {
		in := bars()
		c.change(&in)
		if result := solveAndVerify(t, in); result.Status != solver.Optimal || result.Objective.Cmp(c.want) != 0 {
			t.Errorf("%s: %s at %v, want %v", name, result.Status, result.Objective, c.want)
		}
	}
}

func TestShortagesGiveTheirReason(t *testing.T) {
	for _, c := range []struct {
		kind   solver.ReasonKind
		text   string
		change func(*solver.Instance)
	}{
		{solver.ReasonStock, "133.3% of its volume", func(in *solver.Instance) { in.Containers = []solver.Container{{Size: []int64{6}, Count: new(2)}} }},
		{solver.ReasonStock, "every way", func(in *solver.Instance) { in.Containers = []solver.Container{{Size: []int64{7}, Count: new(3)}} }},
		{solver.ReasonTooHeavy, "the weight of box 0", func(in *solver.Instance) { in.MaxWeight = exactly(1) }},
		{solver.ReasonWeight, "weigh more", func(in *solver.Instance) { in.Problem, in.MaxWeight = solver.Fit, exactly(3) }},
		{solver.ReasonMaterial, `material "oak"`, func(in *solver.Instance) {
			in.Containers[0].Material, in.Containers[1].Material, in.Boxes[0].Material = "ash", "elm", "oak"
		}},
	} {
		in := bars()
		c.change(&in)
		if r := solveAndVerify(t, in).Reason; r == nil || r.Kind != c.kind || !strings.Contains(r.Text, c.text) {
			t.Errorf("want reason %s with %q, got %+v", c.kind, c.text, r)
		}
	}
}

func TestASmallBoxCanBeWhatMakesALoadStand(t *testing.T) {
	in := solver.Instance{Container: []int64{4, 2}, Support: exactly(1), Boxes: []solver.Box{{Size: []int64{4, 1}, Unstackable: true}, {Size: []int64{3, 1}}}}
	if result := solveAndVerify(t, in); result.Status != solver.Infeasible {
		t.Errorf("a plank on three quarters of its base is %s", result.Status)
	}
	in.Problem, in.Boxes = solver.Knapsack, append(in.Boxes, solver.Box{Size: []int64{1, 1}, Value: exactly(0)})
	if result := solveAndVerify(t, in); result.Status != solver.Optimal || len(result.Placements) != 3 {
		t.Errorf("with a worthless prop, the load is %s with %d boxes", result.Status, len(result.Placements))
	}
}

func TestAKnapsackCountsOnlyTheCopiesThatCouldBeTaken(t *testing.T) {
	in := solver.Instance{Problem: solver.Knapsack, Container: []int64{10, 10}, Boxes: []solver.Box{{Size: []int64{5, 2}, Count: 1_000_000}}}
	if result := solveAndVerify(t, in); result.Status != solver.Optimal || !slices.Equal(result.Unpacked, []solver.Copies{{Box: 0, Count: 999_990}}) {
		t.Errorf("%s, leaving out %v", result.Status, result.Unpacked)
	}
}
