package presolve

import (
	"reflect"
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/search/few"
	"github.com/opp/opp/internal/testkit/trial"
)

func TestKeepsTheAnswer(t *testing.T) {
	trial.Compare(t, 12000, trial.OnAxes(1, 3), func(in model.Instance) model.Answer {
		m, before := trial.Meter(0), model.Clone(in)
		r := Reduce(m, in)
		if !reflect.DeepEqual(in, before) {
			t.Fatalf("presolve changed %v", before)
		}
		if r.Infeasible {
			return model.Refuted(Name)
		}
		answer := few.Solve(m, r.Instance, work.Unlimited/2)
		if answer.Verdict == model.Feasible {
			answer.Packing = r.Lift(answer.Packing)
		}
		return answer
	})
}

func TestReductions(t *testing.T) {
	pinwheel := [][]int64{{3, 2}, {2, 3}, {3, 2}, {2, 3}}
	for name, c := range map[string]struct {
		in        model.Instance
		container []int64
		copies    int
	}{
		"a common divisor": {trial.Instance([]int64{59, 50}, []int64{30, 20}, []int64{20, 30}, []int64{30, 20}, []int64{20, 30}), []int64{5, 5}, 4},
		"a slab":           {trial.Instance([]int64{5, 9}, append(pinwheel, []int64{5, 4})...), []int64{5, 5}, 4},
		"a box with room":  {trial.Instance([]int64{5, 5}, append(pinwheel, []int64{1, 1})...), []int64{5, 5}, 4},
	} {
		r := Reduce(trial.Meter(0), c.in)
		if !reflect.DeepEqual(r.Container, c.container) || model.Copies(r.Instance) != c.copies {
			t.Errorf("%s: got %v", name, r.Instance)
		}
	}
}
