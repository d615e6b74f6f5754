package difftest

import (
	"fmt"
	"slices"

	"github.com/opp/opp/solver"
)

// checkStats checks that the counters tell of work that was done.
func checkStats(in solver.Instance, o Options, result solver.Result) error {
	stats := result.Stats
	for _, rule := range solver.Rules() {
		switch counted, ran := stats.Rules[rule]; {
		case ran && slices.Contains(o.Disable, rule):
			return fmt.Errorf("the rule %s is off, and counts %+v", rule, counted)
		case ran && counted.Calls == 0:
			return fmt.Errorf("the rule %s never ran, and counts %+v", rule, counted)
		}
	}
	if in.Problem != solver.Fit && (result.Objective != nil && stats.FoundBy == "" || result.Bound != nil && stats.ProvedBy == "") {
		return fmt.Errorf("the packing was found by %q, and the bound proved by %q", stats.FoundBy, stats.ProvedBy)
	}
	// Under this engine, all nodes of a plain fit are the class search's.
	onlyClasses := o.Engine == solver.EngineClasses && in.Problem == solver.Fit && !constrained(in)
	if tests := stats.Rules["volume"].Calls; onlyClasses && !slices.Contains(o.Disable, "volume") && tests != stats.Nodes {
		return fmt.Errorf("%d nodes had %d volume tests", stats.Nodes, tests)
	}
	return nil
}
