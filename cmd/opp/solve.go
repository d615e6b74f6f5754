package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/solver"
)

func solveCommand() command {
	return command{
		name: "solve", args: "FILE", summary: "Solve one instance",
		about: `Solve one instance. FILE is JSON, a box list (CSV, TSV or xlsx) or a benchmark file, and - is
standard input. The run goes on until it has a proof; a limit or Ctrl-C ends it with the best
result so far. Input flags such as --container override what the file says.`,
		examples: `opp solve examples/shelf.json
opp solve examples/parts.csv --container 2440x1220 --problem bins --kerf 3 --output cuts.csv
opp solve examples/van.json --time-limit 10s --picture load.html
opp solve examples/nine-cubes.json --explain
opp solve - --json < examples/roll.json`,
		setup: func(flags *pflag.FlagSet) action {
			var s solveFlags
			s.input.register(flags)
			s.output.register(flags)
			s.solver.register(flags)
			return s.run
		},
	}
}

type solveFlags struct {
	input  pickFlags
	output outputFlags
	solver solverFlags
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
	entry, err := f.input.one(e, args[0])
	if err != nil {
		return err
	}
	if err := outputs.admit(entry.Instance); err != nil {
		return err
	}

	ctx, stop := interruptibleSoon(ctx)
	defer stop()
	result, err := solveLive(ctx, e, entry.Instance, options)
	if err != nil {
		return fmt.Errorf("%s: %w", displayPath(args[0]), err)
	}
	err = outputs.deliver(e, view.Solution{Instance: entry.Instance, Result: result, Axes: entry.Axes, Unit: entry.Unit, Fractions: entry.Fractions})
	if ctx.Err() != nil {
		return errors.Join(err, errInterrupted)
	}
	return err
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
