package packingsolver

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// WriteCertificate writes the packing as a certificate of PackingSolver's rectangle solver (two
// axes) or box solver (three). A strip's bin is as long as the packing. Axes that are named x, y
// and z are written in that order.
func WriteCertificate(w io.Writer, in solver.Instance, r solver.Result, axes []string) error {
	var header, afterBin []string
	switch in.Axes() {
	case 2:
		header = strings.Split("TYPE,ID,COPIES,BIN,X,Y,LX,LY", ",")
	case 3:
		header, afterBin = strings.Split("TYPE,ID,COPIES,BIN,X,Y,Z,LX,LY,LZ,ROTATION", ","), []string{""}
	default:
		return fmt.Errorf("PackingSolver's solution CSV is for 2 or 3 axes, and the instance has %d", in.Axes())
	}
	theirs := []string{"x", "y", "z"}[:in.Axes()]
	if !slices.Equal(slices.Sorted(slices.Values(axes)), theirs) {
		axes = theirs
	}
	cells := func(units []int64) (lengths []string) {
		for _, name := range theirs {
			length := decimal.Format(r.Objective) // a strip's container lacks its open side
			if axis := slices.Index(axes, name); axis < len(units) {
				length = decimal.Length(units[axis], in.Decimals)
			}
			lengths = append(lengths, length)
		}
		return lengths
	}
	out := csv.NewWriter(w)
	_ = out.Write(header) // the writer keeps its first fault for Error
	stock, bin := in.Stock(), -1
	for _, p := range r.Placements {
		if p.Bin < bin {
			return errors.New("the placements are not ordered by bin")
		}
		if p.Bin > bin {
			bin = p.Bin
			start := []string{"BIN", strconv.Itoa(p.Container), "1", strconv.Itoa(bin)}
			_ = out.Write(slices.Concat(start, cells(make([]int64, len(theirs))), cells(stock[p.Container].Size), afterBin))
		}
		row := slices.Concat([]string{"ITEM", strconv.Itoa(p.Box), "1", strconv.Itoa(bin)}, cells(p.Position), cells(p.Size))
		if in.Axes() == 3 {
			row = append(row, turnName(cells(in.Boxes[p.Box].Size), cells(p.Size)))
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

// turnName says which of a box's sides lies on each axis, as in YXZ.
func turnName(size, placed []string) string {
	for _, name := range []string{"XYZ", "YXZ", "ZYX", "YZX", "XZY", "ZXY"} {
		if size[name[0]-'X'] == placed[0] && size[name[1]-'X'] == placed[1] {
			return name
		}
	}
	return ""
}
