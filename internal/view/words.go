package view

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

// Headline returns the status in plain words, in one line. Where it rests on a proof, it says
// whether that was checked.
func (s Solution) Headline() string {
	r, problem := s.Result, s.Instance.Problem
	proof := " (proof not checked)."
	if s.Checked {
		proof = " (proof checked)."
	}
	bound := ""
	if r.Bound != nil {
		bound = " " + s.Bound(r.Bound) + proof
	}
	switch {
	case r.Status == solver.Infeasible && problem == solver.Knapsack:
		return "Infeasible: the boxes that must be taken do not fit" + proof
	case r.Status == solver.Infeasible:
		return "Infeasible: the boxes do not fit" + proof
	case !s.Packed():
		return "Unknown: stopped before finding a packing or ruling one out." + bound
	case r.Objective == nil && s.copies() == 0:
		return "Feasible: there are no boxes to pack."
	case r.Objective == nil && s.copies() == 1:
		return "Feasible: the box fits" + s.inBins(" in ") + "."
	case r.Objective == nil:
		return fmt.Sprintf("Feasible: all %d boxes fit%s.", s.copies(), s.inBins(" in "))
	}
	found, better := s.Amount(r.Objective), "is shorter"
	switch {
	case problem == solver.Knapsack:
		found, better = fmt.Sprintf("%s, with %d of %s%s", found, len(r.Placements), Count(s.copies(), "box"), s.inBins(" in ")), "is worth more"
	case problem != solver.Bins:
	case s.priced():
		found, better = found+s.inBins(", with "), "costs less"
	case s.stocked():
		found, better = found+s.inBins(", with "), "needs less"
	default:
		better = "needs fewer"
	}
	if r.Status == solver.Optimal {
		return fmt.Sprintf("Optimal: %s. No packing %s%s", found, better, proof)
	}
	return fmt.Sprintf("Feasible: %s, not proven best.%s", found, bound)
}

// inBins says how many containers of a stock are used, after a joining word.
func (s Solution) inBins(joint string) string {
	if !s.stocked() {
		return ""
	}
	used := map[int]bool{}
	for _, p := range s.Result.Placements {
		used[p.Bin] = true
	}
	return joint + Count(len(used), "bin")
}

// Bound says what a bound on the objective means, in a sentence without its full stop.
func (s Solution) Bound(bound *big.Rat) string {
	switch {
	case s.Instance.Problem == solver.Knapsack:
		return "No packing is worth more than " + s.Number(bound)
	case s.priced():
		return "Any packing costs at least " + s.Number(bound)
	}
	return "Any packing needs at least " + s.Amount(bound)
}

// Amount writes an objective with what it measures.
func (s Solution) Amount(x *big.Rat) string {
	switch problem := s.Instance.Problem; {
	case problem == solver.Knapsack:
		return "value " + s.Number(x)
	case problem == solver.Strip:
		return "length " + s.Number(x)
	case s.priced():
		return "cost " + s.Number(x)
	case s.stocked():
		return "container " + [...]string{"length", "area", "volume"}[min(s.Instance.Axes(), 3)-1] + " " + s.Number(x)
	}
	return Count(int(x.Num().Int64()), "bin")
}

// Number writes an objective or a bound alone. That of a strip is a length.
func (s Solution) Number(x *big.Rat) string {
	text := decimal.Format(x)
	if n, err := decimal.Parse(text); err == nil && s.Fractions && s.Instance.Problem == solver.Strip {
		return decimal.Fraction(n.Digits, n.Places)
	}
	return text
}

func (s Solution) stocked() bool { return len(s.Instance.Containers) > 0 }

// priced reports whether a container has a cost of its own, rather than its volume.
func (s Solution) priced() bool {
	return slices.ContainsFunc(s.Instance.Containers, func(c solver.Container) bool { return c.Cost != nil })
}

func (s Solution) supported() bool { return s.Instance.Support != nil && s.Instance.Support.Sign() > 0 }

// ConstrainsPlacing reports whether the instance has rules that bounds and proofs leave out.
func (s Solution) ConstrainsPlacing() bool {
	return s.Instance.Cuts == solver.CutsGuillotine || s.supported() || s.anyBox(func(b solver.Box) bool { return b.Unstackable })
}

