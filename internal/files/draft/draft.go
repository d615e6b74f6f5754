// Package draft holds an instance as a file states it, with decimal lengths and the line of
// each part, and turns it into a valid [solver.Instance]. Every reader ends here.
package draft

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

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
	// Sheet is the worksheet that the lines count in, if any.
	Sheet    string
	Axes     []string
	Warnings []string
	Err      error
}

// FieldLines holds the line of each field of an instance, or 0.
type FieldLines struct{ Container, Containers, Kerf, Margin, MaxWeight, Cuts, Stages, Support int }

// Container is one kind of container as read.
type Container struct {
	ID              string
	Size            []decimal.Number
	Count           *int
	Cost, MaxWeight *big.Rat
	Material        string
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
	Material    string
	Least       int
	Unstackable bool

	Line int
}

// Warn adds a warning.
func (d *Instance) Warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// Error is a fault at a place in a file.
type Error struct {
	Line   int
	Column int // of a table, from 1; 0 if the fault lies in no one cell
	Cause  string
}

// Errorf returns an [*Error] on a line.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	if e.Column == 0 {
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

// TooManyCopies is the cause given for an instance past [solver.MaxCopies].
const TooManyCopies = "the instance is past the limit of 100,000 copies"

// TooManyContainers is the cause given for a stock past [solver.MaxContainers].
const TooManyContainers = "the stock is past the limit of 1,000 kinds of container"

// Whole checks a number that counts something and may be 0, and returns it, or else the cause
// of its refusal.
func Whole(n decimal.Number) (count int, cause string) {
	switch {
	case n.Places > 0:
		return 0, n.String() + " is not a whole number"
	case n.Digits < 0:
		return 0, "it must not be negative"
	case n.Digits > math.MaxInt32:
		return 0, fmt.Sprintf("%v is past the limit of %d", n, math.MaxInt32)
	}
	return int(n.Digits), ""
}

// Copies checks a number of copies and returns it, or else the cause of its refusal.
func Copies(n decimal.Number) (count int, cause string) {
	switch {
	case n.Places > 0:
		return 0, n.String() + " is not a whole number"
	case n.Digits <= 0:
		return 0, "it must be positive, not " + strconv.FormatInt(n.Digits, 10)
	case n.Digits > solver.MaxCopies:
		return 0, TooManyCopies
	}
	return int(n.Digits), ""
}
