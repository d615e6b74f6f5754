// Package render puts results into words, tables and small drawings for people to read.
// Whatever it takes from the user's files is made printable first, so a name is never more
// than text.
package render
