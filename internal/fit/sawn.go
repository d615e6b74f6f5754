package fit

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

func (c *contest) enterSaws(m *work.Meter, in model.Instance, _ Options, needs model.Needs) {
	if needs == model.NeedsCuts && m.On(work.Towers) && model.Copies(in) <= 32 {
		c.enterTowers(in)
	}
}
