package decimal

import (
	"math/big"
	"strings"
)

// A spreadsheet computes in binary floating point, so it saves 10.2 as 10.20000000000005 and
// 1190/3 as 396.666666666667. No one typed those digits, and as the finest length sets the scale
// of all, they would put an instance past its limit.
const (
	typedPlaces = 6  // so many decimal places are taken as they stand
	typedDigits = 9  // and so are this many significant digits, as in 0.0000125
	noisePlaces = 12 // noise is less than 10^-12 of the number
	keptDigits  = 6  // a rounded number keeps so many significant digits,
	keptPlaces  = 3  // and at least so many decimal places
	finestSplit = 1024
)

// Rounding says what [Shorten] does with a number that has no short decimal form.
type Rounding int

// The ways to round. They apply to the magnitude.
const (
	Keep Rounding = iota
	Up
	Down
)

// Shorten drops the noise of floating point from a number. One that is still long is rounded,
// and then rounded is true. Any other text comes back unchanged.
func Shorten(number string, rounding Rounding) (short string, rounded bool) {
	if len(number) <= typedDigits {
		return number, false
	}
	_, digits, exponent, err := split(number)
	if err != nil || -exponent <= typedPlaces || len(digits) <= typedDigits {
		return number, false
	}
	exact, err := ParseRat(number)
	if err != nil || exact.Denom().Cmp(big.NewInt(finestSplit)) <= 0 { // 123 1/128 is meant
		return number, false
	}
	wholeDigits := len(digits) + exponent
	if near, ok := withoutNoise(exact, wholeDigits); ok {
		return near, false
	}
	if rounding == Keep {
		return number, false
	}
	places := max(keptDigits-wholeDigits, keptPlaces)
	dropped := -exponent - places
	kept, _ := new(big.Int).SetString(digits[:len(digits)-dropped], 10)
	if rounding == Up { // the last digit is not 0, so something was dropped
		kept.Add(kept, big.NewInt(1))
	}
	if exact.Sign() < 0 {
		kept.Neg(kept)
	}
	return Format(new(big.Rat).SetFrac(kept, powerOfTen(places))), true
}

// withoutNoise returns the short number that exact stands for, if there is one. It is three digits
// shorter than where noise starts, so that few numbers come so near to one by chance.
func withoutNoise(exact *big.Rat, wholeDigits int) (string, bool) {
	text := exact.FloatString(max(typedDigits-max(wholeDigits, 0), 0))
	near, _ := new(big.Rat).SetString(text)
	gap := new(big.Rat).Sub(near, exact)
	gap.Abs(gap).Mul(gap, new(big.Rat).SetInt(powerOfTen(noisePlaces)))
	if gap.Cmp(new(big.Rat).Abs(exact)) > 0 {
		return "", false
	}
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text, true
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
