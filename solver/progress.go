package solver

import (
	"math/big"
	"sync"
	"time"

	"github.com/opp/opp/internal/core/work"
)

const progressInterval = 100 * time.Millisecond

// reporter makes the calls of [Options.Progress], one at a time. A nil reporter makes none.
type reporter struct {
	start   time.Time
	account *work.Account
	done    chan struct{}
	ticker  sync.WaitGroup

	mu       sync.Mutex
	callback func(Progress)
	last     Progress
}

func startReporter(callback func(Progress), start time.Time, account *work.Account) *reporter {
	if callback == nil {
		return nil
	}
	r := &reporter{start: start, account: account, done: make(chan struct{}), callback: callback}
	r.ticker.Go(func() {
		ticks := time.NewTicker(progressInterval)
		defer ticks.Stop()
		for {
			select {
			case <-r.done:
				return
			case <-ticks.C:
				r.mu.Lock()
				r.send(false)
				r.mu.Unlock()
			}
		}
	})
	return r
}

func (r *reporter) improved(objective, bound *big.Rat) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !equal(objective, r.last.Objective) || !equal(bound, r.last.Bound) {
		r.last.Objective, r.last.Bound = objective, bound
		r.send(true)
	}
}

func equal(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }

func (r *reporter) send(improved bool) {
	totals := r.account.Totals()
	r.last.Elapsed, r.last.Improved = time.Since(r.start), improved
	r.last.Nodes, r.last.Conflicts = totals.Nodes, totals.Conflicts
	r.callback(r.last)
}

func (r *reporter) stop() {
	if r != nil {
		close(r.done)
		r.ticker.Wait()
	}
}
