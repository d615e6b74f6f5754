package work

// A search is split on demand, by its own hand: a worker that has nothing better to do raises a
// flag, and the search gives away a subtree at the next node that suits it.

import "sync/atomic"

// Subtree explores a part of a search. It returns false if that part is exhausted or the meter
// has stopped, and true to end the whole search, as on finding a packing.
type Subtree func(m *Meter, crew *Crew) bool

// Crew is a search's link to the other workers. A nil Crew has none, and never wants a subtree.
type Crew struct {
	race   race
	wanted atomic.Bool
}

// Split runs a search that may hand subtrees to other workers, of which at most the given number
// are under way at once. It reports whether the search was exhausted: every subtree returned
// false, and no meter stopped. All have returned when Split does, and m has paid for them.
//
// With one worker it merely calls root, with m and a nil crew.
func Split(m *Meter, most int, root Subtree) (exhausted bool) {
	if most <= 1 || !m.hasWorkers() && !m.account.eager {
		return !root(m, nil) && !m.Stopped()
	}
	c := &Crew{race: race{meter: m, most: most}}
	c.race.crew = c
	c.add(root, 0)
	c.race.run(1)
	return !c.race.over
}

// hasWorkers reports whether the outermost race around m has more than one worker.
func (m *Meter) hasWorkers() bool {
	for t := m.task; t != nil; t = t.race.meter.task {
		if t.race.meter.task == nil {
			return t.race.pool != nil
		}
	}
	return false
}

// Wanted reports whether a worker would take a subtree now. It is cheap enough for every node,
// and stays true until a subtree is forked.
func (c *Crew) Wanted() bool {
	if c == nil {
		return false
	}
	r := &c.race
	return c.wanted.Load() || r.meter.account.eager && r.pool == nil && len(r.runners) < min(r.most, eagerSubtrees)
}

// Fork hands over a subtree that the caller, whose meter is m, will not explore itself, and
// counts a split. The subtree gets a meter of its own and may run on any goroutine, at once.
func (c *Crew) Fork(m *Meter, subtree Subtree) {
	m.Splits++
	if p := c.race.pool; p != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.ready.Signal()
	}
	c.wanted.Store(false)
	c.add(subtree, c.race.furthestBehind().clock)
}

func (c *Crew) add(subtree Subtree, clock float64) {
	task := Task{Share: 1, Run: func(m *Meter) bool { return subtree(m, c) }}
	c.race.runners = append(c.race.runners, &runner{Task: task, race: &c.race, clock: clock})
}
