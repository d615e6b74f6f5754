// Package solver solves orthogonal packing problems exactly, in one to eight dimensions.
//
// [Solve] decides whether boxes fit a container, or finds the shortest strip, the fewest bins or
// the most valuable load. Its zero [Options] use every core and run until the answer is proven.
// Stopped early, by its context or a limit, it returns the best packing so far and a proven bound.
// [Bounds] gives the bounds alone, without searching.
//
// Lengths are whole numbers, and nothing that decides an answer is rounded. For decimal sizes,
// multiply by a power of ten and say which in [Instance.Decimals].
//
// The core is the search over packing classes of Fekete and Schepers, pruned by their
// conservative scales, which packages bounds, dff and interval offer by themselves.
package solver
