// Package render writes results for people to read in a terminal. Whatever it takes from
// the user's files passes through [Plain], so a name is never more than text.
package render
