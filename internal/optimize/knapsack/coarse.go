package knapsack

import "math/big"

// coarse is the values in a unit in which their sum fits a word, rounded up: a set that is worth
// at most a floor in those is so exactly. In this unit, -1 stands for no load at all.
type coarse struct {
	*optimizer
	worth []int64
	unit  *big.Int
	exact bool // nothing was rounded
}

func (o *optimizer) coarsen() coarse {
	c := coarse{optimizer: o, unit: new(big.Int), exact: true}
	longest := 0
	for _, value := range o.values {
		c.unit.GCD(nil, nil, c.unit, value)
		longest = max(longest, value.BitLen())
	}
	if c.unit.Sign() == 0 { // no box has any value
		c.unit.SetInt64(1)
	}
	const valueBits = 43 // leaves room for 2^17 copies
	c.unit.Lsh(c.unit, uint(max(longest-c.unit.BitLen()-valueBits, 0)))
	for _, value := range o.values {
		whole, part := new(big.Int).QuoRem(value, c.unit, new(big.Int))
		c.worth, c.exact = append(c.worth, whole.Int64()+int64(part.Sign())), c.exact && part.Sign() == 0
	}
	return c
}

func (c coarse) inUnits(x *big.Int) int64 { return new(big.Int).Quo(x, c.unit).Int64() }

// incumbent returns the value of the best load, rounded down.
func (c coarse) incumbent() int64 {
	if best := c.board.Now().Objective; best != nil {
		return c.inUnits(best)
	}
	return -1
}

// prove posts that no load is worth more than both a level and the incumbent.
func (c coarse) prove(level int64, by string) {
	bound := new(big.Int).Mul(big.NewInt(level), c.unit)
	if best := c.board.Now().Objective; best != nil && best.Cmp(bound) > 0 {
		bound = best
	}
	if bound.Sign() < 0 {
		c.board.Refute(by)
	} else {
		c.board.Prove(bound, by)
	}
}
