// Package pack looks for packings without proving anything. Every packer takes its budget from a
// meter and its randomness from a seed.
//
//   - [Shelves] and [Guillotine] build one packing in near-linear time, for any number of boxes.
//   - [Blocks] is a beam search over blocks of boxes, on any number of axes.
//   - [Skyline] (two axes) anneals the order in which best fit takes the boxes, thousands if need be.
//   - [Beam] (two axes) is a beam search for packings with almost no waste.
//   - [Separate] starts with all boxes inside and moves them until none overlap.
//   - [Pallet] packs one kind of box by recursive partitions.
//   - [RuinAndRecreate] empties bins by ruin and recreate.
package pack
