package native

import (
	"io"
	"math/big"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/opp/opp/internal/files/decimal"
)

// jsonWriter appends JSON on one line. Its methods take the key of a field, or "" in a list.
type jsonWriter struct {
	out      []byte
	decimals int
	comma    bool // a value precedes at this level
	// sink takes out piece by piece. Err is its first fault.
	sink io.Writer
	err  error
}

// pieceBytes is how much gathers before the sink takes it.
const pieceBytes = 32 << 10

func (w *jsonWriter) flush() {
	if w.err == nil {
		_, w.err = w.sink.Write(w.out)
	}
	w.out = w.out[:0]
}

// endLine gives the sink what is left, and a line end.
func (w *jsonWriter) endLine() error {
	w.out = append(w.out, '\n')
	w.flush()
	return w.err
}

func (w *jsonWriter) start(key string) {
	if len(w.out) >= pieceBytes {
		w.flush()
	}
	if w.comma {
		w.out = append(w.out, ',')
	}
	if w.comma = true; key != "" {
		w.out = append(appendString(w.out, key), ':')
	}
}

func (w *jsonWriter) open(key string, bracket byte) {
	w.start(key)
	w.out, w.comma = append(w.out, bracket), false
}

func (w *jsonWriter) close(bracket byte) { w.out, w.comma = append(w.out, bracket), true }

func (w *jsonWriter) text(key, s string) {
	w.start(key)
	w.out = appendString(w.out, s)
}

func (w *jsonWriter) textIfSet(key, s string) {
	if s != "" {
		w.text(key, s)
	}
}

func (w *jsonWriter) whole(key string, n int64) {
	w.start(key)
	w.out = strconv.AppendInt(w.out, n, 10)
}

func (w *jsonWriter) wholeIfSet(key string, n int64) {
	if n != 0 {
		w.whole(key, n)
	}
}

func (w *jsonWriter) truth(key string, b bool) {
	w.start(key)
	w.out = strconv.AppendBool(w.out, b)
}

func (w *jsonWriter) length(key string, units int64) {
	w.start(key)
	w.out = decimal.Append(w.out, units, w.decimals)
}

func (w *jsonWriter) numberIfSet(key string, r *big.Rat) {
	if r != nil {
		w.start(key)
		w.out = decimal.AppendRat(w.out, r)
	}
}

// writeList writes each element with one of w's methods.
func writeList[T any](w *jsonWriter, key string, elements []T, write func(key string, element T)) {
	w.open(key, '[')
	for _, element := range elements {
		write("", element)
	}
	w.close(']')
}

// appendString also escapes what a terminal would act on or a reader take for a line end.
func appendString(dst []byte, s string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case ' ' <= r && r <= '~':
			dst = append(dst, byte(r))
		case unicode.IsControl(r) || '\u2028' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069':
			dst = append(dst, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
