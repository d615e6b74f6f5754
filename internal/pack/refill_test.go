package pack

import (
	"testing"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/testkit/trial"
)

func TestRefillReachesTheAreaBoundWithManyBoxesToABin(t *testing.T) {
	for seed := range 5 {
		dice, in := trial.Dice(seed), model.Instance{Container: []int64{100, 100}}
		for area := int64(0); area < 28_000; {
			size := []int64{1 + dice.Int64N(35), 1 + dice.Int64N(35)}
			in.Boxes, area = append(in.Boxes, model.Box{Turns: [][]int64{size}, Count: 1}), area+size[0]*size[1]
		}
		bins := 0
		Refill(trial.Meter(work.Second), in, Shelves(in), 1, func(packing []model.Placement) bool {
			trial.CheckPacking(t, in, packing)
			bins = packing[len(packing)-1].Bin + 1
			return bins > 3
		})
		if bins != 3 {
			t.Errorf("seed %d: %d bins, and the area allows 3", seed, bins)
		}
	}
}
