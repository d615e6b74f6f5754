// Package render writes results and bounds for a terminal, with tables and small drawings, and
// says what to try after an infeasible result.
package render
