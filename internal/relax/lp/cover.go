package lp

import "slices"

// Cover is a program whose columns all cost 1.
type Cover struct{ *Program }

// New starts from one column for each row, which covers singles[r] of that row alone.
func New(demand, singles []float64) *Cover {
	c := &Cover{NewProgram(demand)}
	basis := make(Basis, len(demand))
	for r, amount := range singles {
		basis[r] = int32(len(demand) + c.Add([]Entry{{r, amount}}))
	}
	c.Restore(basis)
	return c
}

// Add adds a column and returns its number. Entries in one row are summed.
func (c *Cover) Add(column []Entry) int {
	merged := make([]Entry, 0, len(column))
	for _, e := range slices.SortedStableFunc(slices.Values(column), func(a, b Entry) int { return a.Row - b.Row }) {
		if last := len(merged) - 1; last >= 0 && merged[last].Row == e.Row {
			merged[last].Amount += e.Amount
		} else {
			merged = append(merged, e)
		}
	}
	return c.Program.Add(1, merged)
}

// PriceUnit is what a price of 1 becomes in [Whole].
const PriceUnit = 1 << 30

// Whole rounds a price down to a whole number from 0 to 4*PriceUnit, whatever the float holds.
func Whole(price float64) int64 {
	if price > 0 { // false for NaN
		return int64(min(price, 4) * PriceUnit)
	}
	return 0
}
