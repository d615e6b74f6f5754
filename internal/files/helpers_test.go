package files

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/opp/opp/internal/files/native"
	"github.com/opp/opp/solver"
)

// folder writes files, given as name and contents in turn, and returns the path of the first.
func folder(t testing.TB, namesAndContents ...string) string {
	t.Helper()
	dir := t.TempDir()
	for file := range slices.Chunk(namesAndContents, 2) {
		if err := os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, namesAndContents[0])
}

// readCase is a file, and the parts that [summary] must hold for it, in order.
type readCase struct {
	file, data string
	flags      Overrides
	want       []string
}

// summary prints each entry as JSON or as its error, after its warnings.
func summary(path, stdin string, o Overrides) string {
	var lines []string
	for e := range Read(path, strings.NewReader(stdin), o) {
		for _, warning := range e.Warnings {
			lines = append(lines, "warning: "+warning)
		}
		if e.Err != nil {
			lines = append(lines, "error: "+e.Err.Error())
		} else {
			lines = append(lines, string(instanceJSON(e.Instance)))
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), filepath.Dir(path)+string(filepath.Separator), "")
}

// expect also fails on an error or a warning that is not wanted.
func expect(t *testing.T, got string, want ...string) {
	t.Helper()
	rest := got
	for _, part := range want {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Errorf("want %s\nin   %s", part, got)
			return
		}
	}
	for _, kind := range []string{"error: ", "warning: "} {
		if strings.Count(got, kind) != strings.Count(strings.Join(want, "\n"), kind) {
			t.Errorf("want %q\ngot  %s", want, got)
		}
	}
}

func runCases(t *testing.T, cases map[string]readCase) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			path := "-"
			if c.file != "" {
				path = folder(t, c.file, c.data)
			}
			expect(t, summary(path, c.data, c.flags), c.want...)
		})
	}
}

func parts(want ...string) []string { return want }

// lineOf returns what write writes, without its line end.
func lineOf(write func(io.Writer) error) []byte {
	var line bytes.Buffer
	_ = write(&line) // a buffer cannot fail
	return bytes.TrimSuffix(line.Bytes(), []byte("\n"))
}

func instanceJSON(in solver.Instance) []byte {
	return lineOf(func(w io.Writer) error { return native.WriteInstance(w, in) })
}

func resultJSON(in solver.Instance, r solver.Result) []byte {
	return lineOf(func(w io.Writer) error { return native.WriteResult(w, in, r) })
}

func boundsJSON(in solver.Instance, set solver.BoundSet) []byte {
	return lineOf(func(w io.Writer) error { return native.WriteBounds(w, in, set) })
}
