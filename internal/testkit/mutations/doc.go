// Package mutations holds only a test, which checks that every row of scripts/mutations still
// applies to the code. Running the mutants is left to scripts/mutate.sh, which takes minutes.
package mutations
