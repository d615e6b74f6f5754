package batch

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math/big"
	"slices"
	"strings"

	"github.com/opp/opp/solver"
)

// Stored files depend on everything here: a change makes later releases solve them all again,
// and moves instances between shards. Encode a new field only where it is set.

// hash returns the 64-bit FNV-1a of data, put through SplitMix64's finalizer: FNV's low bits
// follow the low bits of the bytes, which would split regular names unevenly among shards.
// A cryptographic hash would add the setup of Go's crypto packages to every start of opp.
func hash(data []byte) uint64 {
	sum := fnv.New64a()
	_, _ = sum.Write(data) // a hash cannot fail
	h := sum.Sum64()
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// digest identifies an instance by all but its name. A default that is spelled out changes nothing.
func digest(in solver.Instance) uint64 {
	e := make(encoding, 0, 64+32*len(in.Boxes))
	e.text(string(cmp.Or(in.Problem, solver.Fit)))
	e.numbers(in.Container...)
	e.numbers(in.Kerf, in.Margin, int64(in.Decimals))
	for _, box := range in.Boxes {
		e.text(box.ID)
		e.numbers(box.Size...)
		e.text(string(cmp.Or(box.Rotation, in.Rotation, solver.RotateNone)))
		counts := []int64{int64(box.Copies())}
		for side, allowed := range box.Vertical {
			if allowed {
				counts = append(counts, int64(side))
			}
		}
		e.numbers(counts...)
		e.number(box.Value)
	}
	e.constraints(in)
	return hash(e)
}

// constraints appends each workshop constraint that is set, after a tag that no box starts with.
func (e *encoding) constraints(in solver.Instance) {
	tag := func(field string, index int) {
		*e = binary.AppendVarint(*e, -1)
		e.text(field)
		e.numbers(int64(index))
	}
	if len(in.Containers) > 0 || in.MaxWeight != nil {
		for k, c := range in.Stock() {
			tag("container", k)
			e.text(c.ID)
			e.numbers(c.Size...)
			e.numbers(int64(*cmp.Or(c.Count, new(-1))))
			e.number(c.Cost)
			e.number(c.MaxWeight)
			e.text(c.Material)
		}
	}
	if in.Cuts == solver.CutsGuillotine {
		tag("guillotine", in.Stages)
	}
	if isPositive(in.Support) {
		tag("support", 0)
		e.number(in.Support)
	}
	for k, box := range in.Boxes {
		if isPositive(box.Weight) {
			tag("weight", k)
			e.number(box.Weight)
		}
		if box.Material != "" {
			tag("material", k)
			e.text(box.Material)
		}
		if box.Least > 0 {
			tag("least", k)
			e.numbers(int64(box.Least))
		}
		if box.Unstackable {
			tag("unstackable", k)
		}
	}
}

func isPositive(r *big.Rat) bool { return r != nil && r.Sign() > 0 }

// encoding puts each length before its contents, so that no two instances encode alike.
type encoding []byte

func (e *encoding) text(s string) {
	*e = append(binary.AppendVarint(*e, int64(len(s))), s...)
}

// number encodes nil as the empty text.
func (e *encoding) number(r *big.Rat) {
	if r == nil {
		e.text("")
		return
	}
	e.text(r.RatString())
}

func (e *encoding) numbers(values ...int64) {
	*e = binary.AppendVarint(*e, int64(len(values)))
	for _, v := range values {
		*e = binary.AppendVarint(*e, v)
	}
}

// Settings spells the options as flags, leaving out defaults. Workers counts only if it was
// asked for, so a run can go on with other --jobs or on another machine.
func Settings(o solver.Options) string {
	var flags []string
	add := func(set bool, flag string) {
		if set {
			flags = append(flags, flag)
		}
	}
	add(o.TimeLimit != 0, "--time-limit="+o.TimeLimit.String())
	add(o.WorkLimit != 0, fmt.Sprint("--work-limit=", o.WorkLimit))
	add(o.Workers != 0, fmt.Sprint("--workers=", o.Workers))
	add(o.Engine != "" && o.Engine != solver.EngineAuto, "--engine="+string(o.Engine))
	add(o.Seed != 0, fmt.Sprint("--seed=", o.Seed))
	add(len(o.Disable) > 0, "--disable="+strings.Join(slices.Compact(slices.Sorted(slices.Values(o.Disable))), ","))
	add(o.Explain, "--explain")
	return strings.Join(flags, " ")
}
