package graph

import "math/bits"

// TransitiveOrientation returns an order of the vertices such that pointing each edge
// from its earlier to its later end is transitive: arcs a->b and b->c imply a->c.
// It reports false if g has no such orientation.
//
// This is Golumbic's decomposition: orient an edge and all that it forces, take those
// edges out, and repeat. Each edge costs one pass over a row of the matrix.
func TransitiveOrientation(g *Graph) (order []int, ok bool) {
	n := g.Len()
	o := orientation{left: newMatrix(n), out: newMatrix(n), in: newMatrix(n)}
	ends := 0
	for v, row := range g.rows {
		copy(o.left[v], row)
		ends += row.count()
	}
	o.class = make([]arc, 0, ends/2) // one class often takes nearly every edge
	for a, row := range o.left {
		for b := row.first(); b >= 0; b = row.first() {
			if !o.orientClass(a, b) {
				return nil, false
			}
		}
	}
	// By transitivity, an arc's head has more predecessors than its tail.
	before := make([]int, n)
	for v, row := range o.in {
		before[v] = row.count()
	}
	return verticesBy(n, func(a, b int) int { return before[a] - before[b] }), true
}

type arc struct{ tail, head int32 }

type orientation struct {
	left    []set // the edges in no finished class
	out, in []set
	class   []arc
}

// orientClass orients the implication class of a->b and removes its edges. If ab and ac
// are edges and bc is not, both point the same way from a. It reports false if the class
// holds an arc and its reverse.
func (o *orientation) orientClass(a, b int) bool {
	o.class = o.class[:0]
	o.point(a, b)
	for done := 0; done != len(o.class); done++ { // the class grows as it is read
		a, b := int(o.class[done].tail), int(o.class[done].head)
		if o.out[b].has(a) {
			return false
		}
		rowB, outA, inB := o.left[b], o.out[a], o.in[b]
		for w, wordA := range o.left[a] {
			for heads := wordA &^ rowB[w] &^ outA[w]; heads != 0; heads &= heads - 1 {
				o.point(a, w<<6+bits.TrailingZeros64(heads))
			}
			for tails := rowB[w] &^ wordA &^ inB[w]; tails != 0; tails &= tails - 1 {
				o.point(w<<6+bits.TrailingZeros64(tails), b)
			}
		}
	}
	for _, e := range o.class {
		o.left[e.tail].remove(int(e.head))
		o.left[e.head].remove(int(e.tail))
	}
	return true
}

func (o *orientation) point(tail, head int) {
	o.out[tail].add(head)
	o.in[head].add(tail)
	o.class = append(o.class, arc{int32(tail), int32(head)})
}
