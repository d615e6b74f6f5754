package files

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// Overrides is the text of the flags that replace what a file says. Empty means not given.
// It converts to the public Options of package format, which describes each field.
type Overrides struct {
	Format, Problem    string
	Container          []string
	Containers         string
	Rotation           string
	Kerf, Margin       string
	MaxWeight, Support string
	Cuts, Stages       string
}

// Check returns a usage error, naming the flag, if one is malformed. It reads no file.
func (o Overrides) Check() error {
	_, err := o.settings()
	return err
}

func (o Overrides) settings() (s draft.Settings, err error) {
	for _, flag := range []struct {
		name, value string
		choices     func() []string
	}{{"format", o.Format, Names}, {"problem", o.Problem, draft.Problems}, {"rotation", o.Rotation, draft.Rotations}, {"cuts", o.Cuts, draft.CutKinds}} {
		if flag.value != "" && !slices.Contains(flag.choices(), strings.ToLower(flag.value)) {
			return s, fmt.Errorf("--%s: %s", flag.name, text.NotOneOf(flag.value, flag.choices()))
		}
	}
	s.Problem = solver.Problem(strings.ToLower(o.Problem))
	s.Rotation = solver.Rotation(strings.ToLower(o.Rotation))
	s.Cuts = solver.Cuts(strings.ToLower(o.Cuts))
	s.Fractions = decimal.HasFraction(o.Kerf + o.Margin)
	var faults [6]error
	s.Kerf, faults[0] = flagLength("kerf", o.Kerf)
	s.Margin, faults[1] = flagLength("margin", o.Margin)
	s.MaxWeight, faults[2] = flagAmount("max-weight", o.MaxWeight, "500 or 22.5, in the unit of the boxes' weights")
	s.Support, faults[3] = flagShare("support", o.Support)
	s.Stages, faults[4] = flagCount("stages", o.Stages, draft.Copies)
	faults[5] = setContainers(&s, o.Container)
	if err := cmp.Or(faults[:]...); err != nil {
		return s, err
	}
	switch {
	case o.Containers != "" && s.ReplaceContainers():
		return s, errors.New("--containers: it cannot be given with --container; add that size to the stock list")
	case o.Containers != "" && s.Problem == solver.Strip:
		return s, errors.New("--containers: a strip has one container; give its closed sides with --container")
	case s.Stock != nil && s.Problem == solver.Strip:
		return s, errors.New("--container: a strip has one container, with no name, price or count")
	case s.Stages > 0 && s.Cuts == solver.CutsFree:
		return s, errors.New("--stages: it needs --cuts guillotine")
	}
	return s, nil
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

// flagAmount reads a number that is not negative. Example shows how to write one.
func flagAmount(flag, value, example string) (*big.Rat, error) {
	if value == "" {
		return nil, nil
	}
	amount, err := decimal.ParseRat(strings.TrimSpace(value))
	switch {
	case err != nil:
		return nil, fmt.Errorf("--%s: %s %w; write it like %s", flag, text.Quote(value), err, example)
	case amount.Sign() < 0:
		return nil, fmt.Errorf("--%s: %s must not be negative", flag, decimal.Format(amount))
	}
	return amount, nil
}

func flagShare(flag, value string) (*big.Rat, error) {
	const example = "0.8 or 80%"
	number, isPercent := strings.CutSuffix(strings.TrimSpace(value), "%")
	if number == "" {
		number = value
	}
	share, err := flagAmount(flag, number, example)
	if share == nil {
		return nil, err
	}
	if isPercent {
		share.Quo(share, big.NewRat(100, 1))
	}
	if share.Cmp(big.NewRat(1, 1)) > 0 {
		return nil, fmt.Errorf("--%s: %s is above 1, the whole base; write it like %s", flag, text.Quote(value), example)
	}
	return share, nil
}

func flagCount(flag, value string, check func(decimal.Number) (int, string)) (int, error) {
	if value == "" {
		return 0, nil
	}
	n, err := decimal.Parse(strings.TrimSpace(value))
	if err != nil {
		return 0, fmt.Errorf("--%s: %s is not a whole number", flag, text.Quote(value))
	}
	count, cause := check(n)
	if cause != "" {
		return 0, fmt.Errorf("--%s: %s", flag, cause)
	}
	return count, nil
}
