package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/opp/opp/"

// A package imports only from its own layer and those below.
const (
	standalone = iota // imports nothing of the project
	mathematics
	engine
	api
	tools
	command
)

// layerOf takes a folder from the module's root. Subfolders are in their parent's layer.
func layerOf(folder string) int {
	parts := strings.Split(folder, "/")
	name := parts[0]
	if name == "internal" {
		name = parts[1]
	}
	switch name {
	case "dff", "graph", "overlap", "brute":
		return standalone
	case "bounds", "interval":
		return mathematics
	case "solver":
		return api
	case "format", "verify", "render", "picture", "batch", "report", "benchmarks", "difftest":
		return tools
	}
	if parts[0] == "internal" {
		return engine
	}
	return command
}

// fault returns why the code in a folder may not have an import, if it may not.
func fault(folder, imported string) string {
	from := layerOf(folder)
	target, ours := strings.CutPrefix(imported, module)
	if !ours {
		host, _, _ := strings.Cut(imported, "/")
		if from <= api && strings.Contains(host, ".") && !strings.HasPrefix(imported, "golang.org/x/sync/") {
			return "importing solver must pull in no module but x/sync"
		}
		return ""
	}
	switch to := layerOf(target); {
	case from == standalone || to > from:
		return "imports must point down (a new package above solver needs a place in layerOf)"
	case slices.Contains([]string{"internal/testkit/brute", "internal/testkit/difftest", "internal/testkit/trial"}, target) &&
		!strings.HasPrefix(folder, "internal/testkit/difftest") && folder != "internal/testkit/trial":
		return "the product must not use the references that it is tested against"
	case folder == "internal/verify" && to < api && target != "internal/core/overlap":
		return "the checker must share no search code, function or bound with the solver"
	case strings.HasPrefix(folder, "internal/testkit/difftest") && to < api && target != "internal/testkit/brute":
		return "the tester must see only the solver's public API"
	}
	return ""
}

func TestImportsPointOneWay(t *testing.T) {
	const root = "../../.."
	seen := 0
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder := strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), root+"/")
		for _, spec := range file.Imports {
			seen++
			if why := fault(folder, strings.Trim(spec.Path.Value, `"`)); why != "" {
				t.Errorf("%s imports %s: %s", path, spec.Path.Value, why)
			}
		}
		return nil
	})
	if err != nil || seen == 0 {
		t.Fatalf("read %d imports: %v", seen, err)
	}
}

func TestWrongImportsAreFaults(t *testing.T) {
	for folder, imported := range map[string]string{
		"dff":                       module + "graph",
		"bounds":                    module + "internal/core/model",
		"internal/search/classes":   module + "solver",
		"internal/pack":             module + "internal/testkit/brute",
		"internal/verify":           module + "dff",
		"internal/testkit/difftest": module + "internal/core/model",
		"solver":                    "github.com/spf13/pflag",
	} {
		if fault(folder, imported) == "" {
			t.Errorf("%s may import %s", folder, imported)
		}
	}
}
