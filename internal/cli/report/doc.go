// Package report turns batch results into the tables and the plot that papers print.
//
// [Sections] groups instance names by class and size, and a [Table] prints as text,
// Markdown, CSV or LaTeX. Names come from users' files, so every style escapes them.
package report
