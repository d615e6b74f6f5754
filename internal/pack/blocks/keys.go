package blocks

// A cuboid's corners, coarsened and packed into one word, so that one subtraction compares them all
// (SIMD within a register). Keys are a filter: what passes is tested again on the true corners.

// keys makes the keys of the cuboids in one container. Lane 2i holds the low end on axis i, and
// lane 2i+1 the distance of the high end from the far wall. Each lane's top bit is a guard, which
// survives a subtraction just if the lane did not borrow.
type keys[V vector] struct {
	container, shift V
	guard            uint64
}

func newKeys[V vector](container V) keys[V] {
	k, bits := keys[V]{container: container}, 32/len(container)
	for i := range len(container) {
		k.shift[i] = shiftFor(container[i], 1<<(bits-1))
		k.guard |= (1<<bits + 1) << (bits - 1) << (2 * i * bits)
	}
	return k
}

// of returns the key of a cuboid in the container. If a contains b, no lane of a's exceeds b's.
func (k *keys[V]) of(c *cuboid[V]) (key uint64) {
	bits := 32 / len(c.lo)
	for i := len(c.lo) - 1; i >= 0; i-- {
		shift := k.shift[i] & 63
		key = (key<<bits|uint64((k.container[i]-c.hi[i])>>shift))<<bits | uint64(c.lo[i]>>shift)
	}
	return key
}

// reach returns, with the guards set, the key of a cuboid turned inside out and clipped to the
// container. If another cuboid touches it, no lane of that one's key exceeds this.
func (k *keys[V]) reach(c *cuboid[V]) uint64 {
	var inverse cuboid[V]
	for i := range len(c.lo) {
		inverse.lo[i], inverse.hi[i] = min(c.hi[i], k.container[i]), max(c.lo[i], 0)
	}
	return k.of(&inverse) | k.guard
}
