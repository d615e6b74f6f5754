// Package files is the one way in for instances, stock lists and results.
//
// [Read] decodes the text (package text), picks a reader by name and contents, and builds each
// reader's draft into a valid instance (package draft). Lengths stay exact decimals throughout
// (package decimal). Each family of formats has its own package:
//
//   - native: opp's JSON, read and written; ordatasets: the JSON of OR-Datasets; both on jsonscan
//   - cutlist: lists of parts and of stock, from the tables of packages table and workbook
//   - benchmark: the bare numbers in which instances are published
//   - packingsolver: that solver's tables and certificates
//   - export: results as CSV and xlsx
package files
