// Package decimal reads and prints exact decimal numbers. Nothing in it passes through a float.
package decimal

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
)

const (
	maxDigits    = 18 // significant digits that always fit an int64
	maxRatDigits = 100
	maxExponent  = 100
)

// Causes of a failed parse. Each reads on from the quoted text.
var (
	ErrSyntax   = errors.New("is not a number")
	ErrDigits   = errors.New("has too many digits: the limit is 10^12, once decimals are scaled to whole numbers")
	ErrRange    = errors.New("is past the limit of 100 digits before or after the decimal point")
	ErrEndless  = errors.New("has no exact decimal form; round it to as many places as you need")
	ErrImproper = errors.New("is not a proper fraction; write it like 23 1/2")
)

// Number is Digits / 10^Places. Digits has no trailing zero while Places is positive,
// so equal numbers compare equal.
type Number struct {
	Digits int64
	Places int
}

// Parse reads a number such as 12, -0.5, .5 or 1.2e3.
func Parse[T string | []byte](s T) (Number, error) {
	if len(s) == 0 || len(s) > maxDigits {
		return parseGeneral(string(s))
	}
	var whole int64
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return parseGeneral(string(s))
		}
		whole = whole*10 + int64(s[i]-'0')
	}
	return Number{Digits: whole}, nil
}

func parseGeneral(s string) (Number, error) {
	negative, digits, exponent, err := split(s)
	if err != nil || digits == "" {
		return Number{}, err
	}
	if len(digits)+max(exponent, 0) > maxDigits || exponent < -maxExponent {
		return Number{}, ErrDigits
	}
	n := Number{Places: max(-exponent, 0)}
	for i := range len(digits) {
		n.Digits = n.Digits*10 + int64(digits[i]-'0')
	}
	for range exponent {
		n.Digits *= 10
	}
	if negative {
		n.Digits = -n.Digits
	}
	return n, nil
}

// split returns the significant digits of s, none for zero, and the power of ten they count.
func split(s string) (negative bool, digits string, exponent int, err error) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		negative, s = s[0] == '-', s[1:]
	}
	if at := strings.IndexAny(s, "eE"); at >= 0 {
		// An exponent out of range comes back clamped, which the callers' limits refuse.
		e, err := strconv.ParseInt(s[at+1:], 10, 31)
		if errors.Is(err, strconv.ErrSyntax) {
			return false, "", 0, ErrSyntax
		}
		s, exponent = s[:at], int(e)
	}
	whole, fraction, _ := strings.Cut(s, ".")
	all := whole + fraction
	if !IsDigits(all) {
		return false, "", 0, ErrSyntax
	}
	all = strings.TrimLeft(all, "0")
	digits = strings.TrimRight(all, "0")
	return negative, digits, exponent - len(fraction) + len(all) - len(digits), nil
}

// IsDigits reports whether s is one or more ASCII digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// ParseRat reads what [Parse] does, with room for the digits of a volume on eight axes.
func ParseRat[T string | []byte](s T) (*big.Rat, error) {
	if n, err := Parse(s); err == nil {
		return n.Rat(), nil
	}
	negative, digits, exponent, err := split(string(s))
	if err != nil {
		return nil, err
	}
	if len(digits)+exponent > maxRatDigits || exponent < -maxExponent {
		return nil, ErrRange
	}
	r, _ := new(big.Rat).SetString(digits + "e" + strconv.Itoa(exponent))
	if negative {
		r.Neg(r)
	}
	return r, nil
}

// Rat returns n as a fraction.
func (n Number) Rat() *big.Rat {
	if n.Places == 0 {
		return new(big.Rat).SetInt64(n.Digits)
	}
	return new(big.Rat).SetFrac(big.NewInt(n.Digits), powerOfTen(n.Places))
}

// Units returns n in units of 10^-places, or false if its magnitude passes limit.
// Places must be at least n.Places, and limit at most 10^17.
func (n Number) Units(places int, limit int64) (int64, bool) {
	units := n.Digits
	for p := n.Places; p < places && -limit <= units && units <= limit; p++ {
		units *= 10
	}
	return units, -limit <= units && units <= limit
}

func (n Number) String() string { return string(Append(nil, n.Digits, n.Places)) }

// Append appends units / 10^places with no exponent and no trailing zero.
func Append(dst []byte, units int64, places int) []byte {
	for places > 0 && units%10 == 0 {
		units /= 10
		places--
	}
	if places <= 0 {
		return strconv.AppendInt(dst, units, 10)
	}
	var scratch [20]byte
	digits := strconv.AppendInt(scratch[:0], units, 10)
	if units < 0 {
		dst, digits = append(dst, '-'), digits[1:]
	}
	if whole := len(digits) - places; whole > 0 {
		return append(append(append(dst, digits[:whole]...), '.'), digits[whole:]...)
	}
	dst = append(dst, "0."...)
	for range places - len(digits) {
		dst = append(dst, '0')
	}
	return append(dst, digits...)
}

// AppendRat appends r exactly if it has a finite decimal form. Otherwise it rounds to
// nine more places than the denominator's factors of two and five need.
func AppendRat(dst []byte, r *big.Rat) []byte {
	if r.IsInt() {
		return r.Num().Append(dst, 10)
	}
	places, exact := r.FloatPrec()
	if !exact {
		places += 9
	}
	return append(dst, r.FloatString(places)...)
}

// Length prints units / 10^places exactly, with no exponent and no trailing zero.
func Length(units int64, places int) string { return string(Append(nil, units, places)) }

// Format prints r as [AppendRat] does. Nil prints as "".
func Format(r *big.Rat) string {
	if r == nil {
		return ""
	}
	return string(AppendRat(nil, r))
}
