package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

// Solution is a result with all that is needed to show it.
type Solution struct {
	Instance solver.Instance
	Result   solver.Result
	// Axes holds the names that the input gave its axes, if it gave any.
	Axes []string
	// Unit is the input's unit of length, if it named one. Fractions is true if it had lengths such as 23 1/2.
	Unit      string
	Fractions bool
}

// Bin is the contents of one container.
type Bin struct {
	// Placements is ordered bottom first, so that the boxes can be loaded in this order.
	Placements []solver.Placement
	// Fill is the share of the container's volume that the boxes take.
	Fill float64
}

// Packed reports whether the result holds a packing, though it may be an empty one.
func (s Solution) Packed() bool {
	return s.Result.Status == solver.Optimal || s.Result.Status == solver.Feasible
}

// Container returns one side for each axis. A strip ends where its packing does.
func (s Solution) Container() []int64 {
	in := s.Instance
	if in.Problem != solver.Strip {
		return in.Container
	}
	open, length := len(in.Container), int64(0)
	for _, p := range s.Result.Placements {
		length = max(length, p.Position[open]+p.Size[open]+in.Margin)
	}
	return append(slices.Clone(in.Container), length)
}

// Bins returns the containers that hold a box, in order.
func (s Solution) Bins() []Bin {
	sorted := slices.Clone(s.Result.Placements)
	slices.SortStableFunc(sorted, func(p, q solver.Placement) int {
		last := len(p.Position) - 1
		return cmp.Or(cmp.Compare(p.Bin, q.Bin), cmp.Compare(p.Position[last], q.Position[last]), slices.Compare(p.Position, q.Position))
	})
	var bins []Bin
	container, first, fill := s.Container(), 0, 0.0
	for i, p := range sorted {
		share := 1.0
		for axis, side := range container {
			share *= float64(p.Size[axis]) / float64(side)
		}
		fill += share
		if i+1 == len(sorted) || sorted[i+1].Bin != p.Bin {
			bins = append(bins, Bin{Placements: sorted[first : i+1], Fill: fill})
			first, fill = i+1, 0
		}
	}
	return bins
}

// Title returns the instance's name, made printable.
func (s Solution) Title() string { return escape.Printable(s.Instance.Name) }

// BoxName returns the printable id of box k, or else its index, as the JSON result gives it.
func (s Solution) BoxName(k int) string {
	if id := s.Instance.Boxes[k].ID; strings.TrimSpace(id) != "" {
		return escape.Printable(id)
	}
	return "box " + strconv.Itoa(k)
}

// AxisName returns the input's name for an axis, or else x, y and z, or x1, x2 and so on.
func (s Solution) AxisName(axis int) string {
	const letters = "xyz"
	switch {
	case axis < len(s.Axes) && s.Axes[axis] != "":
		return escape.Printable(s.Axes[axis])
	case s.Instance.Axes() <= len(letters):
		return letters[axis : axis+1]
	}
	return "x" + strconv.Itoa(axis+1)
}

// AxisNames returns the name of each axis.
func (s Solution) AxisNames() []string {
	names := make([]string, s.Instance.Axes())
	for axis := range names {
		names[axis] = s.AxisName(axis)
	}
	return names
}

// Length writes a length in the user's units.
func (s Solution) Length(length int64) string { return decimal.Length(length, s.Instance.Decimals) }

// Lengths writes a size or a position in the user's units.
func (s Solution) Lengths(lengths []int64, separator string) string {
	parts := make([]string, len(lengths))
	for i, length := range lengths {
		parts[i] = s.Length(length)
	}
	return strings.Join(parts, separator)
}

// Turned reports whether a box lies otherwise than it was given.
func (s Solution) Turned(p solver.Placement) bool {
	return !slices.Equal(p.Size, s.Instance.Boxes[p.Box].Size)
}

// Percent writes a share with one decimal. It shows 0% and 100% only for none and for all.
func Percent(share float64) string {
	const noise = 1e-11 // what summing 100,000 shares can be off by
	switch {
	case share <= 0:
		return "0%"
	case math.Abs(share-1) < noise:
		return "100%"
	}
	return fmt.Sprintf("%.1f%%", min(max(100*share, 0.1), 99.9))
}

// Count writes a number of things, such as "1 bin" or "2 boxes".
func Count(n int, thing string) string {
	switch {
	case n == 1:
		return "1 " + thing
	case strings.HasSuffix(thing, "x"):
		return fmt.Sprintf("%d %ses", n, thing)
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Shorten cuts a text to at most this many characters, marking the cut.
func Shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	if runes := []rune(text); len(runes) > most {
		return string(runes[:max(most-1, 0)]) + "…"
	}
	return text
}
