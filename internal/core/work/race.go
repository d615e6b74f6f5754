package work

import (
	"fmt"
	"iter"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Task is one contestant in a [Race].
type Task struct {
	// Share is the task's claim on the cores, relative to the others'.
	Share float64
	// Delay is the work that a task of share 1 gets before this one starts.
	Delay int64
	// Patience, if set, is the work after which the share has fallen to half, on its way to a
	// quarter. It suits a method that mostly succeeds early or not at all.
	Patience int64
	// Run returns true to end the race, and false to drop out of it.
	Run func(m *Meter) bool
}

// firstSlice is the length of a task's first turn. Turns grow with the work it has done.
const firstSlice = 25 * Microsecond

// runner is a task as a coroutine.
type runner struct {
	Task
	meter  *Meter
	clock  float64 // work done for each unit of share; the lowest runs next
	resume func() (int64, bool)
	stop   func()
	won    bool
}

// race is the queue of the runners that wait for a core.
type race struct {
	mu      sync.Mutex
	waiting []*runner
	over    bool
}

// Race runs tasks in turns on up to the given number of goroutines, until one wins, all have
// dropped out, or m stops. Every task has returned when Race does. With more than one worker
// the work is drawn from the account, so m must not come from [Meter.Within].
func Race(m *Meter, workers int, tasks []Task) {
	r := &race{waiting: make([]*runner, len(tasks))}
	for k, t := range tasks {
		r.waiting[k] = &runner{Task: t, clock: float64(t.Delay)}
	}
	defer r.unwind(m)
	if workers = min(workers, len(tasks)); workers <= 1 {
		r.serve(m, false)
		return
	}
	var group errgroup.Group
	for range workers {
		group.Go(func() (err error) {
			own := m.account.Meter()
			defer own.Close()
			defer func() {
				if cause := recover(); cause != nil {
					r.end()
					err = fmt.Errorf("%v\n%s", cause, debug.Stack())
				}
			}()
			r.serve(own, true)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		panic(err) // on the caller's goroutine, where it can be recovered
	}
	m.Yield() // lets m see an exhausted account
}

// serve gives turns to the waiting runners until none is left for this worker.
func (r *race) serve(m *Meter, parallel bool) {
	for t := r.exchange(nil); t != nil; t = r.exchange(t) {
		if t.resume == nil {
			t.start(m, parallel)
		}
		spent, alive := t.resume()
		if parallel {
			m.drain(t.meter.Counters)
		}
		if !alive {
			spent = t.meter.granted - t.meter.left
		}
		t.clock += float64(spent) / t.share()
		if !m.Spend(spent) || t.won {
			r.end()
		}
		if !alive {
			t = nil
		}
	}
}

// exchange puts a runner back, and takes the one that is furthest behind.
func (r *race) exchange(back *runner) *runner {
	r.mu.Lock()
	defer r.mu.Unlock()
	if back != nil {
		r.waiting = append(r.waiting, back)
	}
	if r.over || len(r.waiting) == 0 {
		return nil
	}
	next := 0
	for k, t := range r.waiting {
		if t.clock < r.waiting[next].clock {
			next = k
		}
	}
	t := r.waiting[next]
	r.waiting = slices.Delete(r.waiting, next, next+1)
	return t
}

func (r *race) end() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.over = true
}

// unwind makes Spend fail in every suspended task, and waits for it to return.
func (r *race) unwind(m *Meter) {
	for _, t := range r.waiting {
		if t.stop == nil {
			continue
		}
		t.stop()
		if t.meter.Counters != m.Counters {
			m.drain(t.meter.Counters)
		}
	}
}

func (t *runner) share() float64 {
	if t.Patience == 0 {
		return t.Share
	}
	return t.Share / min(1+float64(t.meter.settled)/float64(t.Patience), 4)
}

func (t *runner) start(m *Meter, parallel bool) {
	t.resume, t.stop = iter.Pull(func(yield func(int64) bool) {
		t.meter = m.child(func(spent int64) int64 {
			if !yield(spent) {
				return 0
			}
			return min(max(t.meter.settled/4, firstSlice), quantum)
		})
		if parallel {
			t.meter.Counters = new(Counters)
		}
		t.meter.left, t.meter.granted = firstSlice, firstSlice
		t.won = t.Run(t.meter)
	})
}
