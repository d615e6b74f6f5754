package graph

import "math/bits"

// set is a set of vertices, one bit for each.
type set []uint64

func newSet(n int) set { return make(set, (n+63)/64) }

func fullSet(n int) set {
	s := newSet(n)
	for v := range n {
		s.add(v)
	}
	return s
}

// newMatrix returns n empty sets in one block of memory.
func newMatrix(n int) []set {
	words := (n + 63) / 64
	block, rows := make(set, n*words), make([]set, n)
	for v := range rows {
		rows[v] = block[v*words : (v+1)*words : (v+1)*words]
	}
	return rows
}

func (s set) add(v int)      { s[v>>6] |= 1 << (v & 63) }
func (s set) remove(v int)   { s[v>>6] &^= 1 << (v & 63) }
func (s set) has(v int) bool { return s[v>>6]>>(v&63)&1 != 0 }

func (s set) intersect(t set) {
	for k, word := range t {
		s[k] &= word
	}
}

func (s set) subtract(t set) {
	for k, word := range t {
		s[k] &^= word
	}
}

// first returns the least vertex, or -1 if the set is empty.
func (s set) first() int {
	for k, word := range s {
		if word != 0 {
			return k<<6 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (s set) count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s set) all(yield func(int) bool) {
	for k, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(k<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
