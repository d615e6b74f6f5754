package verify_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/opp/opp/solver"
	"github.com/opp/opp/solver/verify"
)

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

func sides(lengths ...int64) []int64 { return lengths }

// sawnPair is a valid result under every constraint: with a kerf of 1 and a margin of 1, a block
// of 4 by 2 rests on three quarters of its base on one of 3 by 2.
func sawnPair() (solver.Instance, solver.Result) {
	in := solver.Instance{
		Problem: solver.Bins, Kerf: 1, Margin: 1, Cuts: solver.CutsGuillotine, Stages: 1, Support: big.NewRat(3, 4), MaxWeight: whole(5),
		Containers: []solver.Container{{Size: sides(3, 3)}, {Size: sides(6, 10), Count: new(1), Cost: whole(7), Material: "oak"}},
		Boxes: []solver.Box{
			{Size: sides(3, 2), Weight: whole(2), Material: "oak"},
			{Size: sides(4, 2), Weight: whole(3), Material: "oak", Unstackable: true},
		},
	}
	piece := func(x, y, width, height int64) solver.Piece {
		return solver.Piece{Position: sides(x, y), Size: sides(width, height)}
	}
	return in, solver.Result{
		Status: solver.Optimal, Objective: whole(7), Bound: whole(7),
		Placements: []solver.Placement{
			{Box: 0, Position: sides(1, 1), Size: sides(3, 2), Container: 1},
			{Box: 1, Position: sides(1, 4), Size: sides(4, 2), Container: 1},
		},
		Cuts: []solver.Cut{
			{Piece: piece(1, 1, 4, 8), Axis: 1, At: 3, Stage: 1},
			{Piece: piece(1, 1, 4, 2), Axis: 0, At: 4, Stage: 2, Trim: true},
			{Piece: piece(1, 4, 4, 5), Axis: 1, At: 6, Stage: 1, Trim: true},
		},
		Offcuts: []solver.Piece{piece(1, 7, 4, 2)},
	}
}

func TestEachWorkshopFaultIsNamed(t *testing.T) {
	if report, err := verify.Check(sawnPair()); err != nil || len(report.Unchecked) > 0 {
		t.Fatalf("the valid result gives %+v, %v", report, err)
	}
	for want, spoil := range map[string]func(*solver.Instance, *solver.Result){
		"holds a weight of 5":    func(in *solver.Instance, _ *solver.Result) { in.Containers[1].MaxWeight = big.NewRat(49, 10) },
		"mixes the materials":    func(in *solver.Instance, _ *solver.Result) { in.Boxes[1].Material = "" },
		`is of material "ash"`:   func(in *solver.Instance, _ *solver.Result) { in.Containers[1].Material = "ash" },
		"than the 0 in stock":    func(in *solver.Instance, _ *solver.Result) { in.Containers[1].Count = new(0) },
		"the packing's is 8":     func(in *solver.Instance, _ *solver.Result) { in.Containers[1].Cost = whole(8) },
		"rests on 3/4":           func(in *solver.Instance, _ *solver.Result) { in.Support = big.NewRat(76, 100) },
		"rests on 0":             func(_ *solver.Instance, r *solver.Result) { r.Placements[1].Position[1]++ },
		"which is not stackable": func(in *solver.Instance, _ *solver.Result) { in.Boxes[0].Unstackable = true },
		"is in container 2":      func(_ *solver.Instance, r *solver.Result) { r.Placements[0].Container = 2 },
		"sticks out":             func(_ *solver.Instance, r *solver.Result) { r.Placements[0].Container = 0 },
		"do not leave":           func(_ *solver.Instance, r *solver.Result) { r.Cuts[0], r.Cuts[1] = r.Cuts[1], r.Cuts[0] },
		"do not yield":           func(_ *solver.Instance, r *solver.Result) { r.Cuts = r.Cuts[:2] },
		"misses its piece":       func(_ *solver.Instance, r *solver.Result) { r.Cuts[1].At = 5 },
		"is in stage 2, not 1":   func(_ *solver.Instance, r *solver.Result) { r.Cuts[1].Stage = 1 },
		"is in stage 2 of 1":     func(_ *solver.Instance, r *solver.Result) { r.Cuts[1].Trim = false },
		"its piece holds 2":      func(_ *solver.Instance, r *solver.Result) { r.Cuts[0].Trim = true },
		"not a kerf away":        func(_ *solver.Instance, r *solver.Result) { r.Offcuts[0].Position[1]-- },
		"not inside":             func(_ *solver.Instance, r *solver.Result) { r.Offcuts[0].Size[0]++ },
		"must be taken 1 times": func(in *solver.Instance, r *solver.Result) {
			in.Problem, in.Boxes[1].Least, r.Placements = solver.Knapsack, 1, r.Placements[:1]
		},
	} {
		in, result := sawnPair()
		spoil(&in, &result)
		if _, err := verify.Check(in, result); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestLayoutsThatCannotBeCut(t *testing.T) {
	for want, c := range map[string]struct {
		stages int
		boxes  [][4]int64
	}{
		"no cuts from edge to edge": {0, [][4]int64{{0, 0, 2, 1}, {2, 0, 1, 2}, {1, 2, 2, 1}, {0, 1, 1, 2}}},
		"more than 2 stages":        {2, [][4]int64{{0, 0, 3, 1}, {0, 1, 1, 2}, {1, 1, 2, 1}, {1, 2, 2, 1}}},
	} {
		in, result := solver.Instance{Container: sides(3, 3)}, solver.Result{Status: solver.Feasible}
		for k, b := range c.boxes {
			in.Boxes = append(in.Boxes, solver.Box{Size: b[2:]})
			result.Placements = append(result.Placements, solver.Placement{Box: k, Position: b[:2], Size: b[2:]})
		}
		if _, err := verify.Check(in, result); err != nil {
			t.Errorf("the free layout is refused: %v", err)
		}
		in.Cuts, in.Stages = solver.CutsGuillotine, c.stages
		if _, err := verify.Check(in, result); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestWorkshopReasonsHoldOnlyWhereTheyAreTrue(t *testing.T) {
	for name, c := range map[string]struct {
		reason   solver.Reason
		makeTrue func(*solver.Instance)
	}{
		"too heavy": {solver.Reason{Kind: solver.ReasonTooHeavy, Box: 1}, func(in *solver.Instance) { in.MaxWeight = whole(2) }},
		"weight":    {solver.Reason{Kind: solver.ReasonWeight}, func(in *solver.Instance) { in.MaxWeight = whole(4) }},
		"no stock":  {solver.Reason{Kind: solver.ReasonMaterial}, func(in *solver.Instance) { in.Containers, in.Boxes[0].Material = in.Containers[1:], "ash" }},
		"materials": {solver.Reason{Kind: solver.ReasonMaterial, Box: -1}, func(in *solver.Instance) { in.Containers[1].Material, in.Boxes[0].Material = "", "ash" }},
		"stock":     {solver.Reason{Kind: solver.ReasonStock}, func(in *solver.Instance) { in.Boxes[0].Count = 3 }},
	} {
		in, _ := sawnPair()
		result := solver.Result{Status: solver.Infeasible, Reason: &c.reason}
		if report, err := verify.Check(in, result); err == nil && len(report.Unchecked) == 0 {
			t.Errorf("%s: a false reason is confirmed", name)
		}
		c.makeTrue(&in)
		if report, err := verify.Check(in, result); err != nil || len(report.Unchecked) > 0 {
			t.Errorf("%s: a true reason gives %+v, %v", name, report, err)
		}
	}
}
