// Package bounds bounds orthogonal packing problems by conservative scales, after Fekete
// and Schepers, "A General Framework for Bounds for Higher-Dimensional Orthogonal Packing
// Problems".
//
// A [Scale] applies one dual feasible function to each axis. Boxes that fit a container
// still fit once scaled, so their scaled volume is at most the container's. That one test
// refutes packings ([Refutes]) and bounds strips ([StripLength]), bins ([BinCount]) and
// knapsacks ([Knapsack]). A box that may turn counts with its least scaled volume.
//
// Floats only choose which scales to try. Every result is exact, for sides up to 2^61.
//
// An effort caps a function's counted work. A unit is roughly a nanosecond, but results
// do not depend on the machine. Less effort may weaken a bound and never makes it wrong.
// Whatever the effort, a function may read its input a few times.
package bounds
