// Package jsonscan reads JSON strictly, with exact numbers and the line of every fault.
// [Values] cuts a stream into records, and a [Scanner] walks one record.
package jsonscan

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/text"
)

const maxDepth = 100

// Scanner walks one JSON value. After the first fault every method returns a zero value
// and every loop ends, so a caller checks Err once.
type Scanner struct {
	data  []byte
	pos   int
	depth int
	// Line is the line of the token read last.
	Line int
	// Key is the field whose value is being read.
	Key []byte
	Err error
}

// NewScanner returns a scanner for UTF-8 data that starts on the given line.
func NewScanner(data []byte, line int) Scanner { return Scanner{data: data, Line: line} }

// Failf records a fault on the current line, unless there is one already.
func (s *Scanner) Failf(format string, args ...any) {
	if s.Err == nil {
		s.Err = draft.Errorf(s.Line, format, args...)
	}
	s.pos = len(s.data)
}

// Peek returns the first byte of the next token, or 0 at the end.
func (s *Scanner) Peek() byte {
	for ; s.pos < len(s.data); s.pos++ {
		switch c := s.data[s.pos]; c {
		case '\n':
			s.Line++
		case ' ', '\t':
		default:
			return c
		}
	}
	return 0
}

func (s *Scanner) take(c byte) bool {
	if s.pos < len(s.data) && s.data[s.pos] == c || s.Peek() == c {
		s.pos++
		return true
	}
	return false
}

// found describes the next token for a message.
func (s *Scanner) found() string {
	c := s.Peek()
	rest := s.data[s.pos:]
	switch {
	case len(rest) == 0:
		return "the end: the text is cut short, or a bracket is not closed"
	case c == '/' || c == '#':
		return "a comment, which JSON does not allow"
	case c == '\'' || bytes.HasPrefix(rest, []byte("“")):
		return "a wrong quotation mark: JSON uses straight double ones"
	}
	end := bytes.IndexAny(rest[1:min(len(rest), 50)], ",:[]{}\n")
	if end < 0 {
		end = min(len(rest), 50) - 1
	}
	if c == '"' {
		return "the text " + text.Quote(bytes.Trim(rest[:end+1], `" `))
	}
	return text.Quote(bytes.TrimSpace(rest[:end+1]))
}

func (s *Scanner) malformed(want string) {
	s.Failf("malformed JSON: expected %s, found %s", want, s.found())
}

func (s *Scanner) mistyped(want string) {
	if s.Peek(); s.pos == len(s.data) || len(s.Key) == 0 {
		s.malformed(want)
	}
	s.Failf("field %s: expected %s, found %s", text.Quote(s.Key), want, s.found())
}

// each calls member for each member between the brackets.
func (s *Scanner) each(opening, closing byte, what string, member func() bool) {
	if !s.take(opening) {
		s.mistyped(what)
		return
	}
	if s.depth++; s.depth > maxDepth {
		s.Failf("brackets are nested past the limit of %d", maxDepth)
	}
	for more := !s.take(closing); more && s.Err == nil && member(); {
		switch {
		case s.take(closing):
			more = false
		case !s.take(','):
			s.malformed(fmt.Sprintf("a comma or %q", closing))
		case s.Peek() == closing:
			s.Failf("malformed JSON: a trailing comma stands before %q", closing)
		}
	}
	s.depth--
}

// Fields ranges over an object's keys. The loop's body must read or skip each value.
func (s *Scanner) Fields(yield func(key []byte) bool) {
	outer := s.Key
	s.each('{', '}', "an object", func() bool {
		if s.Peek() != '"' {
			s.malformed("a field name in double quotes")
		}
		s.Key = s.Bytes()
		if !s.take(':') {
			s.malformed("a colon")
		}
		return s.Err == nil && yield(s.Key)
	})
	s.Key = outer
}

// Elements ranges over an array's indices. The loop's body must read or skip each value.
func (s *Scanner) Elements(yield func(index int) bool) {
	index := -1
	s.each('[', ']', "a list in square brackets", func() bool {
		index++
		s.Peek()
		return yield(index)
	})
}

