// Package draft holds an instance as a file states it, with decimal lengths and the line of
// each part, and turns it into a valid [solver.Instance]. Every reader ends here.
package draft

import (
	"fmt"
	"math/big"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// Instance is one instance as read, or the reason it could not be.
type Instance struct {
	Name    string
	Problem solver.Problem
	// Container is nil if the file gives none.
	Container []decimal.Number
	// Closed says that Container includes the last axis even if Problem is a strip.
	Closed       bool
	Boxes        []Box
	Rotation     solver.Rotation
	Kerf, Margin decimal.Number

	// Containers is a stock of several kinds, in place of Container.
	Containers         []Container
	MaxWeight, Support *big.Rat
	Cuts               solver.Cuts
	Stages             int

	// Line is where the instance starts, and Lines where its fields stand, if elsewhere.
	Line  int
	Lines FieldLines
	// Sheet is the worksheet that the lines count in, if any, and Columns the column of each axis.
	Sheet   string
	Columns []int
	Notation
	Warnings []string
	Err      error
}

// Notation is how a file writes its sizes and weights. What it does not say is left empty.
type Notation struct {
	Axes []string
	// Unit and WeightUnit are short names, such as "mm", "in" and "kg".
	Unit, WeightUnit string
	// Fractions is true if a length was typed as a fraction, as inches are.
	Fractions bool
}

// FieldLines holds the line of each field of an instance, or 0.
type FieldLines struct{ Container, Containers, Kerf, Margin, MaxWeight, Cuts, Stages, Support int }

// Container is one kind of container as read.
type Container struct {
	ID              string
	Size            []decimal.Number
	Count           *int
	Cost, MaxWeight *big.Rat
	Material        Material
	Line            int
}

// Box is one kind of box as read.
type Box struct {
	ID       string
	Size     []decimal.Number
	Count    int
	Value    *big.Rat
	Rotation solver.Rotation
	Vertical []bool

	Weight      *big.Rat
	Material    Material
	Least       int
	Unstackable bool

	Line int
}

// Warn adds a warning.
func (d *Instance) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// Infer sets the problem of a file that does not state one: the given one, or else the guess,
// with a warning that says what it rests on.
func (d *Instance) Infer(given, guess solver.Problem, because string) {
	if d.Problem = given; given == "" {
		d.Problem = guess
		d.Warn("the file names no problem and is read as %s, since %s; --problem overrides that", guess, because)
	}
}

// Problems returns the names of the problems.
func Problems() []string { return []string{"fit", "strip", "bins", "knapsack"} }

// Rotations returns the names of the kinds of rotation.
func Rotations() []string { return []string{"none", "upright", "any"} }

// CutKinds returns the names of the kinds of cut.
func CutKinds() []string { return []string{"free", "guillotine"} }

// Error is a fault at a place in a file.
type Error struct {
	Line   int // 0 if the fault lies on no one line
	Column int // of a table, from 1; 0 if the fault lies in no one cell
	Cause  string
}

// Errorf returns an [*Error] on a line.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	switch {
	case e.Line == 0:
		return e.Cause
	case e.Column == 0:
		return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
	}
	return fmt.Sprintf("line %d, cell %s%d: %s", e.Line, ColumnName(e.Column), e.Line, e.Cause)
}

// ColumnName returns a spreadsheet's letters for a column counted from 1.
func ColumnName(column int) string {
	name := ""
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}
