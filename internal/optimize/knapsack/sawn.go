package knapsack

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/search/saw"
)

// searchCuts runs the exact search over guillotine layouts, which both finds loads and bounds them.
func (o *optimizer) searchCuts(m *work.Meter) {
	c := o.coarsen()
	bound := func(level int64) { c.prove(level, saw.Name) }
	better := func(packing []model.Placement, _ int64) { o.offer(packing, saw.Name) }
	if saw.Knapsack(m, o.in, c.worth, saw.Goal{Floor: c.incumbent, Better: better, Bound: bound}) && c.exact {
		bound(c.incumbent())
	}
}
