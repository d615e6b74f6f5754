package sweep

import (
	"math/bits"
	"slices"

	"github.com/opp/opp/internal/core/model"
)

// memoWords caps the stored keys. A full memo is emptied.
const memoWords = 2 << 20

// memo remembers the states from which no schedule can be completed. It compares whole keys:
// the boxes started, x and the profile.
type memo struct {
	started []uint64 // a bit field for each box
	fields  []field
	narrow  bool // an x and a height fit one word

	key     []uint64
	slots   []uint64 // high half of the hash, and the entry's offset
	entries []uint64 // each is its key's length, its gap and its key
	used    int
}

type field struct{ word, shift uint }

func (m *memo) prepare(in model.Instance) {
	var at field
	for _, b := range in.Boxes {
		width := uint(bits.Len(uint(b.Count)))
		if at.shift+width > 64 {
			at = field{word: at.word + 1}
		}
		m.fields = append(m.fields, at)
		at.shift += width
	}
	m.started, m.narrow = make([]uint64, at.word+1), slices.Max(in.Container) < 1<<32
}

func (m *memo) count(box int, change int64) {
	f := m.fields[box]
	m.started[f.word] += uint64(change << f.shift)
}

func (m *memo) buildKey(c column) {
	m.key = append(append(m.key[:0], m.started...), uint64(c.x))
	for _, st := range c.profile {
		if m.narrow {
			m.key = append(m.key, uint64(st.end)<<32|uint64(st.height))
		} else {
			m.key = append(m.key, uint64(st.end), uint64(st.height))
		}
	}
}

func hash(key []uint64) uint64 {
	h := uint64(len(key))
	for _, word := range key {
		hi, lo := bits.Mul64(h^word, 0x9e3779b97f4a7c15)
		h = hi ^ lo
	}
	return h
}

// find returns the slot that holds the key or should, and the key's tag.
func (m *memo) find(key []uint64) (slot *uint64, tag uint64) {
	tag = hash(key) >> 32
	for at := tag; ; at++ {
		slot = &m.slots[at&uint64(len(m.slots)-1)]
		if *slot == 0 {
			return slot, tag
		}
		if *slot>>32 == tag {
			if entry := m.entries[uint32(*slot):]; slices.Equal(entry[2:2+entry[0]], key) {
				return slot, tag
			}
		}
	}
}

// holds reports whether the state is known to be barren. A greater gap only bars more boxes.
func (m *memo) holds(c column) bool {
	if m.used == 0 {
		return false
	}
	m.buildKey(c)
	slot, _ := m.find(m.key)
	return *slot != 0 && m.entries[uint32(*slot)+1] <= uint64(c.gap)
}

// record notes that the state is barren, and returns the work done.
func (m *memo) record(c column) int64 {
	if len(m.entries) > memoWords {
		clear(m.slots)
		m.entries, m.used = m.entries[:1], 0
	}
	if 2*m.used >= len(m.slots) {
		m.grow()
	}
	m.buildKey(c)
	slot, tag := m.find(m.key)
	if *slot != 0 {
		m.entries[uint32(*slot)+1] = uint64(c.gap)
		return 40
	}
	*slot = tag<<32 | uint64(len(m.entries))
	m.entries = append(append(m.entries, uint64(len(m.key)), uint64(c.gap)), m.key...)
	m.used++
	return 100
}

func (m *memo) grow() {
	old := m.slots
	if m.slots = make([]uint64, max(4*len(old), 128)); old == nil {
		m.entries = make([]uint64, 1, 256) // no entry has offset 0
	}
	mask := uint64(len(m.slots) - 1)
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		at := slot >> 32
		for m.slots[at&mask] != 0 {
			at++
		}
		m.slots[at&mask] = slot
	}
}
