// Package files reads instances and results from files and writes them back.
//
// [Read] is the one way in for instances. It decodes the text (package text), picks a reader
// by name and contents (JSON here, the benchmark formats in package field, box lists in
// package cutlist), and builds each reader's draft into a valid instance (package draft).
// Lengths stay exact decimals throughout (package decimal).
package files

// Version is the format version of instance and result JSON.
const Version = 1
