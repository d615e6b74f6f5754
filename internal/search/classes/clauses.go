package classes

// The clause store, with the two watched literals of Moskewicz and others (Chaff, 2001).

import "slices"

// A stored clause is its length, a word of flags, and its literals. The first two are watched.
const (
	header = 2

	causeMask = 0xff
	usedFlag  = 1 << 8 // took part in a conflict since the last reduction
)

const (
	keptLength    = 5       // learned clauses this short outlive reductions, while memory allows
	idleLength    = 12      // a clause that took part in no conflict ranks as this much longer
	storeCapacity = 6 << 20 // literals in the store beyond which nothing learned is spared
)

// watch says that a clause needs a look when a literal turns false, unless blocker is true.
type watch struct {
	clause  reason
	blocker lit
}

// store holds the watched clauses.
type store struct {
	words   []lit
	given   int // words before this are the encoding, which is never deleted
	watches [][]watch
	ranks   []int64 // scratch for reduce
}

func (s *store) allocate(variables int) {
	s.words, s.watches = make([]lit, 1, 8*variables+64), make([][]watch, 2*variables)
	const each = 2
	block := make([]watch, each*len(s.watches))
	for l := range s.watches {
		s.watches[l] = block[each*l : each*l : each*(l+1)]
	}
}

func (s *store) literals(at reason) []lit {
	return s.words[at+header : at+header+reason(s.words[at])]
}

// attach stores and watches a clause of at least two literals.
func (s *store) attach(clause []lit, flags lit) reason {
	at := reason(len(s.words))
	s.watches[clause[0]] = append(s.watches[clause[0]], watch{at, clause[1]})
	s.watches[clause[1]] = append(s.watches[clause[1]], watch{at, clause[0]})
	s.words = append(append(s.words, lit(len(clause)), flags), clause...) // last: it may overwrite clause
	return at
}

// require adds a clause at the root, and reports false if the facts there contradict it.
// It may overwrite clause.
func (c *core) require(flags lit, clause ...lit) bool {
	open := 0
	for k, l := range clause {
		switch c.value[l] {
		case 1:
			return true
		case 0:
			clause[open], clause[k] = l, clause[open]
			open++
		}
	}
	switch {
	case open == 0:
		c.conflict = append(c.conflict[:0:0], clause...)
		return false
	case open == 1:
		c.logClause(clause[:1], clause)
		c.assign(clause[0], 0)
	case c.log != nil: // a log knows a clause by its literals, so the false ones stay
		c.attach(clause, flags)
	default:
		c.attach(clause[:open], flags)
	}
	return true
}

// propagateClauses assigns what the stored clauses imply, and reports false at a conflict.
func (c *core) propagateClauses() bool {
	for ; c.checked < len(c.trail); c.checked++ {
		if !c.visit(c.trail[c.checked].not()) {
			return false
		}
	}
	return true
}

// visit finds a new watch, or a consequence, for each clause that watches the false literal.
func (c *core) visit(fallen lit) bool {
	list, value := c.watches[fallen], c.value
	kept, opened := 0, 0
	for k, w := range list {
		if value[w.blocker] > 0 {
			list[kept] = w
			kept++
			continue
		}
		opened++
		clause := c.literals(w.clause)
		other := clause[0] ^ clause[1] ^ fallen
		if value[other] <= 0 {
			j := 2
			for j < len(clause) && value[clause[j]] < 0 {
				j++
			}
			if j < len(clause) {
				next := clause[j]
				clause[0], clause[1], clause[j] = other, next, fallen
				c.watches[next] = append(c.watches[next], watch{w.clause, other})
				continue
			}
			if value[other] < 0 {
				c.conflict = clause
				c.watches[fallen] = append(list[:kept], list[k:]...)
				return false
			}
			c.assign(other, w.clause)
		}
		list[kept] = watch{w.clause, other}
		kept++
	}
	c.watches[fallen] = list[:kept]
	c.ticks += int64(8 + 2*len(list) + 18*opened)
	return true
}

// reduce deletes the longer half of the learned clauses. It runs at the root, at a fixpoint,
// where no clause is needed as a reason.
func (c *core) reduce() {
	c.logFacts()
	spare := len(c.words)-c.given < storeCapacity
	rank := func(at int) int64 {
		length := int64(c.words[at])
		if spare && length <= keptLength {
			return 0
		}
		if c.words[at+1]&usedFlag == 0 {
			length += idleLength
		}
		return length<<32 | int64(len(c.words)-at)
	}
	c.ranks = append(c.ranks[:0], 0)
	for at := c.given; at < len(c.words); at += header + int(c.words[at]) {
		c.ranks = append(c.ranks, rank(at))
	}
	slices.Sort(c.ranks)
	worst := c.ranks[len(c.ranks)/2]

	for l, list := range c.watches {
		c.watches[l] = slices.DeleteFunc(list, func(w watch) bool { return int(w.clause) >= c.given })
	}
	old, end := c.words, c.given
	for at := c.given; at < len(old); {
		next := at + header + int(old[at])
		if rank(at) <= worst {
			c.words = old[:end]
			c.require(old[at+1]&^usedFlag, old[at+header:next]...)
			end, c.words = len(c.words), old
		}
		at = next
	}
	c.words = old[:end]
	c.ticks += int64(4*len(old) + 80*len(c.ranks))
}
