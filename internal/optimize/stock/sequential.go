package stock

// Sequential loading with value correction (Mukhacheva and Zalgaller 1993): each container in turn
// gets the best load of what is left, and boxes that end up outside count for more the next time.

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
	"github.com/opp/opp/internal/fit"
)

const (
	passesInRound = 4    // before the budget grows
	mostPasses    = 400  // small instances need no greater budget, and end here
	worthBits     = 30   // of the greatest worth that a container's knapsack sees
	correction    = 0.04 // the most that one pass changes a worth by, as a share of it
	urgency       = 1 << 10
)

// filler is the state of one pass.
type filler struct {
	*loader
	worth     []float64 // by box, at most 1
	materials []int
	budget    int64
	left      []int // by box
	packing   []model.Placement
	bins      int
	settled   bool // every container's knapsack was closed
}

func (l *loader) fillInRounds(m *work.Meter) {
	f := filler{loader: l, materials: l.stock.Materials(), budget: firstBudget}
	greatest := slices.MaxFunc(l.values, (*big.Int).Cmp)
	for _, value := range l.values {
		worth, _ := new(big.Rat).SetFrac(value, new(big.Int).Add(greatest, big.NewInt(1))).Float64()
		f.worth = append(f.worth, worth)
	}
	plain, dice := slices.Clone(f.worth), rand.New(rand.NewPCG(l.seed, 0))
	volumes := make([]float64, len(l.stock.Kinds))
	for k, kind := range l.stock.Kinds {
		volumes[k] = model.Share(kind.Container, l.stock.Kinds[0].Container)
	}
	order := model.Descending(volumes)
	for pass := 1; pass <= mostPasses && f.budget < lastBudget && !m.Stopped(); pass++ {
		if slices.Reverse(order); pass > 2 {
			dice.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		}
		f.pass(m, order)
		l.offer(f.packing, fit.ByPacker)
		for k, left := range f.left {
			if f.worth[k] += (plain[k] - f.worth[k]) * correction; left > 0 {
				f.worth[k] *= 1 + correction*dice.Float64()
			}
		}
		if pass%passesInRound == 0 && !f.settled {
			f.budget *= 4
		}
	}
}

func (f *filler) pass(m *work.Meter, order []int) {
	f.left, f.packing, f.bins, f.settled = f.left[:0], nil, 0, true
	for _, b := range f.stock.Boxes {
		f.left = append(f.left, b.Count)
	}
	for _, kind := range order {
		for stocked := f.stock.Kinds[kind].Count; stocked > 0; {
			load := f.bestLoad(m, kind)
			if len(load) == 0 {
				break
			}
			repeats := stocked
			for box, count := range model.Counts(load, len(f.left)) {
				if count > 0 {
					repeats = min(repeats, f.left[box]/count)
				}
			}
			repeats = (repeats + 1) / 2 // the last ones may do better with other boxes
			for range repeats {
				for _, p := range load {
					p.Bin, p.Kind = f.bins, kind
					f.packing = append(f.packing, p)
					f.left[p.Box]--
				}
				f.bins++
			}
			stocked -= repeats
			m.Spend(int64(20 * repeats * len(load)))
		}
	}
}

// bestLoad fills one container with the material that is worth most there. Copies that must still
// be taken count as boxes of their own, worth far more, and the more the larger they are.
func (f *filler) bestLoad(m *work.Meter, kind int) (load []model.Placement) {
	best := new(big.Int)
	for _, material := range f.materials {
		if !m.Spend(int64(50 * len(f.left))) {
			break
		}
		one := f.stock.In(kind, material)
		in := one.Instance
		in.Boxes = nil
		var sources []int
		var values []*big.Int
		for k, b := range one.Boxes {
			box := one.Source(k)
			owed := max(b.Least-(b.Count-f.left[box]), 0)
			enter := func(count int, worth float64) {
				if b.Count, b.Least = count, 0; count > 0 {
					in.Boxes, sources = append(in.Boxes, b), append(sources, k)
					values = append(values, big.NewInt(int64(math.Ldexp(worth, worthBits))))
				}
			}
			enter(owed, f.worth[box]+urgency*(1+urgency*model.Share(b.Turns[0], in.Container)))
			enter(f.left[box]-owed, f.worth[box])
		}
		if len(in.Boxes) == 0 {
			continue
		}
		end := f.single(m, in, values, f.budget)
		if f.settled = f.settled && end.Closed(); end.Objective == nil || end.Objective.Cmp(best) <= 0 {
			continue
		}
		best, load = end.Objective, slices.Clone(end.Packing)
		for k := range load {
			load[k].Box = sources[load[k].Box]
		}
		one.Lift(load)
	}
	return load
}
