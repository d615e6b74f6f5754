package bounds

import (
	"math/big"
	"math/bits"
)

// Volume returns the scaled volume of all boxes, in containers.
func Volume(in Instance, s Scale) *big.Rat {
	return new(big.Rat).SetFrac(scaledVolume(in, s), s.bigUnit())
}

// Refutes reports whether the scaled volume exceeds one container, which proves that
// the boxes do not fit. False proves nothing: the test is necessary, not sufficient.
func Refutes(in Instance, s Scale) bool {
	if unit, ok := s.unit(); ok {
		sum := wideVolume(in, s)
		return sum.above > 0 || unit.less(sum.wide)
	}
	return scaledVolume(in, s).Cmp(s.bigUnit()) > 0
}

// Weights returns the scaled volume of one copy of each box, in units of 1/capacity
// container and rounded down. The weights of boxes that fit sum to at most capacity.
func Weights(in Instance, s Scale, capacity int64) []int64 {
	weights := make([]int64, len(in.Boxes))
	if unit, ok := s.unit(); ok && unit.hi == 0 {
		for k, b := range in.Boxes {
			hi, lo := bits.Mul64(s.least(b).lo, uint64(capacity))
			weight, _ := bits.Div64(hi, lo, unit.lo)
			weights[k] = int64(weight)
		}
		return weights
	}
	var m bigMeter
	var product, weight, rest big.Int
	unit, factor := s.bigUnit(), big.NewInt(capacity)
	for k, b := range in.Boxes {
		weight.QuoRem(product.Mul(m.least(s, b), factor), unit, &rest)
		weights[k] = weight.Int64()
	}
	return weights
}

// unit returns the scaled volume of the container, if it fits 128 bits.
// That of each box then does too.
func (s Scale) unit() (wide, bool) {
	unit := wide{lo: 1}
	for _, f := range s {
		var above uint64
		if unit, above = unit.times(uint64(f.Capacity())); above != 0 {
			return wide{}, false
		}
	}
	return unit, true
}

func (s Scale) bigUnit() *big.Int {
	unit := big.NewInt(1)
	for _, f := range s {
		unit.Mul(unit, big.NewInt(f.Capacity()))
	}
	return unit
}

// scaledVolume returns the volume of all boxes in the units of s.bigUnit.
func scaledVolume(in Instance, s Scale) *big.Int {
	if _, ok := s.unit(); ok {
		return wideVolume(in, s).big()
	}
	var m bigMeter
	var count, product big.Int
	sum := new(big.Int)
	for _, b := range in.Boxes {
		sum.Add(sum, product.Mul(m.least(s, b), count.SetInt64(int64(b.Count))))
	}
	return sum
}

func wideVolume(in Instance, s Scale) tally {
	var sum tally
	for _, b := range in.Boxes {
		sum.add(s.least(b), b.Count)
	}
	return sum
}

// least returns the least scaled volume among the box's turns. The unit must fit 128 bits.
func (s Scale) least(b Box) wide {
	var least wide
	for k, turn := range b.Turns {
		volume := wide{lo: 1}
		for axis := range s {
			volume, _ = volume.times(uint64(s[axis].Apply(turn[axis])))
		}
		if k == 0 || volume.less(least) {
			least = volume
		}
	}
	return least
}

// bigMeter measures boxes of any volume, and reuses its memory from one to the next.
type bigMeter struct{ best, volume, product, side big.Int }

// least is like [Scale.least]. Its result is good until the next call.
func (m *bigMeter) least(s Scale, b Box) *big.Int {
	for k, turn := range b.Turns {
		volume, product := m.volume.SetInt64(1), &m.product
		for axis := range s {
			volume, product = product.Mul(volume, m.side.SetInt64(s[axis].Apply(turn[axis]))), volume
		}
		if k == 0 || volume.Cmp(&m.best) < 0 {
			m.best.Set(volume)
		}
	}
	return &m.best
}

// roughVolume is [Volume] in floats.
func roughVolume(in Instance, s Scale) float64 {
	var sum float64
	for _, b := range in.Boxes {
		var least float64
		for k, turn := range b.Turns {
			volume := float64(b.Count)
			for axis := range s {
				volume *= float64(s[axis].Apply(turn[axis])) / float64(s[axis].Capacity())
			}
			if k == 0 || volume < least {
				least = volume
			}
		}
		sum += least
	}
	return sum
}
