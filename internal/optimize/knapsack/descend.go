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

// descend lowers the bound band by band. A band is done when every set that is worth more than
// its floor is refuted or packed; a set that the oracle leaves open keeps the bound where it is.
func (o *optimizer) descend(m *work.Meter, oracle *fit.Oracle) bool {
	values, unit := o.coarseValues()
	inUnits := func(x *big.Int) int64 { return new(big.Int).Quo(x, unit).Int64() }
	post := func(floor int64) {
		bound := new(big.Int).Mul(big.NewInt(floor), unit)
		if best := o.board.Now().Objective; best.Cmp(bound) > 0 {
			bound = best
		}
		o.board.Prove(bound, bySearch)
	}
	search := choose.New(m, oracle, len(values))
	post(search.SetValues(m, values))
	budget, drop := firstBudget, int64(0)
	for now := o.board.Now(); !now.Closed() && m.Spend(work.Microsecond); now = o.board.Now() {
		best, bound := inUnits(now.Objective), inUnits(now.Bound)
		if drop = max(drop, (bound-best)/32, 1); 2*drop >= bound-best {
			drop = bound - best
		}
		search.Floor = max(bound-drop, best)
		open, before := 0, m.Spent()
		complete := search.Run(m, budget, func(_ fit.Set, _ int64, answer model.Answer) bool {
			if answer.Verdict == model.Feasible {
				o.offer(answer.Packing, answer.By)
			} else {
				open++
			}
			search.Floor = max(search.Floor, inUnits(o.board.Now().Objective))
			return open < mostOpen
		})
		if !complete || open > 0 {
			budget, drop = min(3*budget, work.Unlimited/3), drop/4
			continue
		}
		if post(search.Floor); 4*(m.Spent()-before) < 3*m.Spent() || m.Spent() < 10*work.Millisecond {
			drop = 3 * drop
		}
	}
	return true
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
	const valueBits = 43 // leaves room for 2^17 copies
	unit.Lsh(unit, uint(max(longest-unit.BitLen()-valueBits, 0)))
	for _, value := range o.values {
		whole, part := new(big.Int).QuoRem(value, unit, new(big.Int))
		values = append(values, whole.Int64()+int64(part.Sign()))
	}
	return values, unit
}
