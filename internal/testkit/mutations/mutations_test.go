package mutations

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// checkRow returns why scripts/mutate.sh would call a row stale, short of compiling the mutant.
func checkRow(project fs.FS, row string) error {
	fields := strings.Split(row, "\t")
	if len(fields) != 4 && len(fields) != 6 {
		return fmt.Errorf("%d fields, want 4 or 6", len(fields))
	}
	file, old, mutated := fields[1], fields[2], fields[3]
	code, err := fs.ReadFile(project, file)
	if err != nil {
		return err
	}
	if n := strings.Count(string(code), old); n != 1 {
		return fmt.Errorf("%s holds %q %d times, want once", file, old, n)
	}
	if old == mutated {
		return errors.New("it changes nothing")
	}
	mutant := strings.Replace(string(code), old, mutated, 1)
	if _, err = parser.ParseFile(token.NewFileSet(), file, mutant, parser.SkipObjectResolution); err != nil || len(fields) == 4 {
		return err
	}
	return findTest(project, fields[4], fields[5])
}

// findTest returns an error unless a test in the folder matches a pattern of go test -run.
func findTest(project fs.FS, folder, pattern string) error {
	top, _, _ := strings.Cut(pattern, "/")
	wanted, err := regexp.Compile(top)
	if err != nil {
		return err
	}
	files, _ := fs.Glob(project, folder+"/*_test.go")
	declaration := regexp.MustCompile(`(?m)^func (Test\w*)\(`)
	for _, file := range files {
		code, err := fs.ReadFile(project, file)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(declaration.FindAllSubmatch(code, -1), func(m [][]byte) bool { return wanted.Match(m[1]) }) {
			return nil
		}
	}
	return fmt.Errorf("no test in %s matches %q", folder, pattern)
}

func TestEveryRowApplies(t *testing.T) {
	project := os.DirFS("../../..")
	tables, _ := fs.Glob(project, "scripts/mutations/*.tsv")
	if len(tables) == 0 {
		t.Fatal("there is no table")
	}
	for _, table := range tables {
		text, err := fs.ReadFile(project, table)
		if err != nil {
			t.Fatal(err)
		}
		for k, row := range strings.Split(string(text), "\n") {
			if row == "" || row[0] == '#' {
				continue
			}
			if err := checkRow(project, row); err != nil {
				t.Errorf("%s:%d: %v", table, k+1, err)
			}
		}
	}
}

func TestStaleRowsAreNoticed(t *testing.T) {
	for row, stale := range map[string]bool{
		"sound\tdoc.go\tpackage mutations\tpackage other\t.\tTestStale":  false,
		"no test\tdoc.go\tpackage mutations\tpackage other\t.\tTestGone": true,
		"no file\tgone.go\tpackage mutations\tpackage other":             true,
		"no text\tdoc.go\tpackage gone\tpackage other":                   true,
		"text twice\tdoc.go\tmutations\tother":                           true,
		"no change\tdoc.go\tpackage mutations\tpackage mutations":        true,
		"no syntax\tdoc.go\tpackage mutations\tpackage":                  true,
		"a field short\tdoc.go\tpackage mutations":                       true,
	} {
		if err := checkRow(os.DirFS("."), row); (err != nil) != stale {
			t.Errorf("%q: %v", row, err)
		}
	}
}
