package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/solver"
)

func solveCommand() command {
	return command{
		name: "solve", args: "FILE", summary: "Solve one instance",
		about: `Solve one instance. FILE is JSON, a box list (CSV, TSV or xlsx) or a benchmark file, and - is
standard input. The run goes on until the answer is settled; a limit or Ctrl-C ends it with the
best result so far. Input flags such as --container override what the file says.

With --proof, a second pass writes a proof of the result for 'opp verify' to check. The limits
cover both passes. If the proof is not finished by then, the result stands and no file is written.`,
		examples: `opp solve examples/shelf.json
opp solve examples/parts.csv --container 2440x1220 --problem bins --kerf 3 --output cuts.csv
opp solve examples/van.json --time-limit 10s --picture load.html
opp solve examples/nine-cubes.json --explain
opp solve examples/nine-cubes.json --output result.json --proof proof.gz
opp solve - --json < examples/roll.json`,
		setup: func(flags *pflag.FlagSet) action {
			var s solveFlags
			s.input.register(flags)
			s.output.register(flags)
			flags.StringVar(&s.proof, "proof", "", "write a proof of the result to `FILE`, for 'opp verify --proof'")
			s.solver.register(flags)
			return s.run
		},
	}
}

type solveFlags struct {
	input  pickFlags
	output outputFlags
	solver solverFlags
	proof  string
}

func (f *solveFlags) run(ctx context.Context, e *env, args []string) error {
	if len(args) != 1 {
		return usagef("solve takes one FILE, or - for standard input, but got %d; 'opp batch' solves many", len(args))
	}
	options, err := f.solver.options()
	if err != nil {
		return err
	}
	if err := f.input.check(); err != nil {
		return err
	}
	outputs, err := f.output.plan(e, f.input.sources(args[0]))
	if err != nil {
		return err
	}
	if err := f.checkProofFile(e, args[0], outputs); err != nil {
		return err
	}
	entry, err := f.input.one(e, args[0])
	if err != nil {
		return err
	}
	if err := outputs.admit(entry.Instance); err != nil {
		return err
	}

	ctx, stop := interruptibleSoon(ctx)
	defer stop()
	result, err := f.solve(ctx, e, entry.Instance, options)
	if result.Status == "" {
		return fmt.Errorf("%s: %w", displayPath(args[0]), err)
	}
	if err == nil {
		noteProof(e, f.proof, result.Proof)
	}
	err = errors.Join(err, outputs.deliver(e, view.Solution{Instance: entry.Instance, Result: result, Axes: entry.Axes, Unit: entry.Unit, Fractions: entry.Fractions}))
	if ctx.Err() != nil {
		return errors.Join(err, errInterrupted)
	}
	return err
}

// checkProofFile refuses a --proof that cannot be written, or would overwrite an input or another output.
func (f *solveFlags) checkProofFile(e *env, input string, o outputs) error {
	switch f.proof {
	case "":
		return nil
	case "-":
		return usagef("--proof: a proof is compressed, and needs a file of its own")
	}
	return checkFiles(e, f.input.sources(input), append(slices.Clone(o.files), outputFile{flag: "--proof", path: f.proof}))
}

// solve returns a result with no status if it fails. With one, the error is that of the proof's file.
func (f *solveFlags) solve(ctx context.Context, e *env, in solver.Instance, options solver.Options) (solver.Result, error) {
	live := func(ctx context.Context, in solver.Instance, options solver.Options) (solver.Result, error) {
		return solveLive(ctx, e, in, options)
	}
	if f.proof == "" {
		return live(ctx, in, options)
	}
	return solveInto(ctx, f.proof, live, in, options)
}

// solveLive solves within what is left of the time limit, with a line of progress on a terminal.
func solveLive(ctx context.Context, e *env, in solver.Instance, options solver.Options) (solver.Result, error) {
	limit := options.TimeLimit
	if limit > 0 {
		options.TimeLimit = max(limit-time.Since(e.start), time.Nanosecond)
	}
	if width := terminalWidth(e.stderr); width > 0 {
		line := statusLine{out: e.stderr, width: width}
		defer line.clear()
		options.Progress = func(p solver.Progress) {
			if p.Elapsed = time.Since(e.start); line.due(p.Elapsed) {
				line.show(view.Progress(in.Problem, p, limit))
			}
		}
	}
	return solver.Solve(ctx, in, options)
}
