package main

import (
	"fmt"
	"io"
	"os"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/opp/opp/internal/view"
)

// usualWidth stands in where the columns are not known.
const usualWidth = 80

// terminalWidth returns the columns of the terminal behind w, or 0 if w is no terminal
// or one that cannot redraw a line.
func terminalWidth(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return usualWidth
}

// statusLine is one line of a terminal that is written over and over. It uses no escape
// codes, which older Windows consoles would print.
type statusLine struct {
	out   io.Writer
	width int
	shown int           // the columns now in use
	last  time.Duration // when it was last due
}

// due reports whether to redraw now. A run that ends at once never shows the line.
func (l *statusLine) due(elapsed time.Duration) bool {
	const interval = 80 * time.Millisecond
	if elapsed-l.last < interval {
		return false
	}
	l.last = elapsed
	return true
}

func (l *statusLine) show(text string) {
	text = view.Shorten(text, l.width-1) // the last column would wrap
	l.shown = max(l.shown, utf8.RuneCountInString(text))
	fmt.Fprintf(l.out, "\r%-*s", l.shown, text)
}

func (l *statusLine) clear() {
	const echo = len("^C")
	if l.shown > 0 {
		fmt.Fprintf(l.out, "\r%*s\r", min(l.shown+echo, l.width-1), "")
	}
}
