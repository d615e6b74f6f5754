package table

import (
	"encoding/xml"
	"strconv"
	"strings"
)

// style is what a number format changes about the meaning of a number.
type style struct {
	kind   Kind
	suffix string
	digits int // the width that a format such as 000 pads to
}

func (w *workbook) readStyles(part string) error {
	custom := map[string]style{}
	section := ""
	return w.walk(part, visitor{start: func(e xml.StartElement) error {
		id := attribute(e, "numFmtId")
		switch name := e.Name.Local; {
		case name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs":
			section = name
		case name == "numFmt" && section == "numFmts":
			custom[id] = customStyle(attribute(e, "formatCode"))
		case name == "xf" && section == "cellXfs":
			s, ok := custom[id]
			if !ok {
				s = builtInStyle(id)
			}
			w.styles = append(w.styles, s)
		}
		if len(custom) > maxListed || len(w.styles) > maxListed {
			return errListed
		}
		return nil
	}})
}

// builtInStyle knows the numbered formats of ECMA-376, those of Asian locales included.
func builtInStyle(id string) style {
	switch n, _ := strconv.Atoi(id); {
	case n == 9 || n == 10:
		return style{kind: Percent}
	case 14 <= n && n <= 22, 27 <= n && n <= 36, 45 <= n && n <= 47, 50 <= n && n <= 58, 71 <= n && n <= 81:
		return style{kind: Date}
	}
	return style{kind: Number}
}

// customStyle reads the first section of a format code, the one for positive numbers.
func customStyle(code string) style {
	var symbols, literal []byte
	for i := 0; i < len(code) && code[i] != ';'; i++ {
		switch c := code[i]; {
		case c == '"':
			quoted, _, _ := strings.Cut(code[i+1:], `"`)
			literal = append(literal, quoted...)
			i += len(quoted) + 1
		case c == '[': // a colour, a locale or a condition; but [h] is elapsed time
			inside, _, _ := strings.Cut(code[i+1:], "]")
			if strings.Trim(inside, "hmsHMS") == "" {
				symbols = append(symbols, inside...)
			}
			i += len(inside) + 1
		case c == '\\' && i+1 < len(code):
			i++
			literal = append(literal, code[i])
		case c == '_' || c == '*': // padding by the next character
			i++
		default:
			symbols = append(symbols, c)
		}
	}
	s := style{kind: Number, suffix: strings.TrimSpace(string(literal))}
	switch shown := strings.ToLower(string(symbols)); {
	case strings.ContainsAny(shown, "ymdhs"):
		s.kind = Date
	case strings.Contains(shown, "%"):
		s.kind = Percent
	case strings.Trim(shown, "0") == "":
		s.digits = min(len(shown), 20)
	}
	return s
}
