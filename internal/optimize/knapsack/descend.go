package knapsack

import (
	"math/big"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/optimize/choose"
)

const (
	bySearch    = "knapsack"
	firstBudget = 300 * work.Microsecond
	mostOpen    = 8 // sets left undecided before a band is started again with a greater budget
)

// descent lowers the upper bound band by band. A band is done when every set that is worth more
// than its floor is refuted or packed. Its values are in a coarse unit, and -1 stands for no load.
type descent struct {
	*optimizer
	search *choose.Search
	unit   *big.Int
	budget int64 // for each question
	// level is the floor of the last band that is done.
	level int64
	// doubt is the most that a set is worth which no method can decide.
	doubt int64
}

// descend returns true once it has been through all sets that are worth more than the incumbent.
func (o *optimizer) descend(m *work.Meter, oracle *fit.Oracle) bool {
	values, unit := o.coarseValues()
	d := descent{optimizer: o, unit: unit, budget: firstBudget, doubt: -1}
	d.search = choose.New(m, oracle, len(values))
	d.search.Force(o.forced)
	d.lower(d.search.SetValues(m, values))
	for drop := int64(0); !o.board.Closed() && m.Spend(work.Microsecond); {
		best, level := d.incumbent(), min(d.level, d.inUnits(o.board.Now().Bound))
		if drop = max(drop, (level-best)/32, 1); 2*drop >= level-best {
			drop = max(level-best, 0)
		}
		before := m.Spent()
		if !d.band(m, max(level-drop, best)) {
			d.budget, drop = min(3*d.budget, work.Unlimited/3), drop/4
			continue
		}
		if d.lower(d.search.Floor); d.level <= d.incumbent() {
			break
		}
		if 4*(m.Spent()-before) < 3*m.Spent() || m.Spent() < 10*work.Millisecond {
			drop *= 3
		}
	}
	return true
}

func (d *descent) inUnits(x *big.Int) int64 { return new(big.Int).Quo(x, d.unit).Int64() }

func (d *descent) incumbent() int64 {
	if best := d.board.Now().Objective; best != nil {
		return d.inUnits(best)
	}
	return -1
}

// band reports whether it decides all sets above a floor, or all that can be decided.
func (d *descent) band(m *work.Meter, floor int64) bool {
	d.search.Floor = floor
	open := 0
	complete := d.search.Run(m, d.budget, func(_ fit.Set, value int64, answer model.Answer) bool {
		switch {
		case answer.Verdict == model.Feasible:
			d.offer(answer.Packing, answer.By)
		case answer.Impossible():
		case m.Spent() < d.budget: // it was not for lack of budget, so more would not help
			d.doubt = max(d.doubt, value)
		default:
			open++
		}
		d.search.Floor = max(d.search.Floor, d.incumbent())
		return open < mostOpen
	})
	return complete && open == 0
}

// lower posts the bound that holds once all sets above a level are done.
func (d *descent) lower(level int64) {
	d.level = level
	bound := big.NewInt(max(level, d.doubt))
	bound.Mul(bound, d.unit)
	if best := d.board.Now().Objective; best != nil && best.Cmp(bound) > 0 {
		bound = best
	}
	if bound.Sign() < 0 {
		d.board.Refute(bySearch)
	} else {
		d.board.Prove(bound, bySearch)
	}
}

// coarseValues returns the values in a unit in which their sum fits a word, rounded up:
// a set that is worth at most a floor in those is so exactly.
func (o *optimizer) coarseValues() (values []int64, unit *big.Int) {
	unit = new(big.Int)
	longest := 0
	for _, value := range o.values {
		unit.GCD(nil, nil, unit, value)
		longest = max(longest, value.BitLen())
	}
	if unit.Sign() == 0 { // no box has any value
		unit.SetInt64(1)
	}
	const valueBits = 43 // leaves room for 2^17 copies
	unit.Lsh(unit, uint(max(longest-unit.BitLen()-valueBits, 0)))
	for _, value := range o.values {
		whole, part := new(big.Int).QuoRem(value, unit, new(big.Int))
		values = append(values, whole.Int64()+int64(part.Sign()))
	}
	return values, unit
}
