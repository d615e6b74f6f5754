package view

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

// Headline returns the status in plain words, in one line.
func (s Solution) Headline() string {
	r, problem := s.Result, s.Instance.Problem
	switch {
	case r.Status == solver.Infeasible:
		return "Infeasible: the boxes do not fit. This is proven."
	case !s.Packed():
		return "Unknown: stopped before finding a packing or proving that there is none." + s.BoundSentence()
	case r.Objective == nil && s.copies() == 0:
		return "Feasible: there are no boxes to pack."
	case r.Objective == nil && s.copies() == 1:
		return "Feasible: the box fits."
	case r.Objective == nil:
		return fmt.Sprintf("Feasible: all %d boxes fit.", s.copies())
	}
	found, better := amount(problem, r.Objective), "is shorter"
	switch problem {
	case solver.Bins:
		better = "needs fewer"
	case solver.Knapsack:
		found, better = fmt.Sprintf("%s, with %d of %s", found, len(r.Placements), Count(s.copies(), "box")), "is worth more"
	}
	if r.Status == solver.Optimal {
		return fmt.Sprintf("Optimal: %s. It is proven that no packing %s.", found, better)
	}
	return fmt.Sprintf("Feasible: %s, not proven best.%s", found, s.BoundSentence())
}

// BoundSentence says what the bound means, after a space. It is empty without a bound.
func (s Solution) BoundSentence() string {
	bound, problem := s.Result.Bound, s.Instance.Problem
	switch {
	case bound == nil:
		return ""
	case problem == solver.Knapsack:
		return " No packing is worth more than " + decimal.Format(bound) + "."
	}
	return " Any packing needs at least " + amount(problem, bound) + "."
}

// amount writes an objective with what it measures.
func amount(problem solver.Problem, x *big.Rat) string {
	switch problem {
	case solver.Bins:
		return Count(int(x.Num().Int64()), "bin")
	case solver.Knapsack:
		return "value " + decimal.Format(x)
	}
	return "length " + decimal.Format(x)
}

func (s Solution) copies() int {
	n := 0
	for _, b := range s.Instance.Boxes {
		n += b.Copies()
	}
	return n
}

// Setting describes the container and the rules in one line, so that a misread input shows.
func (s Solution) Setting() string {
	in := s.Instance
	sides := s.Lengths(in.Container, " × ")
	if in.Problem == solver.Strip {
		sides = strings.TrimPrefix(sides+" × open", " × ")
	}
	parts := []string{fmt.Sprintf("container %s (%s)", sides, strings.Join(s.AxisNames(), " × "))}
	if in.Kerf > 0 {
		parts = append(parts, "kerf "+s.Length(in.Kerf))
	}
	if in.Margin > 0 {
		parts = append(parts, "margin "+s.Length(in.Margin))
	}
	if in.Axes() > 1 {
		parts = append(parts, "rotation "+s.rotation())
	}
	return Count(s.copies(), "box") + "; " + strings.Join(parts, "; ")
}

// rotation names the rotation that all boxes share, if they do.
func (s Solution) rotation() string {
	shared := cmp.Or(s.Instance.Rotation, solver.RotateNone)
	for k, b := range s.Instance.Boxes {
		own := cmp.Or(b.Rotation, s.Instance.Rotation, solver.RotateNone)
		if (k > 0 && own != shared) || slices.Contains(b.Vertical, false) {
			return "set for each box"
		}
		shared = own
	}
	return string(shared)
}

// Progress returns one line on a running solve. It has no line break.
func Progress(problem solver.Problem, p solver.Progress, limit time.Duration) string {
	parts := []string{fmt.Sprintf("%.1fs", p.Elapsed.Seconds())}
	if limit > 0 {
		parts[0] += " of " + limit.String()
	}
	if p.Objective != nil {
		parts = append(parts, "best: "+amount(problem, p.Objective))
	}
	if p.Bound != nil {
		parts = append(parts, "bound: "+decimal.Format(p.Bound))
	}
	if p.Objective != nil && p.Bound != nil {
		best, _ := p.Objective.Float64()
		bound, _ := p.Bound.Float64()
		if larger := max(best, bound); larger > 0 {
			parts = append(parts, "gap: "+Percent(1-min(best, bound)/larger))
		}
	}
	if p.Nodes > 0 {
		parts = append(parts, fmt.Sprintf("nodes: %d", p.Nodes), fmt.Sprintf("conflicts: %d", p.Conflicts))
	}
	if len(parts) == 1 {
		parts = append(parts, "searching")
	}
	return strings.Join(parts, "   ")
}

// Why returns the reason for an infeasible result in a few printable sentences.
func (s Solution) Why() []string {
	r := s.Result.Reason
	if r == nil {
		return nil
	}
	lines := []string{"Why: " + escape.Printable(r.Text)}
	if r.Core != nil && r.Core.Text != "" && r.Core.Text != r.Text {
		lines = append(lines, escape.Printable(r.Core.Text))
	}
	return lines
}

// Caption names bin i, counted from 1 for people, and says how full it is.
func (s Solution) Caption(i int, bin Bin) string {
	name := "Container"
	switch s.Instance.Problem {
	case solver.Bins:
		name = "Bin " + strconv.Itoa(i+1)
	case solver.Strip:
		name = "Strip"
	}
	return fmt.Sprintf("%s: %s, %s full", name, Count(len(bin.Placements), "box"), Percent(bin.Fill))
}