func (s *Scanner) word(w string) bool {
	if s.Peek() != w[0] || !bytes.HasPrefix(s.data[s.pos:], []byte(w)) {
		return false
	}
	s.pos += len(w)
	return true
}

// Null reads a null if one comes next.
func (s *Scanner) Null() bool { return s.word("null") }

// Bool reads true or false.
func (s *Scanner) Bool() bool {
	if s.word("true") {
		return true
	}
	if !s.word("false") {
		s.mistyped("true or false")
	}
	return false
}

// Number reads a number and returns its text.
func (s *Scanner) Number() []byte {
	s.Peek()
	start := s.pos
	s.oneOf('-', '-')
	first := s.pos
	ok := s.digits() && (s.data[first] != '0' || s.pos == first+1)
	if ok && s.oneOf('.', '.') {
		ok = s.digits()
	}
	if ok && s.oneOf('e', 'E') {
		s.oneOf('+', '-')
		ok = s.digits()
	}
	if !ok {
		s.pos = start
		s.mistyped("a number")
		return []byte{'0'}
	}
	return s.data[start:s.pos]
}

func (s *Scanner) oneOf(a, b byte) bool {
	if s.pos < len(s.data) && (s.data[s.pos] == a || s.data[s.pos] == b) {
		s.pos++
		return true
	}
	return false
}

func (s *Scanner) digits() bool {
	start := s.pos
	for s.pos < len(s.data) && s.data[s.pos]-'0' <= 9 {
		s.pos++
	}
	return s.pos > start
}

// Text reads a string.
func (s *Scanner) Text() string { return string(s.Bytes()) }

// Bytes reads a string. The result may share memory with the scanner's data.
func (s *Scanner) Bytes() []byte {
	if !s.take('"') {
		s.mistyped("text in double quotes")
		return nil
	}
	var unescaped []byte
	for start := s.pos; s.pos < len(s.data) && s.data[s.pos] != '\n'; {
		c := s.data[s.pos]
		s.pos++
		switch {
		case c == '"' && unescaped == nil:
			return s.data[start : s.pos-1]
		case c == '"':
			return append(unescaped, s.data[start:s.pos-1]...)
		case c == '\\':
			unescaped = append(unescaped, s.data[start:s.pos-1]...)
			unescaped = utf8.AppendRune(unescaped, s.escape())
			start = s.pos
		case c < ' ' && c != '\t':
			s.Failf("malformed JSON: a text holds the control character %q", c)
		}
	}
	s.Failf("malformed JSON: a text has no closing quotation mark")
	return nil
}

// escape reads what follows a backslash.
func (s *Scanner) escape() rune {
	if s.pos < len(s.data) {
		if k := bytes.IndexByte([]byte(`"\/bfnrt`), s.data[s.pos]); k >= 0 {
			s.pos++
			return rune("\"\\/\b\f\n\r\t"[k])
		}
	}
	r, ok := hexEscape(s.data[s.pos-1:])
	if !ok {
		s.Failf(`malformed JSON: a backslash starts no escape; write \\ for a backslash`)
		return 0
	}
	s.pos += 5
	if low, ok := hexEscape(s.data[s.pos:]); ok {
		if pair := utf16.DecodeRune(r, low); pair != unicode.ReplacementChar {
			s.pos += 6
			return pair
		}
	}
	return r
}

func hexEscape(b []byte) (rune, bool) {
	if len(b) < 6 || b[0] != '\\' || b[1] != 'u' {
		return 0, false
	}
	code, err := strconv.ParseUint(string(b[2:6]), 16, 16)
	return rune(code), err == nil
}

// Skip reads any value and drops it.
func (s *Scanner) Skip() {
	switch s.Peek() {
	case '{':
		for range s.Fields {
			s.Skip()
		}
	case '[':
		for range s.Elements {
			s.Skip()
		}
	case '"':
		s.Bytes()
	case 't', 'f':
		s.Bool()
	default:
		if !s.Null() {
			s.Number()
		}
	}
}
