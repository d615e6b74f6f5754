// Package format reads instances from every file format that the command opp reads, writes
// instances and results, and converts between a user's decimal lengths and the whole units of
// package solver.
package format
