// Package lp solves covering linear programs in floats: the fewest columns, taken fractionally,
// that meet a demand in every row. Its answers only guide. Callers round the prices to whole
// numbers and check them exactly before anything is pruned.
package lp

import (
	"math"

	"github.com/opp/opp/internal/core/work"
)

const tolerance = 1e-9

// Entry is a column's coefficient in one row.
type Entry struct {
	Row    int
	Amount float64
}

// Cover is a covering program with a feasible basis, kept by the revised simplex method.
type Cover struct {
	rows    int
	columns [][]Entry
	basis   []int     // by row: a column, or ^r for the surplus of row r
	inverse []float64 // of the basis, column by column
	levels  []float64 // of the basic variables
	prices  []float64
	ray     []float64
	cursor  int
}

// New starts from one column for each row, which covers singles[r] of that row alone.
func New(demand, singles []float64) *Cover {
	n := len(demand)
	c := &Cover{
		rows: n, basis: make([]int, n), inverse: make([]float64, n*n),
		levels: make([]float64, n), prices: make([]float64, n), ray: make([]float64, n),
	}
	for r, amount := range singles {
		c.basis[r] = c.Add([]Entry{{r, amount}})
		c.inverse[r*n+r], c.prices[r] = 1/amount, 1/amount
		// Uneven demands keep the method from stalling on ties.
		c.levels[r] = demand[r] * (1 - 1e-7*float64(1+r*7919%101)/101) / amount
	}
	return c
}

// Add adds a column of cost 1 and returns its number.
func (c *Cover) Add(column []Entry) int {
	c.columns = append(c.columns, column)
	return len(c.columns) - 1
}

// Prices returns the dual value of each row. The slice changes with the next Solve.
func (c *Cover) Prices() []float64 { return c.prices }

// value returns the number of columns that the current solution takes.
func (c *Cover) value() float64 {
	total := 0.0
	for r, column := range c.basis {
		if column >= 0 {
			total += c.levels[r]
		}
	}
	return total
}

// Levels calls visit with each column that the current solution takes, and how often.
func (c *Cover) Levels(visit func(column int, level float64)) {
	for r, column := range c.basis {
		if column >= 0 && c.levels[r] > 1e-6 {
			visit(column, c.levels[r])
		}
	}
}

// Solve pivots to an optimum. It reports false if the meter stops or the numbers go bad.
func (c *Cover) Solve(m *work.Meter) bool {
	for range 200 * (c.rows + 10) {
		entering, gain, scanned := c.entering()
		if !m.Spend(int64(scanned + c.rows*c.rows/2 + 100)) {
			return false
		}
		if gain <= tolerance {
			return !math.IsNaN(c.value())
		}
		if !c.pivot(entering, gain) {
			return false
		}
	}
	return false
}

// entering returns a variable that improves the solution, by how much, and the work of finding it.
func (c *Cover) entering() (variable int, gain float64, scanned int) {
	for r, price := range c.prices {
		if -price > gain {
			variable, gain = ^r, -price
		}
	}
	const window = 300 // columns looked at before settling for the best so far
	for k := 0; k < len(c.columns) && (k < window || gain <= tolerance); k++ {
		if c.cursor++; c.cursor >= len(c.columns) {
			c.cursor = 0
		}
		worth := -1.0
		for _, e := range c.columns[c.cursor] {
			worth += e.Amount * c.prices[e.Row]
		}
		if scanned += 4 + len(c.columns[c.cursor]); worth > gain {
			variable, gain = c.cursor, worth
		}
	}
	return variable, gain, scanned
}

func (c *Cover) pivot(entering int, gain float64) bool {
	n, column := c.rows, []Entry{{^entering, -1}}
	if entering >= 0 {
		column = c.columns[entering]
	}
	clear(c.ray)
	for _, e := range column {
		addScaled(c.ray, c.inverse[e.Row*n:], e.Amount)
	}
	leaving, step := -1, math.Inf(1)
	for r, slope := range c.ray {
		if slope > 1e-7 && max(c.levels[r], 0) < step*slope {
			leaving, step = r, max(c.levels[r], 0)/slope
		}
	}
	if leaving < 0 {
		return false
	}
	addScaled(c.levels, c.ray, -step)
	c.levels[leaving], c.basis[leaving] = step, entering
	for r := range n {
		part := c.inverse[r*n : (r+1)*n]
		if factor := part[leaving] / c.ray[leaving]; math.Abs(factor) > 1e-13 {
			addScaled(part, c.ray, -factor)
			part[leaving] = factor
			c.prices[r] -= gain * factor
		}
	}
	return true
}

func addScaled(dst, src []float64, factor float64) {
	src = src[:len(dst)]
	for k := range dst {
		dst[k] += factor * src[k]
	}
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
