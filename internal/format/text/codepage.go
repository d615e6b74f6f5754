package text

import (
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Repair returns data as UTF-8. If it was not, Repair reads it in the likelier of two
// Windows code pages and returns a warning. All code pages agree on digits and separators,
// so a wrong guess can spoil a name but never a size.
func Repair(data []byte) (repaired []byte, warning string) {
	if utf8.Valid(data) {
		return data, ""
	}
	page, name := charmap.Windows1252, "Windows-1252"
	if looksCyrillic(data) {
		page, name = charmap.Windows1251, "Windows-1251"
	}
	keep := mostlyUTF8(data)
	repaired = make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, width := utf8.DecodeRune(data)
		if r >= utf8.RuneSelf && (width == 1 || !keep) {
			r, width = page.DecodeByte(data[0]), 1
		}
		repaired, data = utf8.AppendRune(repaired, r), data[width:]
	}
	return repaired, "the text is not UTF-8 and was read as " + name + "; if names look wrong, save it as UTF-8"
}

// sample is how much of a text the guesses look at.
const sample = 1 << 20

// mostlyUTF8 is true of a UTF-8 file into which a few legacy bytes were pasted.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for data = data[:min(len(data), sample)]; len(data) > 0; {
		r, width := utf8.DecodeRune(data)
		if width > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[width:]
	}
	return balance >= 0
}

// looksCyrillic is true if most letters past ASCII follow two others. In western
// languages they stand alone or in pairs among ASCII letters.
func looksCyrillic(data []byte) bool {
	letters, inRuns, run := 0, 0, 0
	for _, c := range data[:min(len(data), sample)] {
		if c < 0xC0 {
			run = 0
			continue
		}
		letters++
		if run++; run > 2 {
			inRuns++
		}
	}
	return inRuns*3 > letters
}
