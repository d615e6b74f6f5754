// Package render writes results and bounds for a terminal, with tables and small drawings.
package render
