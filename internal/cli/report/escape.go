package report

import (
	"strings"
	"unicode"

	"github.com/opp/opp/internal/view/escape"
)

// displayWidth estimates the terminal cells that s takes.
func displayWidth(s string) int {
	width := 0
	for _, r := range s {
		switch {
		case r < 0x300:
			width++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana),
			r >= 0xff01 && r <= 0xff60, r >= 0x1f300 && r <= 0x1faff:
			width += 2
		default:
			width++
		}
	}
	return width
}

// escapeCSV keeps a spreadsheet from running a cell as a formula.
func escapeCSV(s string) string {
	if escape.IsFormula(s) {
		return "'" + s
	}
	return s
}

func escapeMarkdown(s string) string {
	var b strings.Builder
	for _, r := range strings.TrimSpace(s) {
		if strings.ContainsRune("\\`*_[]<>|&~$:@", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

func escapeLaTeX(s string) string {
	var b strings.Builder
	for i, r := range s {
		switch r {
		case '&', '%', '$', '#', '_', '{', '}':
			b.WriteString(`\` + string(r))
		case '\\':
			b.WriteString(`\textbackslash{}`)
		case '~':
			b.WriteString(`\textasciitilde{}`)
		case '^':
			b.WriteString(`\textasciicircum{}`)
		case '<':
			b.WriteString(`\textless{}`)
		case '>':
			b.WriteString(`\textgreater{}`)
		case '|':
			b.WriteString(`\textbar{}`)
		case '[', '*', '`': // the \\ that ends the row before takes [ and * as its own; ` forms ligatures
			b.WriteString("{" + string(r) + "}")
		case '-':
			b.WriteByte('-')
			if strings.HasPrefix(s[i+1:], "-") { // two would be set as a dash
				b.WriteString("{}")
			}
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
