package batch

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/fnv"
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
		value := ""
		if box.Value != nil {
			value = box.Value.RatString()
		}
		e.text(value)
	}
	return hash(e)
}

// encoding puts each length before its contents, so that no two instances encode alike.
type encoding []byte

func (e *encoding) text(s string) {
	*e = append(binary.AppendVarint(*e, int64(len(s))), s...)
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
