package render

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plain returns the user's text with every character that could steer a terminal, break a
// line or reverse the text after it written as a visible escape, such as \x1b.
func Plain(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, steers) {
		return text
	}
	var b strings.Builder
	for _, r := range text { // a byte that is not UTF-8 arrives as U+FFFD
		if steers(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// PlainLines is like [Plain], but keeps the line breaks.
func PlainLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Plain(line)
	}
	return strings.Join(lines, "\n")
}

// steers also holds for U+FFFE and U+FFFF, which XML forbids.
func steers(r rune) bool {
	return unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF ||
		(0x2028 <= r && r <= 0x202E) || (0x2066 <= r && r <= 0x2069)
}
