package draft

import (
	"fmt"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// Demand returns the count of a box that a file gives as a demand and a most number of copies,
// 0 where absent, or else the cause of its refusal. A knapsack cannot force a box in, but a
// demand with no room above it is just the number of copies there are.
func Demand(problem solver.Problem, demand, most int) (count int, cause string) {
	switch {
	case most > 0 && demand > most:
		return 0, fmt.Sprintf("the demand of %d is above the most copies, %d", demand, most)
	case problem == solver.Knapsack && 0 < demand && demand < most:
		return 0, fmt.Sprintf("the demand of %d is a least number of copies, which a knapsack does not model", demand)
	case demand > 0:
		return demand, ""
	case most > 0:
		return most, ""
	}
	return 0, "the number of copies must be positive, not 0"
}

// Infer sets the problem of a file that does not state one: the given one, or else the guess,
// with a warning that says what it rests on.
func (d *Instance) Infer(given, guess solver.Problem, because string) {
	if d.Problem = given; given == "" {
		d.Problem = guess
		d.Warn("the file names no problem and is read as %s, since %s; --problem overrides that", guess, because)
	}
}

// StockFault returns why a number of containers in stock cannot be honoured, or "".
// A stock of -1 is unlimited.
func (d *Instance) StockFault(problem solver.Problem, stock decimal.Number) string {
	copies := int64(0)
	for _, b := range d.Boxes {
		copies += int64(max(b.Count, 1))
	}
	switch {
	case problem != solver.Bins && stock != decimal.Number{Digits: 1}:
		return fmt.Sprintf("problem %s has one container, so a stock of %v is not modelled; give --container to solve for one", problem, stock)
	case problem == solver.Bins && stock != decimal.Number{Digits: -1} && (stock.Places > 0 || stock.Digits < copies):
		return fmt.Sprintf("a stock of only %v containers is not modelled; give --container to solve without that limit", stock)
	}
	return ""
}
