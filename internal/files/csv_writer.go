package files

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

// WritePlacementsCSV writes one row for each packed copy, then one with no bin and no position
// for each copy left out. Bins count from 1, as in the text and the pictures that the list is
// used with. Axes names the axes, and may be nil.
func WritePlacementsCSV(w io.Writer, in solver.Instance, r solver.Result, axes []string) error {
	axes = axisNames(axes, in.Axes())
	header := []string{"bin", "box", "name"}
	for _, what := range []string{"position ", "size "} {
		for _, axis := range axes {
			header = append(header, what+printable(axis))
		}
	}
	rows := [][]string{append(header, "turned")}
	for _, p := range r.Placements {
		b := in.Boxes[p.Box]
		turned := "yes"
		if slices.Equal(p.Size, b.Size) {
			turned = "no"
		}
		rows = append(rows, slices.Concat([]string{strconv.Itoa(p.Bin + 1), strconv.Itoa(p.Box), asText(b.ID)},
			lengths(p.Position, in.Decimals), lengths(p.Size, in.Decimals), []string{turned}))
	}
	for _, left := range r.Unpacked {
		b := in.Boxes[left.Box]
		row := slices.Concat([]string{"", strconv.Itoa(left.Box), asText(b.ID)},
			make([]string, len(axes)), lengths(b.Size, in.Decimals), []string{""})
		rows = append(rows, slices.Repeat([][]string{row}, left.Count)...)
	}
	// Without the mark, Excel reads UTF-8 in the machine's code page.
	if slices.ContainsFunc(rows, func(row []string) bool { return slices.ContainsFunc(row, pastASCII) }) {
		if _, err := io.WriteString(w, text.Mark); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func axisNames(given []string, axes int) []string {
	switch {
	case len(given) == axes:
		return given
	case axes <= 3:
		return []string{"x", "y", "z"}[:axes]
	}
	names := make([]string, axes)
	for i := range names {
		names[i] = "x" + strconv.Itoa(i+1)
	}
	return names
}

func lengths(units []int64, decimals int) []string {
	cells := make([]string, len(units))
	for i, u := range units {
		cells[i] = Length(u, decimals)
	}
	return cells
}

func pastASCII(s string) bool { return utf8.RuneCountInString(s) != len(s) }

// printable replaces control characters, which a terminal would act on, but for line breaks.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, s)
}

// asText puts an apostrophe before a name that a spreadsheet would run as a formula, or
// change by taking it for a number, a date or a truth value. Quotes prevent neither.
func asText(name string) string {
	name = printable(name)
	bare := strings.ToLower(strings.TrimSpace(name))
	if escape.IsFormula(bare) || strings.HasPrefix(bare, "'") || bare == "true" || bare == "false" || changesAsNumber(bare) {
		return "'" + name
	}
	return name
}

// changesAsNumber is true of 007, 1.10, 1e5, 3-4 and mar 5, but not of 12, which survives.
func changesAsNumber(s string) bool {
	if n, err := strconv.ParseUint(s, 10, 32); err == nil {
		return strconv.FormatUint(n, 10) != s
	}
	const neutral = "e t am pm jan january feb february mar march apr april may jun june jul july " +
		"aug august sep sept september oct october nov november dec december"
	for word := range strings.FieldsFuncSeq(s, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if !slices.Contains(strings.Fields(neutral), word) {
			return false
		}
	}
	return strings.ContainsAny(s, "0123456789")
}

// WritePackingSolverCSV writes the packing as a certificate of PackingSolver's rectangle solver
// (two axes) or box solver (three). A strip's bin is as long as the packing.
func WritePackingSolverCSV(w io.Writer, in solver.Instance, r solver.Result) error {
	var header, afterBin []string
	switch in.Axes() {
	case 2:
		header = strings.Split("TYPE,ID,COPIES,BIN,X,Y,LX,LY", ",")
	case 3:
		header, afterBin = strings.Split("TYPE,ID,COPIES,BIN,X,Y,Z,LX,LY,LZ,ROTATION", ","), []string{""}
	default:
		return fmt.Errorf("PackingSolver's solution CSV is for 2 or 3 axes, and the instance has %d", in.Axes())
	}
	container := lengths(in.Container, in.Decimals)
	if in.Problem == solver.Strip {
		container = append(container, Number(r.Objective))
	}
	origin := lengths(make([]int64, in.Axes()), 0)
	rows, bin := [][]string{header}, -1
	for _, p := range r.Placements {
		if p.Bin < bin {
			return errors.New("the placements are not ordered by bin")
		}
		if p.Bin > bin {
			bin = p.Bin
			rows = append(rows, slices.Concat([]string{"BIN", "0", "1", strconv.Itoa(bin)}, origin, container, afterBin))
		}
		row := slices.Concat([]string{"ITEM", strconv.Itoa(p.Box), "1", strconv.Itoa(bin)},
			lengths(p.Position, in.Decimals), lengths(p.Size, in.Decimals))
		if in.Axes() == 3 {
			row = append(row, turnName(in.Boxes[p.Box].Size, p.Size))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// turnName says which of a box's sides lies on each axis, as in YXZ.
func turnName(size, placed []int64) string {
	for _, name := range []string{"XYZ", "YXZ", "ZYX", "YZX", "XZY", "ZXY"} {
		if size[name[0]-'X'] == placed[0] && size[name[1]-'X'] == placed[1] {
			return name
		}
	}
	return ""
}
