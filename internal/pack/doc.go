// Package pack looks for packings without proving anything. Every packer takes its budget from a
// meter and its randomness from a seed.
//
//   - [Shelves] and [Guillotine] build one packing in near-linear time, for any number of boxes.
//   - [Skyline] (two axes) and [Spaces] (any number) search over the order in which a greedy rule
//     takes the boxes; Spaces places equal boxes in blocks.
//   - [Beam] (two axes) is a beam search for packings with almost no waste.
//   - [Separate] starts with all boxes inside and moves them until none overlap.
//   - [Pallet] packs one kind of box by recursive partitions.
//   - [RuinAndRecreate] empties bins by ruin and recreate.
package pack
