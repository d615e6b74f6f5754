// Package interval recognizes interval graphs, with a witness either way, and converts
// between packings and packing classes.
//
// A packing class (Fekete and Schepers) has one graph on the boxes for each axis, in which
// an edge says that two boxes' projections on that axis may overlap. Boxes fit a container
// exactly if there are graphs with these properties:
//
//   - P1: each is an interval graph.
//   - P2: boxes that are pairwise not joined on an axis fit its side in a row.
//   - P3: no two boxes are joined on every axis.
//
// Sizes and positions are indexed by box and then by axis.
package interval
