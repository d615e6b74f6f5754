package difftest

import (
	"fmt"
	"math/big"

	"github.com/opp/opp/solver"
	"github.com/opp/opp/solver/verify"
)

// measure checks a packing against the definition and returns its objective, zero for a fit.
func measure(in solver.Instance, packing []solver.Placement) (*big.Rat, error) {
	used, bins := make([]int, len(in.Boxes)), map[int]int{}
	stock := stockOf(in)
	value, length := new(big.Rat), int64(0)
	for k, p := range packing {
		if err := checkPlacement(in, p); err != nil {
			return nil, fmt.Errorf("placement %v %w", p, err)
		}
		for _, q := range packing[:k] {
			if !apart(p, q, in.Kerf) {
				return nil, fmt.Errorf("placements %v and %v are too close", q, p)
			}
		}
		used[p.Box]++
		bins[p.Bin] = p.Container
		length = max(length, p.Position[in.Axes()-1]+p.Size[in.Axes()-1]+in.Margin)
		if in.Problem == solver.Knapsack {
			value.Add(value, valueOf(in, in.Boxes[p.Box]))
		}
	}
	for k, b := range in.Boxes {
		if used[k] > b.Copies() || used[k] < b.Copies() && in.Problem != solver.Knapsack {
			return nil, fmt.Errorf("box %d is placed %d times of %d", k, used[k], b.Copies())
		}
	}
	for bin := range len(bins) {
		kind, found := bins[bin]
		if !found || bin > 0 && in.Problem != solver.Bins && len(in.Containers) == 0 {
			return nil, fmt.Errorf("bin %d is empty or not allowed", bin)
		}
		if in.Problem == solver.Bins {
			value.Add(value, stock[kind].Cost)
		}
	}
	if in.Problem == solver.Strip {
		value = userLength(in, length)
	}
	return value, checkConstraints(in, packing, value)
}

// checkConstraints leaves the workshop constraints to the checker, which has tests of its own.
func checkConstraints(in solver.Instance, packing []solver.Placement, objective *big.Rat) error {
	if !constrained(in) {
		return nil
	}
	result := solver.Result{Status: solver.Feasible, Placements: packing}
	if in.Problem != solver.Fit {
		result.Objective = objective
	}
	for k, b := range in.Boxes {
		left := b.Copies()
		for _, p := range packing {
			if p.Box == k {
				left--
			}
		}
		if left > 0 {
			result.Unpacked = append(result.Unpacked, solver.Copies{Box: k, Count: left})
		}
	}
	_, err := verify.Check(in, result)
	return err
}

func checkPlacement(in solver.Instance, p solver.Placement) error {
	if p.Box < 0 || p.Box >= len(in.Boxes) || len(p.Position) != in.Axes() || !mayStand(in, in.Boxes[p.Box], p.Size) {
		return fmt.Errorf("is no allowed turn of box %d", p.Box)
	}
	sizes := containerSizes(in)
	if p.Container < 0 || p.Container >= len(sizes) {
		return fmt.Errorf("is in no container of the %d", len(sizes))
	}
	container := sizes[p.Container]
	for i, at := range p.Position {
		if at < in.Margin || i < len(container) && at+p.Size[i]+in.Margin > container[i] {
			return fmt.Errorf("sticks out on axis %d", i)
		}
	}
	return nil
}

func apart(p, q solver.Placement, kerf int64) bool {
	for i := range p.Position {
		if p.Position[i]+p.Size[i]+kerf <= q.Position[i] || q.Position[i]+q.Size[i]+kerf <= p.Position[i] {
			return true
		}
	}
	return p.Bin != q.Bin
}
