package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// Overrides is the text of the flags that replace what a file says. Empty means not given.
type Overrides struct {
	Format, Problem, Container, Rotation, Kerf, Margin string
}

// Check returns a usage error, naming the flag, if one is malformed.
func (o Overrides) Check() error {
	_, err := o.settings()
	return err
}

func problems() []string  { return []string{"fit", "strip", "bins", "knapsack"} }
func cutKinds() []string  { return []string{"free", "guillotine"} }
func rotations() []string { return []string{"none", "upright", "any"} }

func (o Overrides) settings() (s draft.Settings, err error) {
	for _, flag := range []struct {
		name, value string
		choices     func() []string
	}{{"format", o.Format, Names}, {"problem", o.Problem, problems}, {"rotation", o.Rotation, rotations}} {
		if flag.value != "" && !slices.Contains(flag.choices(), strings.ToLower(flag.value)) {
			return s, fmt.Errorf("--%s: %s", flag.name, notOneOf(flag.value, flag.choices()))
		}
	}
	s.Problem = solver.Problem(strings.ToLower(o.Problem))
	s.Rotation = solver.Rotation(strings.ToLower(o.Rotation))
	if s.Kerf, err = flagLength("kerf", o.Kerf); err != nil {
		return s, err
	}
	if s.Margin, err = flagLength("margin", o.Margin); err != nil {
		return s, err
	}
	s.Container, err = flagContainer(o.Container)
	return s, err
}

func notOneOf(value string, choices []string) string {
	return text.Quote(value) + " is not one of " + strings.Join(choices, ", ")
}

func flagLength(flag, value string) (*decimal.Number, error) {
	if value == "" {
		return nil, nil
	}
	var n decimal.Number
	plain, err := decimal.Plain(strings.TrimSpace(value))
	if err == nil {
		n, err = decimal.Parse(plain)
	}
	switch {
	case errors.Is(err, decimal.ErrSyntax):
		return nil, fmt.Errorf("--%s: %s %w; write it like 3, 2.5 or 1/8, in the unit of the boxes", flag, text.Quote(value), err)
	case err != nil:
		return nil, fmt.Errorf("--%s: %s %w", flag, text.Quote(value), err)
	case n.Digits < 0:
		return nil, fmt.Errorf("--%s: %v must not be negative", flag, n)
	case n.Digits > solver.MaxSide:
		return nil, fmt.Errorf("--%s: %v is past the limit of 10^12, once decimals are scaled to whole numbers", flag, n)
	}
	return &n, nil
}

func flagContainer(value string) ([]decimal.Number, error) {
	if value == "" {
		return nil, nil
	}
	parts := strings.Split(strings.NewReplacer("X", "x", "×", "x", "*", "x").Replace(value), "x")
	if len(parts) > solver.MaxAxes {
		return nil, fmt.Errorf("--container: %d axes are past the limit of %d", len(parts), solver.MaxAxes)
	}
	sides := make([]decimal.Number, len(parts))
	for i, part := range parts {
		if part == "" || strings.Contains(part, ",") {
			return nil, fmt.Errorf("--container: %s is not a size; write it like 2440x1220 or 120x80x96.5", text.Quote(value))
		}
		side, err := flagLength("container", part)
		if err != nil {
			return nil, err
		}
		if side.Digits == 0 {
			return nil, fmt.Errorf("--container: side %d must be positive", i+1)
		}
		sides[i] = *side
	}
	return sides, nil
}
