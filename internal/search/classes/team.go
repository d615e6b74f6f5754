package classes

import (
	"runtime"
	"slices"
	"sync"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/work"
)

// Name is how answers of this search are signed.
const Name = "classes"

const (
	maxCopies    = 512
	maxVariables = 1 << 18
	sharedGlue   = 6       // learned clauses up to this glue go to the other workers
	inboxWords   = 1 << 18 // a worker that reads its inbox too rarely misses the rest
)

// Team is one search, shared by any number of workers. Each explores a subtree, given by
// assumptions, and splits it whenever another worker is idle.
type Team struct {
	in       model.Instance
	encoding func() *encoding

	mu       sync.Mutex
	subtrees [][]lit // waiting for a worker
	open     int     // subtrees that are waiting or being explored
	idle     int     // workers without one
	seats    []*seat
}

// Handles reports whether the search's variables for the instance fit in memory.
func Handles(in model.Instance) bool {
	n, axes := model.Copies(in), len(in.Container)
	variables := axes * n * (n - 1) / 2
	for _, b := range in.Boxes {
		variables += b.Count * len(b.Turns) * axes * min(axes, len(b.Turns)) / 4 // their clauses weigh as much
	}
	return n <= maxCopies && variables <= maxVariables
}

// NewTeam prepares the search of an instance that has boxes and that it [Handles].
func NewTeam(in model.Instance) *Team {
	encoding := sync.OnceValue(func() *encoding { return newEncoding(in) })
	return &Team{in: in, encoding: encoding, subtrees: [][]lit{nil}, open: 1}
}

// Work runs one worker, until the search has an answer or the meter stops.
// It may be called from several goroutines.
func (t *Team) Work(m *work.Meter) model.Answer {
	m.Calls[work.Classes]++
	switch n := model.Copies(t.in); {
	case n <= 64:
		return serve[[1]uint64](m, t, nil)
	case n <= 128:
		return serve[[2]uint64](m, t, nil)
	case n <= 256:
		return serve[[4]uint64](m, t, nil)
	}
	return serve[[8]uint64](m, t, nil)
}

func serve[S set](m *work.Meter, t *Team, onLearn func([]lit)) model.Answer {
	place := t.join()
	s, ok := newSearch[S](m, t.encoding())
	if !ok {
		return model.Refuted(Name)
	}
	s.onLearn = onLearn
	s.prepareSections()
	w := worker[S]{search: s, seat: place}
	for s.report() {
		if w.subtree, ok = t.take(m); !ok {
			break
		}
		switch end := w.explore(); {
		case end == packed:
			return model.Fits(w.packing, Name)
		case end == refuted, end == exhausted && t.finish():
			return model.Refuted(Name)
		}
	}
	return model.Answer{}
}

// take waits for a subtree, and reports false if the meter stops or the search ends first.
func (t *Team) take(m *work.Meter) ([]lit, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.idle++
	defer func() { t.idle-- }()
	for len(t.subtrees) == 0 {
		if t.open == 0 {
			return nil, false
		}
		t.mu.Unlock()
		runtime.Gosched()
		alive := m.Yield()
		if t.mu.Lock(); !alive {
			return nil, false
		}
	}
	subtree := t.subtrees[0]
	t.subtrees = t.subtrees[1:]
	return subtree, true
}

// finish closes a subtree that holds no packing, and reports whether it was the last.
func (t *Team) finish() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open--
	return t.open == 0
}

// seat is one worker's link to its team. Clauses travel laid out as in the store. They hold in
// every subtree, since assumptions are decisions and so appear in the clauses that need them.
type seat struct {
	team           *Team
	inbox          []lit // guarded by the team's lock
	outbox, opened []lit
}

func (t *Team) join() *seat {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := &seat{team: t}
	t.seats = append(t.seats, s)
	return s
}

// offer hands the subtree below the assumptions and one more to an idle worker, if there is one.
func (s *seat) offer(assumptions []lit, l lit) bool {
	t := s.team
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.idle <= len(t.subtrees) {
		return false
	}
	t.subtrees = append(t.subtrees, append(slices.Clone(assumptions), l))
	t.open++
	return true
}

func (s *seat) publish(clause []lit, glue int) {
	if glue <= sharedGlue {
		s.outbox = append(append(s.outbox, lit(len(clause)), lit(glue<<glueShift)), clause...)
	}
}

// collect sends what this worker has published and returns what the others have.
func (s *seat) collect() []lit {
	s.team.mu.Lock()
	defer s.team.mu.Unlock()
	for _, other := range s.team.seats {
		if other != s && len(other.inbox) < inboxWords {
			other.inbox = append(other.inbox, s.outbox...)
		}
	}
	s.outbox, s.inbox, s.opened = s.outbox[:0], s.opened[:0], s.inbox
	return s.opened
}
