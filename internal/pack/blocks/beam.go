package blocks

// Beam search with greedy evaluation (BSG, Araya and Riff): a partial load is as good as its
// greedy completion.

import (
	"cmp"
	"slices"
)

// beamBytes caps the memory of one level of a beam.
const beamBytes = 48 << 20

// beam is one search, level by level. The nodes of a level may be expanded side by side.
type beam[V vector] struct {
	width, breadth int // the nodes in a level, and the children of a node
	nodes, spare   []node[V]
	depth          int
	// narrow is set once a limit on width or breadth has left something out.
	narrow bool
	ranked []child[V]
	seen   map[uint64]struct{}
}

type node[V vector] struct {
	load[V]
	outcome  outcome
	children []child[V]
}

// outcome is the worth and the hash of a greedy completion.
type outcome struct {
	worth float64
	hash  uint64
}

type child[V vector] struct {
	outcome
	move   move[V]
	parent int32
	placed float64 // the worth with the move made
}

// start makes a load the only node.
func (s *beam[V]) start(root *load[V], width, breadth int) {
	s.width, s.breadth, s.depth, s.narrow = width, breadth, 0, false
	s.nodes = slices.Grow(s.nodes[:0], 1)[:1]
	s.nodes[0].copyFrom(root)
}

// expand tries the best moves of one node, and shows each completion to found.
func (s *beam[V]) expand(b *builder[V], k int, found func(*load[V])) {
	n, most := &s.nodes[k], s.breadth
	if s.depth == 0 {
		most *= s.width
	}
	n.children = n.children[:0]
	for _, m := range b.choose(&n.load, most) {
		n.children = append(n.children, child[V]{n.outcome, m, int32(k), n.worth + b.worth[m.block]})
	}
	for j := range n.children {
		c, l := &n.children[j], &b.completed
		if j == 0 && s.depth > 0 { // the greedy's own move leads where the node did
			continue
		}
		b.ticks += l.copyFrom(&n.load)
		b.place(l, c.move.block, c.move.corner)
		b.complete(l)
		c.outcome = outcome{l.worth, l.hash}
		if found(l); b.meter.Stopped() {
			n.children = n.children[:j]
			return
		}
	}
}

// advance replaces the nodes by the best of their children, and reports whether there are any.
// Of children whose completions hold the same boxes it keeps one: that with most still open.
func (s *beam[V]) advance(b *builder[V]) bool {
	s.ranked = s.ranked[:0]
	for k := range s.nodes {
		s.ranked = append(s.ranked, s.nodes[k].children...)
		s.narrow = s.narrow || len(s.nodes[k].children) >= s.breadth
	}
	slices.SortFunc(s.ranked, func(x, y child[V]) int {
		if x.hash != y.hash && x.worth != y.worth {
			return cmp.Compare(y.worth, x.worth)
		}
		return cmp.Compare(x.placed, y.placed)
	})
	b.ticks += int64(100 + 100*len(s.ranked))
	if s.seen == nil {
		s.seen = map[uint64]struct{}{}
	}
	clear(s.seen)
	next, bytes := s.spare[:0], 0
	for k := range s.ranked {
		c := &s.ranked[k]
		if _, twin := s.seen[c.hash]; twin {
			continue
		}
		if len(next) == s.width || bytes > beamBytes || !b.spend() {
			s.narrow = true
			break
		}
		s.seen[c.hash] = struct{}{}
		next = slices.Grow(next, 1)[:len(next)+1]
		n := &next[len(next)-1]
		b.ticks += n.copyFrom(&s.nodes[c.parent].load)
		b.place(&n.load, c.move.block, c.move.corner)
		n.outcome, bytes = c.outcome, bytes+n.bytes()
	}
	s.nodes, s.spare, s.depth = next, s.nodes, s.depth+1
	return len(next) > 0
}

// run searches to the end on one worker.
func (s *beam[V]) run(b *builder[V], found func(*load[V])) {
	for more := true; more; more = s.advance(b) {
		for k := range s.nodes {
			s.expand(b, k, found)
		}
	}
}
