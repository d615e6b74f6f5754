// Package benchmarks generates packing instances: the published bin packing classes,
// consecutive squares, and random instances with or without a planted packing.
//
// The classes are fresh draws from the published definitions, not the published instances,
// so their names start with "gen" and their optima differ from those in the literature.
//
// The same arguments give the same instance on every platform and Go release.
package benchmarks
