// Package dff provides dual feasible functions in exact integer arithmetic.
//
// A function f from [0,1] to [0,1] is dual feasible if numbers that sum to at most 1
// still do so after f is applied to each. Boxes that fit in a row therefore still fit
// with their widths changed by f, while their total volume may grow past the container's.
// See Fekete and Schepers, "A General Framework for Bounds for Higher-Dimensional
// Orthogonal Packing Problems".
//
// A [Func] is bound to a side of a whole number of units, its capacity, which lies
// between 1 and 2^61. The parameter e of a family is given as a threshold in the same
// units. A threshold below 1 is read as 1, and one beyond half the side as exactly half,
// so e = 1/2 is available on an odd side too.
//
// Names are free of units: id, u(2), U(3/10), phi(1/4), ccm(1/4), count(1/4), f.g for
// f(g(x)), and mix(1:f,2:g) for (f+2g)/3.
package dff
