package fit

import (
	"sync"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// contest is a race of methods on one question, and the first answer.
type contest struct {
	tasks  []work.Task
	once   sync.Once
	answer model.Answer
}

// enter adds a method, on the terms of a task. Without an answer it drops out.
func (c *contest) enter(terms work.Task, method func(*work.Meter) model.Answer) {
	terms.Run = func(m *work.Meter) bool {
		answer := method(m)
		return answer.Verdict != model.Unknown && c.settle(answer)
	}
	c.tasks = append(c.tasks, terms)
}

// settle keeps the first answer, and returns true to end the race.
func (c *contest) settle(answer model.Answer) bool {
	c.once.Do(func() { c.answer = answer })
	return true
}

func (c *contest) run(m *work.Meter, workers int) model.Answer {
	work.Race(m, workers, c.tasks)
	return c.answer
}
