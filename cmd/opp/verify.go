package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"github.com/opp/opp/internal/cli/batch"
	"github.com/opp/opp/internal/files"
	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver/format"
	"github.com/opp/opp/solver/verify"
)

func verifyCommand() command {
	return command{
		name: "verify", args: "INSTANCE... RESULT", summary: "Check a result with code that shares nothing with the search",
		about: `Check a JSON result against its instance, with code that shares nothing with the search, and say
what was checked and what was not. RESULT may hold many results, as from 'opp batch'; they are
matched to the instances by name. Give the same input flags as when solving.`,
		examples: `opp solve examples/nine-cubes.json --json | opp verify examples/nine-cubes.json -
opp verify examples/parts.csv cuts.json --container 2440x1220 --problem bins --kerf 3
opp verify Class_*.2bp results.jsonl`,
		setup: func(flags *pflag.FlagSet) action {
			var input pickFlags
			input.register(flags)
			return func(_ context.Context, e *env, args []string) error { return verifyFiles(e, &input, args) }
		},
	}
}

func verifyFiles(e *env, input *pickFlags, args []string) error {
	if len(args) < 2 {
		return usagef("verify takes an INSTANCE file and a RESULT file")
	}
	paths, resultPath := args[:len(args)-1], args[len(args)-1]
	if resultPath == "-" && slices.Contains(paths, "-") {
		return usagef("only one of INSTANCE and RESULT can be standard input")
	}
	if err := input.check(); err != nil {
		return err
	}
	a := audit{instances: map[string][]format.Entry{}, seen: map[string]bool{}}
	for entry := range input.entries(e, paths...) {
		if entry.Err != nil && entry.Line == 0 {
			return entry.Err
		}
		a.instances[entry.Name] = append(a.instances[entry.Name], entry)
	}
	records := slices.Collect(files.ReadResults(resultPath, e.stdin))
	if len(records) == 1 && len(a.instances) == 1 {
		return a.single(e, records[0])
	}
	for _, record := range records {
		if record.Err != nil || input.instance == "" || record.Name == input.instance {
			a.tally(e, record, displayPath(resultPath))
		}
	}
	if a.valid == 0 && a.bad.count == 0 {
		return fmt.Errorf("%s holds no result for these instances", displayPath(resultPath))
	}
	return errors.Join(a.bad.err(), a.summarize(e.stdout))
}

// audit checks results against the instances of the same name.
type audit struct {
	instances map[string][]format.Entry
	seen      map[string]bool
	valid     int
	partly    int // those of valid with a claim that was not checked
	bad       faults
}

// check accepts a result that is valid for some instance of this name.
func (a *audit) check(record files.Record, name string) (found verify.Report, err error) {
	if record.Err != nil {
		return found, record.Err
	}
	a.seen[name] = true
	err = fmt.Errorf("no instance is named %q", name)
	for _, entry := range a.instances[name] {
		if err = entry.Err; err != nil {
			continue
		}
		if found, err = verify.CheckRecord(entry.Instance, record); err == nil {
			break
		}
		err = fmt.Errorf("%s: invalid: %w", name, err)
	}
	return found, err
}

// single checks one result against the one instance, whatever their names: that of an
// instance without one depends on the file that it was read from.
func (a *audit) single(e *env, record files.Record) error {
	name := slices.Collect(maps.Keys(a.instances))[0]
	if record.Err == nil && record.Name != "" && record.Name != name {
		e.notef("warning: the result is named %q, and the instance %q", record.Name, name)
	}
	found, err := a.check(record, name)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(e.stdout)
	fmt.Fprintf(out, "%s: valid (%s)\n", escape.Printable(name), record.Status)
	for _, line := range found.Checked {
		fmt.Fprintln(out, "  checked:", escape.Printable(line))
	}
	for _, line := range found.Unchecked {
		fmt.Fprintln(out, "  not checked:", escape.Printable(line))
	}
	return out.Flush()
}

func (a *audit) tally(e *env, record files.Record, file string) {
	if record.Status == batch.StatusError { // it claims nothing
		return
	}
	found, err := a.check(record, record.Name)
	switch {
	case record.Err != nil:
		a.bad.add(e, err)
	case err != nil:
		a.bad.add(e, fmt.Errorf("%s, line %d: %w", file, record.Line, err))
	default:
		a.valid++
		if len(found.Unchecked) > 0 {
			a.partly++
		}
	}
}

func (a *audit) summarize(w io.Writer) error {
	text := fmt.Sprintf("%d of %s valid\n", a.valid, view.Count(a.valid+a.bad.count, "result"))
	if a.valid > a.partly {
		text += fmt.Sprintf("  checked in full: %d\n", a.valid-a.partly)
	}
	if a.partly > 0 {
		text += fmt.Sprintf("  checked but for a bound, a finished search or an explanation, which carry no proof: %d\n", a.partly)
	}
	missing := 0
	for name := range a.instances {
		if !a.seen[name] {
			missing++
		}
	}
	if missing > 0 {
		text += fmt.Sprintf("  instances without a result: %d\n", missing)
	}
	_, err := io.WriteString(w, text)
	return err
}
