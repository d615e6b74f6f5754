package dff_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/opp/opp/dff"
)

// basic returns every function of the plain families on a side.
func basic(side int64) []dff.Func {
	funcs := []dff.Func{dff.Identity(side)}
	for k := 1; k <= 12; k++ {
		funcs = append(funcs, dff.Step(side, k))
	}
	for t := int64(0); t <= side/2+1; t++ {
		funcs = append(funcs, dff.Threshold(side, t), dff.Phi(side, t), dff.CCM(side, t))
	}
	return funcs
}

// checkFeasible finds the heaviest of all rows by dynamic programming.
func checkFeasible(t *testing.T, side int64, f dff.Func) {
	t.Helper()
	heaviest := make([]int64, side+1)
	for x := int64(1); x <= side; x++ {
		if f.Apply(x) < f.Apply(x-1) {
			t.Fatalf("%v on %d falls at %d", f, side, x)
		}
		for room := x; room <= side; room++ {
			heaviest[room] = max(heaviest[room], heaviest[room-x]+f.Apply(x))
		}
	}
	if f.Apply(0) != 0 || f.Apply(side) != f.Capacity() || heaviest[side] > f.Capacity() {
		t.Fatalf("%v on %d: f(0) = %d, f(side) = %d, heaviest row %d, capacity %d",
			f, side, f.Apply(0), f.Apply(side), heaviest[side], f.Capacity())
	}
}

func TestEveryFunctionIsDualFeasible(t *testing.T) {
	for side := int64(1); side <= 80; side++ {
		for _, f := range basic(side) {
			checkFeasible(t, side, f)
		}
	}
}

func TestCombinationsAreDualFeasible(t *testing.T) {
	for side := int64(1); side <= 14; side++ {
		for _, g := range basic(side) {
			for _, f := range basic(g.Capacity()) {
				composed, err := dff.Compose(f, g)
				if err != nil {
					t.Fatal(err)
				}
				checkFeasible(t, side, composed)
			}
			for _, f := range basic(side) {
				mixed, err := dff.Convex(4, f, 6, g)
				if err != nil {
					t.Fatal(err)
				}
				checkFeasible(t, side, mixed)
				x := side / 3
				want := new(big.Rat).Mul(share(f, x), big.NewRat(2, 5))
				want.Add(want, new(big.Rat).Mul(share(g, x), big.NewRat(3, 5)))
				if share(mixed, x).Cmp(want) != 0 {
					t.Fatalf("%v(%d/%d) = %v, want %v", mixed, x, side, share(mixed, x), want)
				}
			}
		}
	}
}

func TestCombinationsRefuseMismatches(t *testing.T) {
	const huge = 1 << 60
	fails := func(_ dff.Func, err error) bool { return err != nil }
	for name, failed := range map[string]bool{
		"compose":  fails(dff.Compose(dff.Step(10, 2), dff.Step(10, 2))),
		"sides":    fails(dff.Convex(1, dff.Identity(3), 1, dff.Identity(4))),
		"weight":   fails(dff.Convex(0, dff.Identity(3), 1, dff.Identity(3))),
		"zero":     fails(dff.Convex(1, dff.Func{}, 1, dff.Func{})),
		"weights":  fails(dff.Convex(1<<63-1, dff.Identity(3), 2, dff.Identity(3))),
		"overflow": fails(dff.Convex(1, dff.Identity(huge+1), 1, dff.Step(huge+1, 100))),
	} {
		if !failed {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestCountingIsFeasibleOnItsSizes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		side := 1 + rng.Int64N(30)
		sizes := randomSizes(rng, rng.IntN(9), side)
		f := dff.Counting(side, rng.Int64N(side+1), sizes)
		for subset := range 1 << len(sizes) {
			var width, image int64
			for k, x := range sizes {
				if subset>>k&1 == 1 {
					width, image = width+x, image+f.Apply(x)
				}
			}
			if width <= side && image > f.Capacity() {
				t.Fatalf("%v on %d, sizes %v: subset %b maps to %d of %d", f, side, sizes, subset, image, f.Capacity())
			}
		}
	}
}

func randomSizes(rng *rand.Rand, n int, side int64) []int64 {
	sizes := make([]int64, n)
	for k := range sizes {
		sizes[k] = 1 + rng.Int64N(side)
	}
	return sizes
}

func share(f dff.Func, x int64) *big.Rat { return big.NewRat(f.Apply(x), f.Capacity()) }

// byName evaluates a name in rationals, straight from the definitions.
func byName(name string, x *big.Rat) *big.Rat {
	if outer, inner, ok := strings.Cut(name, "."); ok {
		return byName(outer, byName(inner, x))
	}
	if name == "id" {
		return x
	}
	family, parameter, _ := strings.Cut(strings.TrimSuffix(name, ")"), "(")
	e, _ := new(big.Rat).SetString(parameter)
	one, half := big.NewRat(1, 1), big.NewRat(1, 2)
	floor := func(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Quo(r.Num(), r.Denom())) }
	quo := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
	rest, n := new(big.Rat).Sub(one, x), floor(quo(one, e))
	switch {
	case family == "u":
		if scaled := new(big.Rat).Mul(x, new(big.Rat).Add(e, one)); !scaled.IsInt() {
			return quo(floor(scaled), e)
		}
		return x
	case x.Cmp(e) < 0:
		return new(big.Rat)
	case family == "U" && rest.Cmp(e) < 0:
		return one
	case family == "U", family == "ccm" && x.Cmp(half) == 0:
		return x
	case x.Cmp(half) > 0:
		return one.Sub(one, quo(floor(quo(rest, e)), n))
	case family == "phi":
		return quo(one, n)
	}
	return quo(floor(quo(x, e)), n)
}

