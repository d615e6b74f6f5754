// Package view arranges a result for people, and finds the words that the text and the pictures
// share. Whatever it takes from the user's files is made printable first, so a name is never more
// than text.
package view
