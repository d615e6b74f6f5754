package bins

import (
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
	"github.com/opp/opp/internal/optimize/choose"
	"github.com/opp/opp/internal/relax/lp"
)

const (
	byColumns     = "columns"
	maxRows       = 400
	columnsAtOnce = 10
)

// generator bounds the count by the set-covering program, whose columns are the sets that fit
// one container. A set that the oracle leaves open counts as fitting, which only weakens the bound.
type generator struct {
	*optimizer
	budget  int64     // for each question to the oracle
	columns []pattern // all that were found
}

// pattern is the contents of one container. It has no packing if the oracle left it open.
type pattern struct {
	set     fit.Set
	packing []model.Placement
}

func (p pattern) doubted() bool { return p.packing == nil }

// generateColumns solves the program for more and more of the largest boxes: any subset gives a
// bound, and without the small boxes the columns are far easier to price. If open sets may have
// held the bound down, it starts again and asks the oracle harder.
func (o *optimizer) generateColumns(m *work.Meter) {
	if !m.On(work.Columns) {
		return
	}
	g := generator{optimizer: o, budget: 300 * work.Microsecond}
	all := min(len(o.in.Boxes), maxRows)
	for allowance := 2 * work.Second; !m.Stopped(); allowance *= 2 {
		finished := true
		for rows := 0; rows < all && finished; {
			rows = min(rows+max(all/12, 2), all)
			m.Within(allowance, func(m *work.Meter) { finished = g.solve(m, rows) })
		}
		if finished && !slices.ContainsFunc(g.columns, pattern.doubted) || allowance > work.Unlimited/64 {
			return
		}
		g.budget *= 8
		g.columns = slices.DeleteFunc(g.columns, pattern.doubted)
	}
}

// solve raises the bound as far as the program for the first rows boxes allows.
// It reports false if the meter stops first.
func (g *generator) solve(m *work.Meter, rows int) bool {
	demand := make([]float64, rows)
	for k := range demand {
		demand[k] = float64(g.in.Boxes[k].Count)
	}
	program := lp.New(demand, slices.Repeat([]float64{1}, rows))
	packed := g.packedPatterns()
	for _, p := range slices.Concat(packed, g.columns) {
		program.Add(column(p.set, rows))
	}
	var search *choose.Search
	prices := make([]int64, rows)
	for program.Solve(m) {
		bound, _ := g.open()
		var total int64
		for k, price := range program.Prices() {
			prices[k] = lp.Whole(price)
			total += prices[k] * int64(g.in.Boxes[k].Count)
		}
		// If no container can hold more than this floor, then so many containers cannot hold
		// the total. The prices are whole numbers by now, so the argument is exact.
		floor := (total - 1) / int64(bound)
		if floor < lp.PriceUnit+lp.PriceUnit>>20 {
			if rows == len(g.in.Boxes) {
				g.round(m, program, slices.Concat(make([]pattern, rows), packed, g.columns))
			}
			break
		}
		if search == nil {
			search = choose.New(m, g.oracle, rows)
		}
		search.SetValues(m, prices)
		if m.Record(work.Columns, g.price(m, search, floor, program, rows)) {
			g.prove(bound+1, byColumns)
		}
	}
	return !m.Stopped()
}

// price adds some columns that are worth more than the floor, and reports whether there is none.
func (g *generator) price(m *work.Meter, search *choose.Search, floor int64, program *lp.Cover, rows int) bool {
	found := 0
	search.Floor = floor
	complete := search.Run(m, g.budget, func(set fit.Set, value int64, answer model.Answer) bool {
		g.columns = append(g.columns, pattern{slices.Clone(set), answer.Packing})
		program.Add(column(set, rows))
		search.Floor = value
		found++
		return found < columnsAtOnce
	})
	return complete && found == 0
}

func column(set fit.Set, rows int) []lp.Entry {
	entries := make([]lp.Entry, 0, len(set))
	for _, p := range set {
		if int(p.Box) < rows {
			entries = append(entries, lp.Entry{Row: int(p.Box), Amount: float64(p.Count)})
		}
	}
	return entries
}
