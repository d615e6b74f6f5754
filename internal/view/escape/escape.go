// Package escape keeps users' text as text in a terminal, a page, a picture and a spreadsheet.
package escape

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable spells out the characters that would steer a terminal, break a line or
// reorder the text around them.
func Printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Markup makes text printable, and safe in an element or a quoted attribute of XML and HTML.
func Markup(text string) string {
	var b strings.Builder
	for _, r := range Printable(text) {
		switch r {
		case '&':
			b.WriteString("&amp;")
		case '<':
			b.WriteString("&lt;")
		case '>':
			b.WriteString("&gt;")
		case '"', '\'':
			b.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		case 0xFFFE, 0xFFFF: // XML has no way to write these
			b.WriteRune('\uFFFD')
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// IsFormula reports whether a spreadsheet would run a cell that holds s.
func IsFormula(s string) bool {
	return strings.IndexAny(strings.TrimSpace(s), "=+-@＝＋－＠") == 0
}
