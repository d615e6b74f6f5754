package decimal

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		s := fmt.Sprintf("%d.%0*de%d", random.IntN(2001)-1000, random.IntN(6), random.IntN(1000), random.IntN(25)-12)
		want, _ := new(big.Rat).SetString(s)
		n, err := Parse(s)
		if err != nil || n.Rat().Cmp(want) != 0 || n.String() != string(AppendRat(nil, want)) {
			t.Fatalf("%s: got %v, %v", s, n, err)
		}
	}
}

func TestLongValues(t *testing.T) {
	const long = "-123456789012345678901234567890.000000000000000000001"
	if r, err := ParseRat(long); err != nil || string(AppendRat(nil, r)) != long {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, s := range []string{"", "-", ".", "1e", "e1", "1..2", "0x10", "1_0", "Inf", "1 ", "1e19", "9223372036854775808", "1e-99999999999"} {
		if n, err := Parse(s); err == nil {
			t.Errorf("%q: got %v", s, n)
		}
	}
}
