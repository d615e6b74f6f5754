package bounds

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// wide is an unsigned number of 128 bits.
type wide struct{ hi, lo uint64 }

// times returns the low 128 bits of w*x, and the bits above them.
func (w wide) times(x uint64) (product wide, above uint64) {
	carry, lo := bits.Mul64(w.lo, x)
	above, hi := bits.Mul64(w.hi, x)
	hi, carry = bits.Add64(hi, carry, 0)
	return wide{hi, lo}, above + carry
}

func (w wide) less(v wide) bool { return w.hi < v.hi || w.hi == v.hi && w.lo < v.lo }

// tally is a sum of wide numbers, with 64 more bits for their counts.
type tally struct {
	above uint64
	wide
}

func (t *tally) add(w wide, count int) {
	product, above := w.times(uint64(count))
	var carry uint64
	t.lo, carry = bits.Add64(t.lo, product.lo, 0)
	t.hi, carry = bits.Add64(t.hi, product.hi, carry)
	t.above += above + carry
}

func (t tally) big() *big.Int {
	var bytes [24]byte
	binary.BigEndian.PutUint64(bytes[:], t.above)
	binary.BigEndian.PutUint64(bytes[8:], t.hi)
	binary.BigEndian.PutUint64(bytes[16:], t.lo)
	return new(big.Int).SetBytes(bytes[:])
}

// ceilQuo returns a/b rounded up, for a >= 0 and b > 0.
func ceilQuo(a, b *big.Int) int64 {
	quotient, rest := new(big.Int).QuoRem(a, b, new(big.Int))
	return quotient.Int64() + int64(rest.Sign())
}
