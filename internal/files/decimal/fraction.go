package decimal

import (
	"math/big"
	"strings"
	"unicode/utf8"
)

// Plain rewrites a fraction such as 1/8, 23 1/2, 23-1/2 or 23½ as a decimal number.
// Text that holds no fraction comes back unchanged.
func Plain(s string) (string, error) {
	s = spellFraction(s)
	left, below, ok := strings.Cut(s, "/")
	if !ok {
		return s, nil
	}
	whole, above := "0", strings.TrimSpace(left)
	if at := strings.LastIndexAny(above, " -"); at >= 0 {
		whole, above = strings.TrimSpace(above[:at]), above[at+1:]
	}
	below = strings.TrimSpace(below)
	if len(s) > 3*maxDigits || !IsDigits(whole) || !IsDigits(above) || !IsDigits(below) {
		return "", ErrSyntax
	}
	w, _ := new(big.Int).SetString(whole, 10)
	p, _ := new(big.Int).SetString(above, 10)
	q, _ := new(big.Int).SetString(below, 10)
	// 231/2 is more likely 23 1/2 without its space than 115.5, and 01/02 is a date.
	if p.Cmp(q) >= 0 || above[0] == '0' || below[0] == '0' {
		return "", ErrImproper
	}
	r := new(big.Rat).SetFrac(p, q)
	r.Add(r, new(big.Rat).SetInt(w))
	places, exact := r.FloatPrec()
	if !exact {
		return "", ErrEndless
	}
	return r.FloatString(places), nil
}

// HasFraction reports whether s is written with a fraction, whatever follows that.
func HasFraction(s string) bool { return strings.ContainsAny(s, "/⁄½¼¾⅛⅜⅝⅞") }

// spellFraction turns a final fraction character, and the fraction slash, into ASCII.
func spellFraction(s string) string {
	last, width := utf8.DecodeLastRuneInString(s)
	if last >= utf8.RuneSelf {
		const table = "½1/2,¼1/4,¾3/4,⅛1/8,⅜3/8,⅝5/8,⅞7/8,⅓1/3,⅔2/3,⅕1/5,⅖2/5,⅗3/5,⅘4/5,⅙1/6,⅚5/6,"
		if _, rest, ok := strings.Cut(table, string(last)); ok {
			s = strings.TrimRight(s[:len(s)-width], " -") + " " + rest[:3]
		}
	}
	return strings.ReplaceAll(s, "⁄", "/")
}

// Fraction prints units / 10^places as a rule is marked, such as 23 7/16. A number that is no
// multiple of 1/128 is printed as a decimal.
func Fraction(units int64, places int) string {
	const finest = 128
	r := Number{Digits: units, Places: places}.Rat()
	if r.IsInt() || r.Sign() < 0 || !r.Denom().IsInt64() || finest%r.Denom().Int64() != 0 {
		return Length(units, places)
	}
	whole, above := new(big.Int).QuoRem(r.Num(), r.Denom(), new(big.Int))
	fraction := above.String() + "/" + r.Denom().String()
	if whole.Sign() == 0 {
		return fraction
	}
	return whole.String() + " " + fraction
}
