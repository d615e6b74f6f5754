package interval

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/opp/opp/graph"
)

// ClassError is the error for graphs that are no packing class.
type ClassError struct {
	Property int // 1, 2 or 3
	Axis     int // counts from 0; -1 for P3, which concerns all axes
	// Boxes is the witness: the vertices of an [Obstruction] for P1, a row that is
	// too long for P2, and a pair for P3.
	Boxes []int
}

func (e *ClassError) Error() string {
	switch e.Property {
	case 1:
		return fmt.Sprintf("P1: boxes %v keep the graph of axis %d from being an interval graph", e.Boxes, e.Axis)
	case 2:
		return fmt.Sprintf("P2: boxes %v lie in a row that is too long for axis %d", e.Boxes, e.Axis)
	}
	return fmt.Sprintf("P3: boxes %v overlap on every axis", e.Boxes)
}

// Check returns nil if the graphs are a packing class for these boxes and this container,
// a [*ClassError] if they are not, and another error if the arguments do not match.
func Check(class []*graph.Graph, sizes [][]int64, container []int64) error {
	if len(container) != len(class) {
		return fmt.Errorf("interval: %d graphs for a container with %d axes", len(class), len(container))
	}
	if _, err := place(class, sizes, container); err != nil {
		return err
	}
	for a := range sizes {
		for b := range class[0].Neighbors(a) {
			if a < b && !slices.ContainsFunc(class, func(g *graph.Graph) bool { return !g.HasEdge(a, b) }) {
				return &ClassError{Property: 3, Axis: -1, Boxes: []int{a, b}}
			}
		}
	}
	return nil
}

// Coordinates returns each box's corner nearest the origin, such that boxes that are not
// joined on an axis lie apart on it, in the least length that allows. If the graphs are
// a packing class, that is a packing; see [Check]. The error is a [*ClassError] if a graph
// is no interval graph or a row is too long for an int64.
func Coordinates(class []*graph.Graph, sizes [][]int64) (positions [][]int64, err error) {
	return place(class, sizes, slices.Repeat([]int64{math.MaxInt64}, len(class)))
}

func place(class []*graph.Graph, sizes [][]int64, container []int64) ([][]int64, error) {
	if err := checkSizes(sizes, len(class)); err != nil {
		return nil, err
	}
	positions := make([][]int64, len(sizes))
	for b := range positions {
		positions[b] = make([]int64, len(class))
	}
	for axis, g := range class {
		if g == nil || g.Len() != len(sizes) {
			return nil, fmt.Errorf("interval: the graph of axis %d needs a vertex for each of %d boxes", axis, len(sizes))
		}
		intervals, obstruction := Recognize(g)
		if obstruction != nil {
			return nil, &ClassError{Property: 1, Axis: axis, Boxes: slices.Concat(obstruction.Cycle, obstruction.Triple)}
		}
		if row := longestPaths(intervals, axis, container[axis], sizes, positions); row != nil {
			return nil, &ClassError{Property: 2, Axis: axis, Boxes: row}
		}
	}
	return positions, nil
}

// longestPaths puts each box at the end of the longest row before it. The rows are
// the stable sets of the graph. It returns one that is longer than side, or nil.
func longestPaths(intervals []Interval, axis int, side int64, sizes, positions [][]int64) []int {
	order, previous := make([]int, len(intervals)), make([]int, len(intervals))
	for b := range order {
		order[b], previous[b] = b, -1
	}
	slices.SortFunc(order, func(a, b int) int { return intervals[a].Start - intervals[b].Start })
	ends := make([]int64, len(intervals))
	for k, b := range order {
		var at int64
		for _, a := range order[:k] {
			if intervals[a].End <= intervals[b].Start && ends[a] > at {
				at, previous[b] = ends[a], a
			}
		}
		if sizes[b][axis] > side-at {
			var row []int
			for ; b >= 0; b = previous[b] {
				row = append(row, b)
			}
			slices.Reverse(row)
			return row
		}
		positions[b][axis], ends[b] = at, at+sizes[b][axis]
	}
	return nil
}

// Class returns the overlap graphs of placed boxes, one for each axis. They are a packing
// class if the boxes are a packing. It returns no graph for no boxes.
func Class(positions, sizes [][]int64) ([]*graph.Graph, error) {
	if len(positions) != len(sizes) {
		return nil, fmt.Errorf("interval: %d positions for %d boxes", len(positions), len(sizes))
	}
	if len(sizes) == 0 {
		return nil, nil
	}
	class := make([]*graph.Graph, len(sizes[0]))
	if err := checkSizes(sizes, len(class)); err != nil {
		return nil, err
	}
	for b, position := range positions {
		if len(position) != len(class) || slices.Min(position) < 0 {
			return nil, fmt.Errorf("interval: box %d needs %d coordinates, none negative", b, len(class))
		}
	}
	for axis := range class {
		class[axis] = graph.New(len(sizes))
		for b := range sizes {
			for a := range b {
				if gap := positions[b][axis] - positions[a][axis]; gap < sizes[a][axis] && -gap < sizes[b][axis] {
					class[axis].AddEdge(a, b)
				}
			}
		}
	}
	return class, nil
}

func checkSizes(sizes [][]int64, axes int) error {
	if axes == 0 && len(sizes) > 0 {
		return errors.New("interval: boxes need at least one axis")
	}
	for b, size := range sizes {
		if len(size) != axes || slices.Min(size) <= 0 {
			return fmt.Errorf("interval: box %d needs %d positive sides", b, axes)
		}
	}
	return nil
}