func (s Solution) anyBox(has func(solver.Box) bool) bool {
	return slices.ContainsFunc(s.Instance.Boxes, has)
}

func (s Solution) copies() int {
	n := 0
	for _, b := range s.Instance.Boxes {
		n += b.Copies()
	}
	return n
}

// Setting describes the containers and the rules in one line, so that a misread input shows.
func (s Solution) Setting() string {
	in := s.Instance
	parts := []string{Count(s.copies(), "box"), s.containers()}
	add := func(wanted bool, text string) {
		if wanted {
			parts = append(parts, text)
		}
	}
	materials := map[string]bool{}
	for _, b := range in.Boxes {
		materials[b.Material] = true
	}
	add(len(materials) > 1, Count(len(materials), "material"))
	add(in.Kerf > 0, "kerf "+s.Length(in.Kerf))
	add(in.Margin > 0, "margin "+s.Length(in.Margin))
	add(in.Axes() > 1, "rotation "+s.rotation())
	add(in.Cuts == solver.CutsGuillotine && in.Stages == 0, "guillotine cuts")
	add(in.Stages > 0, "guillotine cuts in at most "+Count(in.Stages, "stage"))
	add(in.MaxWeight != nil, "max weight "+decimal.Format(in.MaxWeight))
	if s.supported() {
		parts = append(parts, "support "+decimal.Format(new(big.Rat).Mul(in.Support, big.NewRat(100, 1)))+"%")
	}
	return strings.Join(parts, "; ")
}

func (s Solution) containers() string {
	in := s.Instance
	what := "container " + s.Size(in.Container)
	switch {
	case in.Problem == solver.Strip:
		what = "container " + strings.TrimPrefix(s.Size(in.Container)+" × open", " × ")
	case len(in.Containers) == 1:
		what = "container " + s.Size(in.Containers[0].Size)
	case s.stocked():
		what = fmt.Sprintf("%d kinds of container", len(in.Containers))
	}
	axes := strings.Join(s.AxisNames(), " × ")
	if s.Unit != "" {
		axes += ", " + printable(s.Unit, longestName)
	}
	return what + " (" + axes + ")"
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

// Progress returns one line on a running solve. It has no line break. It counts nodes only while
// there is no gap to show.
func (s Solution) Progress(p solver.Progress, limit time.Duration) string {
	parts := []string{fmt.Sprintf("%.1fs", p.Elapsed.Seconds())}
	if limit > 0 {
		parts[0] += " of " + limit.String()
	}
	if p.Objective != nil {
		parts = append(parts, "best: "+s.Amount(p.Objective))
	} else {
		parts = append(parts, "searching")
	}
	if p.Bound != nil {
		parts = append(parts, "bound: "+s.Number(p.Bound))
	}
	if p.Objective != nil && p.Bound != nil {
		best, _ := p.Objective.Float64()
		bound, _ := p.Bound.Float64()
		if larger := max(best, bound); larger > 0 {
			parts = append(parts, "gap: "+Percent(1-min(best, bound)/larger))
		}
	} else if p.Nodes > 0 {
		parts = append(parts, fmt.Sprintf("nodes: %d", p.Nodes))
	}
	return strings.Join(parts, "   ")
}

// Why returns the reason for an infeasible result in a few printable sentences.
func (s Solution) Why() []string {
	r := s.Result.Reason
	if r == nil {
		return nil
	}
	lines := []string{"Why: " + s.ReasonText(r)}
	if r.Core != nil && r.Core.Text != "" && r.Core.Text != r.Text {
		lines = append(lines, escape.Printable(r.Core.Text))
	}
	return lines
}

// ReasonText returns the printable sentence of a reason, with the size of the box at fault as it was typed.
func (s Solution) ReasonText(r *solver.Reason) string {
	text := r.Text
	if s.Fractions && 0 <= r.Box && r.Box < len(s.Instance.Boxes) {
		size, decimals := s.Instance.Boxes[r.Box].Size, Solution{Instance: s.Instance}
		text = strings.Replace(text, "("+decimals.Lengths(size, " x ")+")", "("+s.Lengths(size, " x ")+")", 1)
	}
	return escape.Printable(text)
}
