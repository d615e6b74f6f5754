package difftest

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/opp/opp/solver"
)

// Variant names a second run, whose answer follows from the first.
type Variant string

const (
	reorder      Variant = "reorder"       // shuffle the boxes and list each copy alone
	swapAxes     Variant = "swap-axes"     // swap two axes that play the same part
	multiply     Variant = "multiply"      // multiply all lengths
	moreRotation Variant = "more-rotation" // the optimum may only improve
	otherEngine  Variant = "other-engine"  // another engine, with all rules on
	repeat       Variant = "repeat"        // one worker must give the very same result
	boundsOnly   Variant = "bounds"        // solver.Bounds in place of a second run
)

func checkVariant(c Case, first run, solve Solver) error {
	if c.Variant == "" {
		return nil
	}
	if c.Variant == boundsOnly {
		return checkBounds(c.Instance, first.claim)
	}
	v, expected := vary(c, first.claim)
	second, err := runOnce(v, solve)
	if err != nil {
		return fmt.Errorf("variant %s: %w", c.Variant, err)
	}
	if expected.and(second.claim).empty() {
		return fmt.Errorf("variant %s (%s) claims %v, against %v", c.Variant, second.result.Stats.Engine, second.claim, expected)
	}
	if c.Variant == repeat && c.Options.Workers == 1 && !c.Options.cancels() && !first.slow && !second.slow {
		first.result.Elapsed, second.result.Elapsed = 0, 0
		if !reflect.DeepEqual(first.result, second.result) {
			return fmt.Errorf("one worker gave %+v and then %+v", first.result, second.result)
		}
	}
	return nil
}

// vary returns the case's second run, and what is known of that from the first.
func vary(c Case, known span) (Case, span) {
	c = c.clone()
	c.Planted = nil
	in, r := &c.Instance, rand.New(rand.NewPCG(c.Options.Seed, 0))
	switch c.Variant {
	case reorder:
		in.Boxes = singleCopies(in.Boxes)
		r.Shuffle(len(in.Boxes), func(a, b int) { in.Boxes[a], in.Boxes[b] = in.Boxes[b], in.Boxes[a] })
	case swapAxes:
		swapTwoAxes(in, r)
	case multiply:
		factor := min(pick(r, int64(2), 3, 1000, solver.MaxSide), solver.MaxSide/longest(*in))
		for k, b := range in.Boxes {
			in.Boxes[k].Value = valueOf(*in, b)
		}
		for k := range in.Containers {
			in.Containers[k].Cost = stockOf(*in)[k].Cost
		}
		c.mapLengths(func(length int64) int64 { return length * factor })
		for _, end := range []*cost{&known.low, &known.high} {
			if in.Problem == solver.Strip && end.infinite == 0 {
				end.value = new(big.Rat).Mul(end.value, big.NewRat(factor, 1))
			}
		}
	case moreRotation:
		for k := range in.Boxes {
			if in.Axes() <= 4 && (k == 0 || chance(r, 50)) {
				in.Boxes[k].Rotation, in.Boxes[k].Vertical = solver.RotateAny, nil
			}
		}
		known.low = anySpan().low
	case otherEngine:
		others := slices.DeleteFunc(engines(in.Axes()), func(e solver.Engine) bool { return e == c.Options.Engine })
		c.Options.Engine, c.Options.Disable = pick(r, others...), nil
	}
	return c, known
}

func singleCopies(boxes []solver.Box) (copies []solver.Box) {
	for _, b := range boxes {
		for k := range b.Copies() {
			one := b
			one.Count, one.Least = 1, min(max(b.Least-k, 0), 1)
			copies = append(copies, one)
		}
	}
	return copies
}

// swapTwoAxes leaves the last axis alone where it is open or vertical.
func swapTwoAxes(in *solver.Instance, r *rand.Rand) {
	free := len(containerSizes(*in)[0])
	for _, b := range in.Boxes {
		if in.Support != nil || b.Unstackable || len(b.Vertical) > 0 || turnable(*in, b) == in.Axes()-1 {
			free = in.Axes() - 1
		}
	}
	if free < 2 {
		return
	}
	order := r.Perm(free)
	i, j := order[0], order[1]
	for _, size := range containerSizes(*in) {
		size[i], size[j] = size[j], size[i]
	}
	for _, b := range in.Boxes {
		b.Size[i], b.Size[j] = b.Size[j], b.Size[i]
		if len(b.Vertical) > 0 {
			b.Vertical[i], b.Vertical[j] = b.Vertical[j], b.Vertical[i]
		}
	}
}
