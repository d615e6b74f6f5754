package report

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// parseNumber reads a decimal exactly. Empty text gives nil.
func parseNumber(text string) (*big.Rat, error) {
	if text == "" {
		return nil, nil
	}
	// ParseFloat screens out exponents that would take long to expand.
	const longest = 1000
	f, err := strconv.ParseFloat(text, 64)
	underflows := f == 0 && strings.ContainsAny(text, "eE")
	if err == nil && !underflows && len(text) <= longest && strings.Trim(text, digits+"+-.eE") == "" {
		if number, ok := new(big.Rat).SetString(text); ok {
			return number, nil
		}
	}
	return nil, fmt.Errorf("%.40q is not a decimal number", text)
}

// decimal prints a sum of decimals with all its digits. Nil gives an empty cell.
func decimal(number *big.Rat) string {
	if number == nil {
		return ""
	}
	places, _ := number.FloatPrec()
	return number.FloatString(places)
}

// sum adds numbers, and stays nil until it gets one.
type sum struct{ total *big.Rat }

func (s *sum) add(number *big.Rat) {
	if number == nil {
		return
	}
	if s.total == nil {
		s.total = new(big.Rat)
	}
	s.total.Add(s.total, number)
}
