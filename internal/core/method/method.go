// Package method declares, in one place, which constraints each search and packer honours.
// Whoever starts a method asks [May], so that none runs where it would ignore a constraint.
package method

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Honours returns the constraints that a method's packings obey. The others know geometry alone:
// they may still refute the free instance, which refutes the constrained one.
func Honours(rule work.Rule) model.Needs {
	switch rule {
	case work.Blocks:
		return model.NeedsWeight | model.NeedsCuts | model.NeedsStanding
	case work.Ruin:
		return model.NeedsWeight
	case work.Saw, work.CutTrees:
		return model.NeedsWeight | model.NeedsSawing
	case work.Towers:
		return model.NeedsWeight | model.NeedsPlacing
	default:
		return 0
	}
}

// May reports whether a method is switched on and honours all that an instance needs.
func May(m *work.Meter, rule work.Rule, needs model.Needs) bool {
	return m.On(rule) && needs&^Honours(rule) == 0
}
