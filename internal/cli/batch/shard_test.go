package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestShardsPartitionEvenly(t *testing.T) {
	path, list := tempPath(t), items(600)
	for k := 1; k <= 3; k++ {
		if got := runInto(t.Context(), t, path, list, Config{Shard: Shard{k, 3}}); got.Skipped != 0 || got.Solved < 160 {
			t.Errorf("shard %d: %+v", k, got)
		}
	}
	if got := runInto(t.Context(), t, path, list, Config{}); got.Skipped != len(list) {
		t.Errorf("the whole: %+v", got)
	}
}

func TestTheSplitNeverChanges(t *testing.T) {
	// The FNV-1a of "abc" is e71fa2190541574b, which the finalizer turns into 0dd490490804b508.
	if shard := (Shard{K: 0x0dd490490804b508%1000 + 1, N: 1000}); !shard.holds("abc") {
		t.Errorf("abc is not in %v", shard)
	}
}

func TestParseShardRefuses(t *testing.T) {
	for _, text := range []string{"", "1", "0/4", "5/4", "1/0", "-1/2", "1/2/3", "a/b"} {
		if shard, err := ParseShard(text); err == nil {
			t.Errorf("%q gives %v", text, shard)
		}
	}
}

func TestSlurmShard(t *testing.T) {
	type submission struct {
		first, last, step, count, id int
		want                         string // empty if it is refused
	}
	for what, submissions := range map[string][]submission{
		"from 1":               {{1, 4, 1, 4, 1, "1/4"}, {1, 4, 1, 4, 4, "4/4"}},
		"from 0":               {{0, 3, 1, 4, 0, "1/4"}, {0, 0, 1, 1, 0, "1/4"}, {3, 3, 1, 1, 3, "4/4"}},
		"steps":                {{0, 30, 10, 4, 20, "3/4"}, {30, 30, 1, 1, 30, "4/4"}, {5, 5, 1, 1, 5, ""}},
		"parts":                {{1, 4, 1, 4, 3, "3/4"}, {1, 1, 1, 1, 1, "1/4"}, {1, 2, 1, 2, 2, "2/4"}, {1, 4, 3, 2, 4, "4/4"}},
		"another split":        {{1, 4, 1, 4, 3, "3/4"}, {1, 8, 1, 8, 3, ""}, {0, 3, 1, 4, 3, ""}},
		"parts with no record": {{1, 1, 1, 1, 1, ""}, {2, 2, 1, 1, 2, ""}, {5, 8, 1, 4, 5, ""}, {1, 5, 1, 3, 1, ""}},
	} {
		folder := t.TempDir()
		for _, s := range submissions {
			values := map[string]int{"MIN": s.first, "MAX": s.last, "STEP": s.step, "COUNT": s.count, "ID": s.id}
			getenv := func(name string) string { return strconv.Itoa(values[strings.TrimPrefix(name, "SLURM_ARRAY_TASK_")]) }
			shard, note, err := SlurmShard(getenv, filepath.Join(folder, fmt.Sprintf("t1-part-%02d.jsonl", s.id)))
			if shard.String() != s.want || (err != nil) != (s.want == "") || (note != "") != (err == nil && s.count != shard.N) {
				t.Errorf("%s, %+v: got %v, %q, %v", what, s, shard, note, err)
			}
		}
	}
	if _, _, err := SlurmShard(func(string) string { return "" }, ""); err == nil || !strings.Contains(err.Error(), "SLURM_ARRAY_TASK_ID") {
		t.Errorf("outside an array: %v", err)
	}
}

func TestSplitHasTheModeOfResults(t *testing.T) {
	results := tempPath(t)
	store, err := Open(results)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(store.Close(), writeSplit(results+SplitSuffix, array{1, 4, 1})); err != nil {
		t.Fatal(err)
	}
	want, first := os.Stat(results)
	got, second := os.Stat(results + SplitSuffix)
	if err := errors.Join(first, second); err != nil {
		t.Fatal(err)
	}
	if got.Mode() != want.Mode() {
		t.Errorf("the split has mode %v, and the results %v", got.Mode(), want.Mode())
	}
}
