package batch

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is part K of N, with K from 1. The zero value is the whole.
type Shard struct {
	K, N int
}

// ParseShard reads "K/N".
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	k, badK := strconv.Atoi(before)
	n, badN := strconv.Atoi(after)
	if badK != nil || badN != nil || k < 1 || k > n {
		return Shard{}, fmt.Errorf("%q is not K/N with K from 1 to N, such as 2/8", text)
	}
	return Shard{K: k, N: n}, nil
}

func (s Shard) String() string {
	if s.N == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.K, s.N)
}

// holds goes by the name alone, so that adding, removing, editing or reordering instances
// moves no other instance to another shard.
func (s Shard) holds(name string) bool {
	return s.N <= 1 || hash([]byte(name))%uint64(s.N) == uint64(s.K-1)
}
