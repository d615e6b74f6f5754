// Package batch solves many instances and keeps one line of JSON for each in a file that
// survives being killed.
//
// Lines are appended one after another, so a crash leaves at most one torn line, at the end.
// [Open] cuts that off and indexes the rest, and [Run] skips each instance whose last line
// has the same instance and settings. docs/batch.md describes the file.
package batch
