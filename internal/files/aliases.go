package files

import (
	"math/big"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/native"
	"github.com/opp/opp/solver"
)

// The parts of a result that [ReadResults] gives.
type (
	// Record is [native.Record].
	Record = native.Record
	// Placed is [native.Placed].
	Placed = native.Placed
	// Piece is [native.Piece].
	Piece = native.Piece
	// Cut is [native.Cut].
	Cut = native.Cut
)

// Length is [decimal.Length].
func Length(units int64, places int) string { return decimal.Length(units, places) }

// Number is [decimal.Format].
func Number(r *big.Rat) string { return decimal.Format(r) }

// AppendInstance is [native.AppendInstance].
func AppendInstance(dst []byte, in solver.Instance) []byte { return native.AppendInstance(dst, in) }

// AppendResult is [native.AppendResult].
func AppendResult(dst []byte, in solver.Instance, r solver.Result) []byte {
	return native.AppendResult(dst, in, r)
}
