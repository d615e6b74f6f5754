package towers

// network is the difference constraints on one axis, closed under longest paths: a simple temporal
// network (Dechter, Meiri and Pearl 1991). Its vertices are the copies and the wall.
type network struct {
	// least[a][b] is the least that b's start can exceed a's. Both extremes can be attained.
	least [wall + 1][wall + 1]int64
	// bound counts the constraints. Without any, the axis can be mirrored.
	bound int
}

// wall is the vertex that stays at the origin.
const wall = MaxCopies

// gap says that on an axis, b starts at least so much after a.
type gap struct {
	axis, a, b int
	least      int64
}

// change is one entry of the trail.
type change struct {
	cell *int64
	was  int64
}

// enter adds copy v, which may start anywhere up to latest, to the copies before it.
func (n *network) enter(v int, latest int64) {
	n.least[wall][v], n.least[v][wall], n.least[v][v] = 0, -latest, 0
	for u := range v {
		n.least[u][v], n.least[v][u] = n.least[u][wall], n.least[wall][u]-latest
	}
}

// start returns the earliest start of a copy. All earliest starts together meet every constraint.
func (s *search) start(axis, v int) int64 { return s.axes[axis].least[wall][v] }

func (s *search) allows(g gap) bool  { return g.least+s.axes[g.axis].least[g.b][g.a] <= 0 }
func (s *search) implies(g gap) bool { return g.least <= s.axes[g.axis].least[g.a][g.b] }

// impose adds a constraint that the network allows.
func (s *search) impose(g gap) {
	n := &s.axes[g.axis]
	for i := range s.present + 1 {
		if i == s.present {
			i = wall
		}
		via := n.least[i][g.a] + g.least
		if via <= n.least[i][g.b] {
			continue
		}
		s.meter.Spend(int64(4 * s.present))
		for j := range s.present + 1 {
			if j == s.present {
				j = wall
			}
			if cell, path := &n.least[i][j], via+n.least[g.b][j]; path > *cell {
				s.trail, *cell = append(s.trail, change{cell, *cell}), path
			}
		}
	}
}

// under reports whether the search goes on to succeed with more constraints, if they are allowed.
// If it does not, they are taken back.
func (s *search) under(next func() bool, gaps ...gap) bool {
	if len(gaps) == 0 {
		return next()
	}
	g, mark := gaps[0], len(s.trail)
	if !s.allows(g) {
		return false
	}
	s.impose(g)
	s.axes[g.axis].bound++
	if s.under(next, gaps[1:]...) {
		return true
	}
	s.axes[g.axis].bound--
	for ; len(s.trail) > mark; s.trail = s.trail[:len(s.trail)-1] {
		last := s.trail[len(s.trail)-1]
		*last.cell = last.was
	}
	return false
}
