package proof

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/opp/opp/solver"
)

// smallLimits lets a test reach each limit at once.
var smallLimits = limits{work: 1 << 22, workPerByte: 1, memory: 1 << 20, depth: 1 << 8}

func compressed(t testing.TB, text string) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAnyCutOrFlippedBitIsNoticed(t *testing.T) {
	e := countingExamples()[0]
	file := compressed(t, e.proof)
	if c, err := Check(t.Context(), e.in, iotest.OneByteReader(bytes.NewReader(file))); err != nil || c.Bound.RatString() != e.shows {
		t.Fatalf("shows %v, with error %v", c, err)
	}
	for n := range file {
		if _, err := Check(t.Context(), e.in, bytes.NewReader(file[:n])); err == nil || n > 1 && !errors.Is(err, errCutShort) {
			t.Errorf("cut to %d of %d bytes: %v", n, len(file), err)
		}
	}
	const header = 10 // its time and flags are not part of the text
	for n := header; n < len(file); n++ {
		flipped := bytes.Clone(file)
		flipped[n] ^= 1
		if _, err := Check(t.Context(), e.in, bytes.NewReader(flipped)); err == nil {
			t.Errorf("a flipped bit in byte %d went unnoticed", n)
		}
	}
}

func TestAFailingFileIsNamedAsTheCause(t *testing.T) {
	cause := errors.New("the disk is gone")
	file := io.MultiReader(strings.NewReader("opp-proof 1\n\n"), iotest.ErrReader(cause))
	if _, err := Check(t.Context(), solver.Instance{}, file); !errors.Is(err, cause) || !strings.HasPrefix(err.Error(), "line 3: ") {
		t.Errorf("got %v", err)
	}
}

func TestStatedLimits(t *testing.T) {
	squares := fit([]int64{5, 5}, sized(2, 3, 3))
	crowd := fit([]int64{12, 12, 12}, sized(1, 7, 7, 7), sized(11, 5, 5, 5))
	for _, c := range []struct {
		name, proof, want string
		in                solver.Instance
	}{
		{"endless blanks", "opp-proof 1" + strings.Repeat(" ", 1<<21) + "nothing", "limit on work", squares},
		{"a long search", alone(2, "2 0 1 1 11 search"), "limit on work", crowd},
		{"many lemmas", "opp-proof 1 boxes 1 1 0" + strings.Repeat(" lemma 0 1 0 2 peel 0 large", 1<<12) + " nothing", "what the checker keeps", squares},
		{"a deep tree", alone(1, "1 0 2 sweep 0"+strings.Repeat(" relax 1", 1<<8)+" columns"), "depth of a tree", squares},
	} {
		l := smallLimits
		if c.name == "many lemmas" {
			l.memory, l.work = 1<<18, statedLimits.work
		}
		if _, err := checkWithin(t.Context(), c.in, bytes.NewReader(compressed(t, c.proof)), l); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

// The deepest tree that the limits let in must fit the stack, and one more level must be an error.
func TestTheRealDepthLimit(t *testing.T) {
	squares := fit([]int64{5, 5}, sized(2, 3, 3))
	for extra, wantErr := range []bool{false, true} {
		proof := alone(1, "1 0 2 sweep 0"+strings.Repeat(" relax 1", statedLimits.depth-1+extra)+" columns")
		if _, err := shown(squares, proof); (err != nil) != wantErr {
			t.Errorf("%d past the limit: %v", extra, err)
		}
	}
}

func TestCancellingEndsTheCheck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, solver.Instance{}, strings.NewReader("opp-proof 1 nothing")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Whatever the bytes, the checker must return; and each example has a roomy twin whose boxes all fit one
// container, which no proof may call infeasible or in need of two bins.
func FuzzCheck(f *testing.F) {
	all := examples()
	for n, e := range all {
		f.Add(uint8(n), []byte(e.proof))
		for _, fault := range e.faults {
			f.Add(uint8(n), []byte(strings.Replace(e.proof, fault.old, fault.new, 1)))
		}
	}
	f.Add(uint8(0), compressed(f, all[0].proof))
	f.Fuzz(func(t *testing.T, n uint8, file []byte) {
		e := all[int(n)%len(all)]
		_, _ = checkWithin(t.Context(), e.in, bytes.NewReader(file), smallLimits)
		roomy := e.changed(func(in *solver.Instance) {
			in.MaxWeight = nil
			for k := range in.Boxes {
				in.Boxes[k].Material = ""
			}
			for i := range in.Container {
				in.Container[i] = 2*in.Container[i] + 1
			}
			for k := range in.Containers {
				in.Containers[k].Size = []int64{12}
			}
		})
		shown, _ := checkWithin(t.Context(), roomy, bytes.NewReader(file), smallLimits)
		if shown.Infeasible || roomy.Problem == solver.Bins && shown.Bound != nil && shown.Bound.Num().Cmp(shown.Bound.Denom()) > 0 {
			t.Errorf("%s, with room for all: shows %v", e.name, shown)
		}
	})
}
