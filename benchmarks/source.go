package benchmarks

// source is SplitMix64. Package math/rand does not promise to keep the way in which it
// turns bits into ranges, and an instance must stay what its name says.
type source struct{ state uint64 }

// newSource derives the stream from the instance's name, which holds the seed, so that
// instances of different classes and sizes share no boxes.
func newSource(name string) *source {
	s := new(source)
	for _, c := range []byte(name) {
		s.state = s.next() ^ uint64(c)
	}
	return s
}

func (s *source) next() uint64 {
	s.state += 0x9e3779b97f4a7c15
	z := s.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// between returns a number in lo..hi. The bias of the remainder is below one in 10^7.
func (s *source) between(lo, hi int64) int64 { return lo + int64(s.next()%uint64(hi-lo+1)) }

// index returns a number in 0..n-1.
func (s *source) index(n int) int { return int(s.between(0, int64(n)-1)) }
