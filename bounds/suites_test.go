package bounds_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/opp/opp/bounds"
)

func suite(tb testing.TB, name string) []bounds.Instance {
	tb.Helper()
	text, err := os.ReadFile("../../shared/suites/" + name + ".jsonl")
	if errors.Is(err, fs.ErrNotExist) {
		tb.Skip("the published instances are not in ../shared/suites")
	}
	var instances []bounds.Instance
	for line := range strings.Lines(string(text)) {
		var record struct {
			Container []int64
			Boxes     []struct {
				Size  []int64
				Count int
			}
		}
		err = errors.Join(err, json.Unmarshal([]byte(line), &record))
		in := bounds.Instance{Container: record.Container}
		for _, b := range record.Boxes {
			in.Boxes = append(in.Boxes, box(max(b.Count, 1), b.Size...))
		}
		instances = append(instances, in)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return instances
}

func TestSuiteSums(t *testing.T) {
	for name, want := range map[string]struct{ plain, paper int }{"bins-2d": {5980, 7117}, "bins-3d": {6935, 9453}} {
		var plain, paper, gain int
		for k, in := range suite(t, name) {
			newer, _ := paperBounds(t, in)
			plain, paper = plain+bounds.L0(in), paper+newer
			if k%5 == 0 {
				bins, _ := bounds.BinCount(in, 2_000_000)
				gain += bins - newer
			}
		}
		if plain != want.plain || paper != want.paper || gain <= 0 {
			t.Errorf("%s: L0 %d, paper's %d, BinCount %+d; want %v and a gain", name, plain, paper, gain, want)
		}
	}
}

type paperBound func(context.Context, bounds.Instance) (int, bounds.Scale, error)

func benchmarkPaper(b *testing.B, bound paperBound, instances ...bounds.Instance) {
	b.Helper()
	for b.Loop() {
		for _, in := range instances {
			if _, _, err := bound(b.Context(), in); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func BenchmarkPaperBounds(b *testing.B) {
	for k, bound := range []paperBound{bounds.L2d, bounds.L3d} {
		name := fmt.Sprintf("bins-%dd", 2+k)
		b.Run(name, func(b *testing.B) { benchmarkPaper(b, bound, suite(b, name)...) })
		for _, n := range []int{1000, 4000} {
			b.Run(fmt.Sprintf("axes=%d/boxes=%d", 2+k, n), func(b *testing.B) {
				benchmarkPaper(b, bound, draw(rand.New(rand.NewPCG(1, 1)), 2+k, n, 2e12, false))
			})
		}
	}
}

func BenchmarkBinCount(b *testing.B) {
	for _, axes := range []int{2, 3, 8} {
		for _, n := range []int{100, 1000, 100_000} {
			b.Run(fmt.Sprintf("axes=%d/boxes=%d", axes, n), func(b *testing.B) {
				in := draw(rand.New(rand.NewPCG(1, 1)), axes, n, 2e12, false)
				for b.Loop() {
					bounds.BinCount(in, ample)
				}
			})
		}
	}
}
