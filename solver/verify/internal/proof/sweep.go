package proof

import (
	"encoding/binary"
	"slices"
)

// Limits of a sweep, under which every area fits a word.
const (
	maxSweptCopies = 1024
	maxSweptSide   = 1 << 24
)

// sweep replays a tree that gives the copies of a two-axis lemma their x, from left to right.
//
// A schedule is an x and a turn for every copy such that no column is overfull. Every packing has one.
// Of a schedule and its mirror image, one has at most half of the empty area in the left half; call that
// balanced. Two moves keep it so: a box shifts one column to the left, or it jumps, in any turn, into a hole
// that lies wholly to its left. Both lower the sum of all x, so they end in a schedule that is settled.
//
// A node is the copies started so far and a column x. Its completions start the others at x or later,
// and at x only options from a given one on, so that each set is met once. It claims that no completion
// is balanced, and settled from x on. That does not depend on where the started boxes lie, only on the
// heights that they block from x on; so it can be remembered.
type sweep struct {
	*checker
	width, height int64
	parts         []part
	options       []option // by part, then by turn
	left          []int64  // by part: the copies that have not started
	starts        []start
	slack         int64            // the empty area of any schedule
	barren        map[string]int64 // the nodes that were kept, each with its gap

	// Memory that the nodes reuse.
	steps  []step
	bytes  []byte
	sums   []uint64
	strips []strip
}

// option is one turn of one part. Its width lies along the sweep.
type option struct {
	part          int
	width, height int64
}

type start struct {
	option
	x int64
}

// column is a node of the tree, apart from the starts.
type column struct {
	x      int64
	from   int   // the first option that may still start at x
	parts  int   // only so many parts are in play; without all of them, no balance is asked
	gap    int64 // the height that is free just left of x, or less; a box that low could shift
	wasted int64 // the empty area left of both x and the middle
}

func (c *checker) newSweep(l load, along int) *sweep {
	c.need(len(l.sides) == 2, "a sweep needs two axes")
	c.need(slices.Max(l.sides) <= maxSweptSide, "a sweep is past the limit of 16,777,216 on a side")
	s := &sweep{checker: c, width: l.sides[along], height: l.sides[1-along], parts: l.parts, barren: map[string]int64{}}
	s.slack = s.width * s.height
	for _, p := range c.expand(l, maxSweptCopies) {
		s.slack -= p.turns[0][0] * p.turns[0][1]
	}
	for k, p := range l.parts {
		s.left = append(s.left, p.count)
		for _, turn := range p.turns {
			s.options = append(s.options, option{k, turn[along], turn[1-along]})
		}
	}
	return s
}

func (s *sweep) node(c column) {
	s.descend()
	s.spend(int64(50 + 10*len(s.starts) + 5*len(s.options)))
	switch string(s.word()) {
	case "branch":
		s.need(slices.ContainsFunc(s.left[:c.parts], func(n int64) bool { return n > 0 }), "a sweep branches with no box left to start")
		s.branch(c, s.node)
	case "rows":
		s.need(!s.rowsHaveRoom(c), "the rows of a sweep have room for the boxes that are left")
	case "columns":
		s.need(!s.columnsHaveRoom(c), "the columns of a sweep have room for the boxes that are left")
	case "only":
		s.node(s.only(c, int(s.number(1, int64(c.parts)-1))))
	case "keep":
		c.gap = s.number(0, c.gap) // a smaller gap bars fewer boxes
		s.node(c)
		key := string(s.key(c))
		s.hold(80 + len(key))
		if gap, found := s.barren[key]; !found || c.gap < gap {
			s.barren[key] = c.gap
		}
	case "known":
		gap, found := s.barren[string(s.key(c))]
		s.need(found, "the sweep has kept no such node")
		s.need(gap <= c.gap, "the sweep has kept that node only for a greater gap")
	default:
		s.unexpected("branch, rows, columns, only, keep or known")
	}
	s.ascend()
}

// branch visits a child for each option that may start next at x, and then one in which no more do.
// In that one the column stays as it is up to the next end of a box: a box that started between them
// could shift. And a box that is still to come, and fits the hole between them, could jump there.
func (s *sweep) branch(c column, visit func(column)) {
	here, holeFilled := s.profile(c)[0], false
	for k, o := range s.options {
		if o.part >= c.parts || s.left[o.part] == 0 || o.height > here.free {
			continue
		}
		holeFilled = holeFilled || c.x+o.width <= here.end
		if k < c.from || o.height <= c.gap || c.x+o.width > s.width {
			continue
		}
		s.left[o.part]--
		s.starts = append(s.starts, start{o, c.x})
		visit(column{c.x, k, c.parts, c.gap, c.wasted})
		s.starts = s.starts[:len(s.starts)-1]
		s.left[o.part]++
	}
	wasted := c.wasted + s.watched(c, c.x, here.end)*here.free
	if here.end < s.width && !s.unbalanced(c, wasted) && !holeFilled {
		visit(column{x: here.end, parts: c.parts, gap: here.free, wasted: wasted})
	}
}

// only returns the node which claims that the first parts alone have no settled schedule from here on, and
// so none at all. If all their options are passed, they start at x+1 or later.
func (s *sweep) only(c column, parts int) column {
	if s.options[c.from].part >= parts {
		c.x++
	}
	return column{x: c.x, parts: parts}
}

// watched returns how many of the columns between two x count for the balance.
func (s *sweep) watched(c column, from, to int64) int64 {
	if c.parts < len(s.parts) {
		return 0
	}
	return max(min(to, s.width/2)-from, 0)
}

func (s *sweep) unbalanced(c column, wasted int64) bool {
	return c.parts == len(s.parts) && 2*wasted > s.slack
}

// key returns all that a node's claim depends on, but the gap.
func (s *sweep) key(c column) []byte {
	key := s.bytes[:0]
	for _, n := range [...]int64{int64(c.parts), c.x, int64(c.from), c.wasted} {
		key = binary.AppendVarint(key, n)
	}
	for _, n := range s.left[:c.parts] {
		key = binary.AppendVarint(key, n)
	}
	for _, step := range s.profile(c) {
		key = binary.AppendVarint(binary.AppendVarint(key, step.end), step.free)
	}
	s.bytes = key
	return key
}

// step is a run of columns in which the same height is free.
type step struct{ end, free int64 }

// profile returns the steps from x to the far wall. The list is valid until the next call.
func (s *sweep) profile(c column) []step {
	s.steps = append(s.steps[:0], step{end: s.width, free: s.height})
	steps := s.steps
	for _, st := range s.starts {
		end := st.x + st.width
		if st.part >= c.parts || end <= c.x {
			continue
		}
		at := 0
		for ; steps[at].end < end; at++ {
			steps[at].free -= st.height
		}
		if steps[at].end > end {
			steps = slices.Insert(steps, at, step{end, steps[at].free})
		}
		steps[at].free -= st.height
	}
	s.spend(int64(len(steps) * len(s.starts)))
	s.steps = steps
	return steps
}
