package text

import (
	"errors"
	"io"
	"testing"
)

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestLimitFromBothSides(t *testing.T) {
	if n, err := io.Copy(io.Discard, Limit(io.LimitReader(endless{}, MaxBytes))); n != MaxBytes || err != nil {
		t.Errorf("at the limit: got %d, %v", n, err)
	}
	if n, err := io.Copy(io.Discard, Limit(endless{})); n != MaxBytes || !errors.Is(err, ErrTooLarge) {
		t.Errorf("past the limit: got %d, %v", n, err)
	}
}

func TestRepair(t *testing.T) {
	for data, want := range map[string]string{
		"Gr\xf6\xdfe \x80 23\xbd":   "Größe € 23½",
		"\xc4\xe2\xe5\xf0\xfc 2":    "Дверь 2",
		"Tür, Rückwand, c\xf4t\xe9": "Tür, Rückwand, côté",
	} {
		if got, warning := Repair([]byte(data)); string(got) != want || warning == "" {
			t.Errorf("%q: got %q, %q", data, got, warning)
		}
	}
}
