package solver

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"time"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/prove"
)

// ProofState says what became of the proof that [Options.Proof] asked for. The zero value means that
// none was asked for. Solve does not check a proof; package verify does.
type ProofState string

// The states of a proof.
const (
	// ProofWritten means that the proof is whole, and covers the result's status and bound.
	ProofWritten ProofState = "written"
	// ProofPartial means that the proof is whole, but shows less than the result claims, or nothing.
	// Proofs leave out guillotine cuts, support and stacking, and the rest may depend on those.
	ProofPartial ProofState = "partial"
	// ProofUnfinished means that a limit was reached first. What has been written is no proof: discard it.
	ProofUnfinished ProofState = "unfinished"
)

// searchShare is the part of a limit that an optimizer gets when a proof has to follow. A stopped run has a
// bound to prove too, so it must stop early. A stopped Fit claims nothing, and may use all the time.
const searchShare = 0.6

// proverSwitches are the rules that the second pass can do without.
var proverSwitches = work.SetOf(work.Presolve, work.Scales, work.Bars, work.Subsets, work.Few, work.Sweep, work.Columns, work.Classes)

// limits is what is left of a run's time and work.
type limits struct {
	ctx  context.Context
	work int64 // zero for no limit
}

// take hands out a part of the limits. Time that goes unused remains; work does not.
func (l *limits) take(part float64) (own limits, cancel context.CancelFunc) {
	own, cancel = *l, func() {}
	if l.work > 0 {
		own.work = max(int64(float64(l.work)*part), 1)
		l.work = max(l.work-own.work, 1)
	}
	if deadline, timed := l.ctx.Deadline(); timed {
		own.ctx, cancel = context.WithTimeout(l.ctx, time.Duration(float64(time.Until(deadline))*part))
	}
	return own, cancel
}

// solveWithProof solves as ever, and then proves the result in a second pass.
func solveWithProof(ctx context.Context, in Instance, opt Options, off work.RuleSet) (Result, error) {
	start := time.Now()
	ctx, cancel := withTimeToFinish(ctx, start, opt.TimeLimit, in.takeable())
	defer cancel()
	pass := proofPass{limits: limits{ctx, opt.WorkLimit}, in: in, out: opt.Proof, opt: opt, off: off & proverSwitches}
	pass.opt.Proof = nil
	part := searchShare
	if cmp.Or(in.Problem, Fit) == Fit && opt.WorkLimit == 0 {
		part = 1
	}
	result, err := pass.solve(in, part)
	if err != nil {
		return result, err
	}
	if result.Proof, err = pass.prove(result); err != nil {
		result.Proof, err = ProofUnfinished, fmt.Errorf("writing the proof: %w", err)
	}
	result.Elapsed = time.Since(start)
	return result, err
}

// proofPass is one call of Solve with a proof.
type proofPass struct {
	limits
	in  Instance
	out io.Writer
	opt Options
	off work.RuleSet
}

// solve runs a search on a part of the limits.
func (p *proofPass) solve(in Instance, part float64) (Result, error) {
	own, cancel := p.take(part)
	defer cancel()
	opt := p.opt
	opt.WorkLimit = own.work
	return Solve(own.ctx, in, opt)
}

func (p *proofPass) prove(result Result) (ProofState, error) {
	if result.Status != Infeasible && (result.Bound == nil || p.in.Problem != Knapsack && result.Bound.Sign() == 0) {
		return ProofWritten, prove.Nothing(p.out)
	}
	c := p.in.constraints()
	placing := c.Guillotine || c.Support != nil || p.in.hasUnstackable()
	attempt := &proofAttempt{proofPass: p, packing: result.Placements}
	part := 1.0
	if placing {
		part = 0.4
	}
	if proved, err := attempt.run(result, part); proved || err != nil {
		return ProofWritten, err
	}
	if !placing {
		return ProofUnfinished, nil
	}
	// The claim does not follow from the free problem, or not soon. Prove what does.
	p.opt.Progress, p.opt.Explain = nil, false
	free, err := p.solve(p.in.free(), searchShare)
	switch {
	case err != nil:
		return ProofUnfinished, err
	case free.Status == Infeasible || result.Bound != nil && free.Bound != nil && p.in.implies(free.Bound, result.Bound):
		return attempt.finish(result, ProofWritten)
	case free.Bound == nil || p.in.Problem != Knapsack && free.Bound.Sign() == 0:
		return attempt.abandon()
	}
	return attempt.finish(free, ProofPartial)
}

// implies reports whether one bound is at least as tight as another.
func (in Instance) implies(bound, other *big.Rat) bool {
	if in.Problem == Knapsack {
		return bound.Cmp(other) <= 0
	}
	return bound.Cmp(other) >= 0
}

// proofAttempt tries claims one after another. The statements of one that fails stay true, and stay written.
type proofAttempt struct {
	*proofPass
	packing []Placement
	net     *proofNet
	prover  *prove.Prover
}

// run tries to prove a result's claim within a part of the limits.
func (a *proofAttempt) run(result Result, part float64) (proved bool, err error) {
	// A strip's net depends on the claim. Its proof is one lemma, so a failure has written nothing.
	if a.prover == nil || a.in.Problem == Strip && !a.prover.Started() {
		if a.net = newProofNet(a.in, result, a.packing); a.net == nil {
			return false, nil
		}
		a.prover = prove.New(a.out, a.net.Problem, prove.Options{Workers: a.opt.workers(), Seed: a.opt.Seed})
	} else if a.in.Problem == Strip {
		return false, nil
	}
	own, cancel := a.take(part)
	defer cancel()
	m := work.NewAccount(own.ctx, own.work, a.off).Meter()
	defer m.Close()
	verdict, err := a.prover.Prove(m, a.net.claim(result))
	return verdict == model.Infeasible && err == nil, err
}

// finish makes the last try.
func (a *proofAttempt) finish(result Result, state ProofState) (ProofState, error) {
	if proved, err := a.run(result, 1); !proved {
		return ProofUnfinished, err
	}
	return state, nil
}

// abandon ends a proof that shows nothing.
func (a *proofAttempt) abandon() (ProofState, error) {
	if a.prover == nil {
		return ProofPartial, prove.Nothing(a.out)
	}
	if whole, err := a.prover.Abandon(); !whole {
		return ProofUnfinished, err
	}
	return ProofPartial, nil
}