func TestFunctionsMatchTheirNames(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, side := range []int64{1, 2, 7, 12, 101, 2e12, 2e12 - 1, 2e17 + 1, 1 << 61} {
		sizes := append(randomSizes(rng, 10, side), 0, 1, side/3, side/2, side-side/2, side-side/3, side-1, side)
		funcs := append(dff.Candidates(side, sizes, 100), dff.Step(side, 1<<30))
		for _, x := range sizes {
			funcs = append(funcs, dff.Phi(side, x), dff.CCM(side, x), dff.Threshold(side, x))
		}
		for _, f := range funcs {
			for _, x := range sizes {
				if want := byName(f.String(), big.NewRat(x, side)); share(f, x).Cmp(want) != 0 {
					t.Fatalf("%v(%d/%d) = %v, want %v", f, x, side, share(f, x), want)
				}
			}
		}
	}
}

func TestPhiAtOneHalfOfAnOddSide(t *testing.T) {
	f := dff.Phi(7, 4)
	if f.String() != "phi(1/2)" || f.Apply(3) != 0 || f.Apply(4) != f.Capacity() {
		t.Errorf("%v maps 3 and 4 of 7 to %v and %v", f, share(f, 3), share(f, 4))
	}
	if got := dff.Phi(7, 0).String(); got != "phi(1/7)" {
		t.Errorf("a threshold of 0 gives %s", got)
	}
}

func TestCCMDominatesPhi(t *testing.T) {
	for side := int64(1); side <= 30; side++ {
		for e := range side {
			for x := range side + 1 {
				if share(dff.CCM(side, e), x).Cmp(share(dff.Phi(side, e), x)) < 0 {
					t.Fatalf("%v is above ccm at %d/%d", dff.Phi(side, e), x, side)
				}
			}
		}
	}
}

func signature(f dff.Func, sizes []int64) string {
	var shares []*big.Rat
	for _, x := range sizes {
		shares = append(shares, share(f, x))
	}
	return fmt.Sprint(shares)
}

func TestCandidates(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		side, limit := 1+rng.Int64N(60), []int{0, 1, 2, 3, 8, 20, 1 << 30}[rng.IntN(7)]
		sizes := randomSizes(rng, rng.IntN(12), side)
		before := slices.Clone(sizes)
		funcs := dff.Candidates(side, sizes, limit)
		if funcs[0].String() != "id" || len(funcs) > max(limit, 1) || !slices.Equal(sizes, before) {
			t.Fatalf("side %d, sizes %v, limit %d: %v", side, before, limit, funcs)
		}
		seen := map[string]bool{}
		for _, f := range funcs {
			checkFeasible(t, side, f)
			if seen[signature(f, sizes)] {
				t.Fatalf("side %d, sizes %v: %v is a repeat in %v", side, sizes, f, funcs)
			}
			seen[signature(f, sizes)] = true
		}
		if limit < 1<<30 {
			continue
		}
		seen[signature(dff.Identity(side), make([]int64, len(sizes)))] = true
		for _, e := range dff.Thresholds(side, sizes) {
			if !seen[signature(dff.Threshold(side, e), sizes)] || !seen[signature(dff.CCM(side, e), sizes)] {
				t.Fatalf("side %d, sizes %v: threshold %d is missing from %v", side, sizes, e, funcs)
			}
		}
	}
}

func BenchmarkCandidates(b *testing.B) {
	sizes := randomSizes(rand.New(rand.NewPCG(4, 4)), 20, 1000)
	for _, limit := range []int{16, 64} {
		b.Run(fmt.Sprint("limit=", limit), func(b *testing.B) {
			for b.Loop() {
				dff.Candidates(1000, sizes, limit)
			}
		})
	}
}
