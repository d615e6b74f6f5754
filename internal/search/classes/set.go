package classes

import "math/bits"

// set is a set of boxes. The search is compiled once for each width, so that up to
// 64 boxes every operation is a single instruction.
type set interface {
	~[1]uint64 | ~[2]uint64 | ~[4]uint64 | ~[8]uint64
}

func and[S set](a, b S) S {
	for w := 0; w < len(a); w++ {
		a[w] &= b[w]
	}
	return a
}

func or[S set](a, b S) S {
	for w := 0; w < len(a); w++ {
		a[w] |= b[w]
	}
	return a
}

func minus[S set](a, b S) S {
	for w := 0; w < len(a); w++ {
		a[w] &^= b[w]
	}
	return a
}

// word returns the index of the word that holds v.
func word[S set](s S, v int) int { return v >> 6 & (len(s) - 1) }

func with[S set](s S, v int) S {
	s[word(s, v)] |= 1 << (v & 63)
	return s
}

func without[S set](s S, v int) S {
	s[word(s, v)] &^= 1 << (v & 63)
	return s
}

func has[S set](s S, v int) bool { return s[word(s, v)]>>(v&63)&1 != 0 }

// some reports whether s has a member.
func some[S set](s S) bool {
	var members uint64
	for w := 0; w < len(s); w++ {
		members |= s[w]
	}
	return members != 0
}

// first returns the least member of a set that has one.
func first[S set](s S) int {
	w := 0
	for w < len(s)-1 && s[w] == 0 {
		w++
	}
	return w<<6 + bits.TrailingZeros64(s[w])
}

// rest returns s without its least member.
func rest[S set](s S) S {
	w := 0
	for w < len(s)-1 && s[w] == 0 {
		w++
	}
	s[w] &= s[w] - 1
	return s
}

func count[S set](s S) int {
	n := 0
	for w := 0; w < len(s); w++ {
		n += bits.OnesCount64(s[w])
	}
	return n
}
