package packingsolver

import (
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// turnColumns lists the turns of a box in the order of their bits in the column ROTATIONS.
// They come in pairs that stand on the same side: Z, then X, then Y is vertical.
func turnColumns() []string {
	return []string{"ROTATION_XYZ", "ROTATION_YXZ", "ROTATION_ZYX", "ROTATION_YZX", "ROTATION_XZY", "ROTATION_ZXY"}
}

func (r *reader) items(s *sheet) {
	sizes := s.sizeColumns()
	for _, name := range sizes {
		r.Axes = append(r.Axes, strings.ToLower(name))
	}
	if r.Problem = solver.Bins; s.columns["PROFIT"] != 0 {
		r.Problem = solver.Knapsack
	}
	turns := []string{"ORIENTED"}
	if len(sizes) == 3 {
		turns = append(turnColumns(), "ROTATIONS")
	}
	hasTurns := slices.ContainsFunc(turns, func(name string) bool { return s.columns[name] != 0 })
	if hasTurns {
		r.Rotation = solver.RotateAny
	} else if len(sizes) == 2 && r.settings.Rotation == "" {
		r.Warn("with no column ORIENTED the items keep their orientation; --rotation any lets them turn, as PackingSolver would")
	}
	known := set(sizes, turns, []string{"ID", "COPIES", "PROFIT"})
	for k, row := range s.rows {
		if s.err != nil {
			return
		}
		b := s.item(row, sizes)
		if id := s.text(row, "ID"); strings.TrimSuffix(id, ".0") != strconv.Itoa(k) { // pandas may write 3 as 3.0
			b.ID = id
		}
		if hasTurns {
			s.turns(row, &b)
		}
		s.refuseOthers(row, known)
		r.Boxes = append(r.Boxes, b)
	}
}

func (s *sheet) item(row table.Row, sizes []string) draft.Box {
	b := draft.Box{Line: row.Line, Size: s.sides(row, sizes)}
	var cause string
	if b.Count, cause = draft.Copies(s.number(row, "COPIES", "1")); cause != "" {
		s.failf(row, "COPIES", "COPIES: %s", cause)
	}
	if profit := s.text(row, "PROFIT"); s.columns["PROFIT"] != 0 && profit != "-1" { // -1 means the volume
		var err error
		if b.Value, err = decimal.ParseRat(profit); err != nil {
			s.failf(row, "PROFIT", "PROFIT: %s %v", text.Quote(profit), err)
		}
	}
	return b
}

// turns narrows a box's rotation from the instance's, which is any.
func (s *sheet) turns(row table.Row, b *draft.Box) {
	if len(b.Size) != 3 {
		if s.number(row, "ORIENTED", "").Digits != 0 {
			b.Rotation = solver.RotateNone
		}
		return
	}
	mask := s.number(row, "ROTATIONS", "0").Digits
	for bit, column := range turnColumns() {
		if s.number(row, column, "0").Digits != 0 {
			mask |= 1 << bit
		}
	}
	const firstOfPairs, all = 0b010101, 0b111111
	switch {
	case mask == 0 || mask == 1:
		b.Rotation = solver.RotateNone
	case mask == 0b11:
		b.Rotation = solver.RotateUpright
	case mask == all:
	case mask&firstOfPairs*3 == mask:
		b.Vertical = []bool{mask&0b100 != 0, mask&0b10000 != 0, mask&1 != 0}
	default:
		s.failf(row, "ROTATIONS", "ROTATIONS: the set %d is not modelled: a box that may tip must also be free to turn about the vertical", mask)
	}
}
