package decimal

import "testing"

func TestShorten(t *testing.T) {
	for number, want := range map[string][3]string{ // kept, up, down
		"10.20000000000005":    {"10.2", "10.2", "10.2"},
		"3.9999999999999996":   {"4", "4", "4"},
		"0.30000000000000004":  {"0.3", "0.3", "0.3"},
		"1199.9999999999998":   {"1200", "1200", "1200"},
		"396.666666666667":     {"396.666666666667", "396.667", "396.666"},
		"396.6666667":          {"396.6666667", "396.667", "396.666"},
		"0.333333333333333":    {"0.333333333333333", "0.333334", "0.333333"},
		"12345.33333333333":    {"12345.33333333333", "12345.334", "12345.333"},
		"123.0078125":          {"123.0078125", "123.0078125", "123.0078125"},
		"1234567.123456":       {"1234567.123456", "1234567.123456", "1234567.123456"},
		"0.000000125":          {"0.000000125", "0.000000125", "0.000000125"},
		"3.33333333333333e-10": {"3.33333333333333e-10", "0.000000000333334", "0.000000000333333"},
		"not a long number":    {"not a long number", "not a long number", "not a long number"},
	} {
		for rounding, want := range want {
			if got, _ := Shorten(number, Rounding(rounding)); got != want {
				t.Errorf("Shorten(%s, %d) = %s, want %s", number, rounding, got, want)
			}
		}
	}
}

func TestFraction(t *testing.T) {
	for units, want := range map[int64]string{234375: "23 7/16", 5000: "1/2", 230000: "23", 231000: "23.1", 0: "0"} {
		if got := Fraction(units, 4); got != want {
			t.Errorf("Fraction(%d, 4) = %q, want %q", units, got, want)
		}
	}
}
