package pack

import (
	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/sums"
)

const stockBits = 1 << 10

// stock estimates, for one axis, how much of an empty strip the boxes that are left cannot fill:
// their lengths may not add up to its length, or those short enough may not have its area.
// It leaves out the small boxes, which would make every strip look as if it could be filled.
type stock struct {
	small   float64 // the area below which a box is left out
	filler  float64 // the area of those that are left
	side    int64
	shift   uint
	tiles   []stockTile // by ascending length
	shorter []int16     // by length>>shift: how many tiles may be that short
	area    []float64   // by such a count: the area of those that are left
	lengths []int64
	sums    sums.Table
}

type stockTile struct {
	copy   int32
	length int64
	area   float64
}

func (s *stock) prepare(side int64, small float64, tiles []tile, length func(tile) int64) {
	s.side, s.small, s.shift, s.tiles = side, small, 0, s.tiles[:0]
	for side>>s.shift > stockBits {
		s.shift++
	}
	keys := make([]int64, len(tiles))
	for k, t := range tiles {
		keys[k] = -length(t)
	}
	for _, k := range model.Descending(keys) {
		s.tiles = append(s.tiles, stockTile{tiles[k].copy, -keys[k], float64(tiles[k].width) * float64(tiles[k].height)})
	}
	s.area, s.shorter = append(s.area[:0], make([]float64, len(tiles)+1)...), s.shorter[:0]
	for at, count := int64(0), 0; at <= side>>s.shift; at++ {
		for count < len(s.tiles) && s.tiles[count].length>>s.shift <= at {
			count++
		}
		s.shorter = append(s.shorter, int16(count))
	}
}

// count takes stock of the copies that are left, and returns the work done.
func (s *stock) count(left *copySet) int64 {
	s.filler = 0
	lengths, area := s.lengths[:0], 0.0
	for k, t := range s.tiles {
		switch {
		case !left.has(int(t.copy)):
		case t.area < s.small:
			s.filler += t.area
		default:
			lengths, area = append(lengths, t.length), area+t.area
		}
		s.area[k+1] = area
	}
	s.lengths = lengths
	s.sums.Reset(s.side, stockBits)
	return 30 + 2*int64(len(s.tiles)) + s.sums.AddAll(lengths)
}

// waste returns the area that must stay empty in a strip of the given length and breadth.
func (s *stock) waste(length, breadth int64) float64 {
	fillable := min(float64(s.sums.AtMost(length))*float64(breadth), s.area[s.shorter[length>>s.shift]])
	return float64(length)*float64(breadth) - fillable
}

// copySet has a bit for each copy.
type copySet [maxBeamCopies / 64]uint64

func (c *copySet) has(v int) bool { return c[v>>6]>>(v&63)&1 != 0 }
