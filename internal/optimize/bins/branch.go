package bins

// Branch and price, on the number of bins of a kind and then on patterns (Belov and Scheithauer,
// 2006): a pattern is cut once more, or never again.

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/opp/opp/internal/core/work"
)

const (
	byBranching = "branch"
	// maxBranchBins is the most bins in a packing that the search would cut one by one.
	maxBranchBins = 5000
	// fractional is how far a level must be from a whole number to be branched on.
	fractional = 1e-4
)

// branchAndPrice searches for packings within the target, and proves that there are no more. Only
// if it meets sets that the oracle leaves open does it give up after the given work.
func (s *prover) branchAndPrice(m *work.Meter, allowance int64) {
	if s.program.Value() > maxBranchBins*slices.Max(s.prices)+epsilon {
		return
	}
	start := m.Spent()
	for proven := true; proven && !s.board.Closed(); {
		t := tree{prover: s, target: s.target()}
		s.center = s.byVolume()
		m.While(work.Unlimited, func() bool { return t.wanted(m.Spent()-start < allowance) }, func(m *work.Meter) {
			if proven = t.refute(m); proven {
				s.prove(plus(t.target(), 1), byBranching)
			}
		})
		proven = proven || !m.Stopped() && s.bound().Cmp(t.target()) > 0
	}
}

type tree struct {
	*prover
	target func() *big.Int
	// open is true once a branch has ended with neither a packing nor a refutation.
	open atomic.Bool
}

func (t *tree) wanted(inTime bool) bool {
	return (inTime || !t.open.Load()) && t.bound().Cmp(t.target()) <= 0
}

// refute reports whether the residual problem has no packing within the target, which falls with
// each packing that it finds.
//
// Once cutting a pattern P is refuted, no bin of its kind in a packing within the target holds a
// subset of P, here or further down: the rest of P could be moved into that bin from the others,
// which stay within what fits and cost no more, and that packing would cut P. So the subsets are
// forbidden as a fact about all such packings, and later proofs may rest on it. That takes a P that
// is known to fit; otherwise the fact is only that no bin is P itself. After an open branch a
// pattern is forbidden only to move the search on, and the node counts as open.
func (t *tree) refute(m *work.Meter) bool {
	taboo, center := len(t.taboo), t.center
	defer func() {
		t.allow(taboo)
		t.center = center
	}()
	if t.done() {
		return t.finish(m)
	}
	for proven := true; ; {
		m.Nodes++
		if t.goal = t.target(); t.spent.Cmp(t.goal) > 0 {
			return proven
		}
		if t.update(m); m.Record(work.Branch, t.exceeds(m, math.Inf(-1))) {
			return proven
		}
		picks, _ := t.solution()
		if m.Stopped() || len(picks) == 0 {
			t.open.Store(true)
			return false
		}
		if kind, bins, found := t.fractionalKind(picks); found {
			return t.splitKind(m, kind, bins) && proven
		}
		p, basis := t.choose(picks), t.program.Basis()
		undo := t.take(p, 1)
		proven = t.refute(m) && proven
		if undo(); m.Stopped() {
			return false
		}
		t.forbid(p)
		t.program.Restore(basis)
	}
}

// finish offers the patterns that are cut, once no copy is left, and reports whether they miss the target.
func (t *tree) finish(m *work.Meter) bool {
	found := slices.Clone(t.cut)
	for k, b := range found {
		if b.doubted() {
			kind := t.typeOf(b.pattern)
			set, _ := kind.appendLocal(nil, b.set)
			found[k].pattern = t.withAnswer(m, kind, b.pattern, kind.oracle.Ask(m, set, t.patience, nil, 0))
		}
		if found[k].doubted() {
			t.open.Store(true)
			t.doubted = true
			return false
		}
	}
	t.offerPlan(m, found, byBranching)
	return t.spent.Cmp(t.target()) > 0
}

// fractionalKind returns the dearest kind of which the solution takes a fractional number of bins,
// if there are several.
func (t *tree) fractionalKind(picks []pick) (kind int, bins float64, found bool) {
	if len(t.byCost) == 1 {
		return 0, 0, false
	}
	taken := make([]float64, len(t.high))
	for _, p := range picks {
		taken[p.kind] += p.level
	}
	for _, k := range slices.Backward(t.byCost) {
		if bins := taken[k]; math.Abs(bins-math.Round(bins)) > fractional && bins > float64(t.low[k]) && bins < float64(t.high[k]) {
			return k, bins, true
		}
	}
	return 0, 0, false
}

// splitKind refutes more bins of a kind than the solution takes, and fewer: the nearer first. The
// least number may include bins that stay empty, so that moving boxes never breaks it.
func (t *tree) splitKind(m *work.Meter, kind int, bins float64) bool {
	low, high, basis := t.low[kind], t.high[kind], t.program.Basis()
	ranges := [][2]int{{low, int(bins)}, {int(bins) + 1, high}}
	if bins-math.Floor(bins) > 0.5 {
		slices.Reverse(ranges)
	}
	proven := true
	for _, r := range ranges {
		t.low[kind], t.high[kind] = r[0], r[1]
		proven = t.refute(m) && proven
		t.program.Restore(basis)
	}
	t.low[kind], t.high[kind] = low, high
	return proven
}

// choose returns the pattern to branch on.
func (t *tree) choose(picks []pick) *pattern {
	best, score := picks[0], math.Inf(-1)
	for _, p := range picks {
		part := p.level - math.Floor(p.level+fractional)
		now := part
		if part < fractional {
			now -= 100
		}
		if now > score {
			best, score = p, now
		}
	}
	return t.columns[best.number].pattern
}
