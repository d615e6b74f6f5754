package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
	"github.com/opp/opp/solver/verify/internal/proof"
)

// claim is what a result says beyond its packing: that there is none, or none past a bound.
type claim struct {
	in     *solver.Instance
	status solver.Status
	bound  *big.Rat
	// line is the claim's entry in [Report.Unchecked], or empty if it has been checked without a proof.
	line string
}

func claimOf(in solver.Instance, status solver.Status, bound *big.Rat) claim {
	return claim{in: &in, status: status, bound: bound}
}

// unproved reports the result's claim as unchecked, until a proof settles it.
func (c *checker) unproved(text string, args ...any) {
	c.unchecked(text, args...)
	c.report.claim.line = c.report.Unchecked[len(c.report.Unchecked)-1]
}

// WithProof checks a proof, as [solver.Options.Proof] gets it, of the result that the report is about.
// It returns the report with the claim that the proof settles moved from Unchecked to Checked.
//
// It is an error if a step of the proof fails, if the proof is damaged, cut short or past a limit, or if
// it shows less than the result claims. But proofs leave out guillotine cuts, support and stacking: on an
// instance with those, a weaker proof is reported for what it shows, and the claim stays unchecked.
//
// The proof is untrusted. Checking holds a bounded amount of memory, takes time at most in proportion to
// the file's size, and ends early if ctx does.
func (r Report) WithProof(ctx context.Context, file io.Reader) (Report, error) {
	if r.claim.in == nil {
		return r, errors.New("a proof can only be added to a report that Check has made")
	}
	if err := r.claim.in.Validate(); err != nil {
		return r, err
	}
	shown, err := proof.Check(ctx, *r.claim.in, file)
	if err != nil {
		return r, err
	}
	r.Checked = slices.Clip(r.Checked)
	switch settled := r.claim.follows(shown); {
	case settled:
		r.Unchecked = slices.DeleteFunc(slices.Clone(r.Unchecked), func(line string) bool { return line == r.claim.line })
		r.Checked = append(r.Checked, r.claim.text()+": every step of the proof holds")
	case r.claim.line == "":
		r.Checked = append(r.Checked, "every step of the proof holds, though no claim of the result needs it")
	case !constrainsPlacing(*r.claim.in):
		return r, fmt.Errorf("the proof shows %s, but the result claims that %s", describe(shown), r.claim.text())
	default:
		r.Checked = append(r.Checked, "every step of the proof holds, and it shows "+describe(shown))
		r.Unchecked = slices.Clone(r.Unchecked)
		if at := slices.Index(r.Unchecked, r.claim.line); at >= 0 {
			r.claim.line = "that " + r.claim.text() + ": proofs leave out guillotine cuts, support and stacking"
			r.Unchecked[at] = r.claim.line
		}
	}
	return r, nil
}

// follows reports whether a proof's conclusion implies the claim.
func (c claim) follows(shown proof.Conclusion) bool {
	switch {
	case c.status != solver.Infeasible && c.bound == nil:
		return false
	case shown.Infeasible:
		return true
	case c.status == solver.Infeasible || shown.Bound == nil:
		return false
	case c.in.Problem == solver.Knapsack:
		return shown.Bound.Cmp(c.bound) <= 0
	}
	return shown.Bound.Cmp(c.bound) >= 0
}

func (c claim) text() string {
	switch c.status {
	case solver.Infeasible:
		return "there is no packing"
	case solver.Optimal:
		return fmt.Sprintf("no packing is better than this one, at %s", decimal.Format(c.bound))
	default:
		return fmt.Sprintf("no packing is better than the bound %s", decimal.Format(c.bound))
	}
}

func describe(shown proof.Conclusion) string {
	if shown.Bound == nil {
		return "nothing"
	}
	return "only the bound " + decimal.Format(shown.Bound)
}

func constrainsPlacing(in solver.Instance) bool {
	return in.Cuts == solver.CutsGuillotine || in.Support != nil && in.Support.Sign() > 0 ||
		slices.ContainsFunc(in.Boxes, func(b solver.Box) bool { return b.Unstackable })
}
