package main

import (
	"bufio"
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/opp/opp/solver/format"
)

func convertCommand() command {
	return command{
		name: "convert", args: "FILE...", summary: "Turn any readable file into JSON Lines",
		about: `Write the instances of each FILE to standard output, one line of JSON each, with the input flags
applied. An instance that cannot be read is reported, and the others are still written.`,
		examples: `opp convert examples/parts.csv --container 2440x1220 --problem bins --kerf 3 > parts.json
opp convert Class_07.2bp --instance cl07_100_03`,
		setup: func(flags *pflag.FlagSet) action {
			var input pickFlags
			input.register(flags)
			return func(_ context.Context, e *env, args []string) error { return convert(e, &input, args) }
		},
	}
}

func convert(e *env, input *pickFlags, paths []string) error {
	if len(paths) == 0 {
		return usagef("convert takes at least one FILE, or - for standard input")
	}
	if err := input.check(); err != nil {
		return err
	}
	out := bufio.NewWriter(e.stdout)
	var bad faults
	for entry := range input.entries(e, paths...) {
		if entry.Err != nil {
			bad.add(e, entry.Err)
		} else if err := format.WriteInstance(out, entry.Instance); err != nil {
			break // Flush reports it
		}
	}
	return errors.Join(bad.err(), out.Flush())
}
