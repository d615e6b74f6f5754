package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/text"
)

// maxListed bounds the sheets, parts and styles that a workbook lists.
const maxListed = 70_000

var errListed = errors.New("the workbook is past the limit of 70,000 sheets, parts or styles")

// workbook holds what the sheets of an xlsx file share.
type workbook struct {
	archive
	budget
	strings []string
	styles  []style
}

// Workbook reads the worksheets of an xlsx file, in order.
func Workbook(data []byte) ([]Sheet, error) {
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it is not an xlsx workbook, or it is cut short: %w", err)
	}
	w := &workbook{archive: archive{files: map[string]*zip.File{}}}
	for _, file := range z.File {
		w.files[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "/"))] = file
	}
	if w.files["xl/workbook.xml"] == nil {
		return nil, errors.New("it is a zip archive but no xlsx workbook; unpack it, or save the sheet as xlsx or CSV")
	}
	parts, err := w.readParts()
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	err = w.walk("xl/workbook.xml", visitor{start: func(e xml.StartElement) error {
		if e.Name.Local != "sheet" {
			return nil
		}
		if len(sheets) == maxListed {
			return errListed
		}
		state := attribute(e, "state")
		sheet := Sheet{Name: attribute(e, "name"), Hidden: state != "" && state != "visible"}
		if !sheet.Hidden {
			if err := w.readSheet(parts[attribute(e, "id")], &sheet); err != nil {
				return fmt.Errorf("sheet %s: %w", text.Quote(sheet.Name), err)
			}
		}
		sheets = append(sheets, sheet)
		return nil
	}})
	return sheets, err
}

// readParts reads the shared strings and the styles, and returns each part's name by its id.
func (w *workbook) readParts() (map[string]string, error) {
	parts := map[string]string{}
	byType := map[string]string{"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
	err := w.walk("xl/_rels/workbook.xml.rels", visitor{start: func(e xml.StartElement) error {
		name, absolute := strings.CutPrefix(attribute(e, "Target"), "/")
		if !absolute {
			name = path.Join("xl", name)
		}
		parts[attribute(e, "Id")] = name
		if kind := path.Base(attribute(e, "Type")); byType[kind] != "" {
			byType[kind] = name
		}
		if len(parts) > maxListed {
			return errListed
		}
		return nil
	}})
	if name := byType["sharedStrings"]; err == nil && w.files[strings.ToLower(name)] != nil {
		err = w.readStrings(name)
	}
	if name := byType["styles"]; err == nil && w.files[strings.ToLower(name)] != nil {
		err = w.readStyles(name)
	}
	return parts, err
}

// richText gathers the runs of a string, without the phonetic guides of Japanese text.
type richText struct {
	gathered         []byte
	inRun, inReading bool
}

func (t *richText) tag(name string, opens bool) {
	switch name {
	case "t", "v":
		t.inRun = opens
	case "rPh":
		t.inReading = opens
	}
}

func (t *richText) add(data []byte) {
	if t.inRun && !t.inReading {
		t.gathered = append(t.gathered, data...)
	}
}

// take returns the text, with escapes such as _x000D_ undone, and starts afresh.
func (t *richText) take() string {
	rest := string(t.gathered)
	t.gathered = t.gathered[:0]
	if !strings.Contains(rest, "_x") {
		return rest
	}
	var plain strings.Builder
	for rest != "" {
		if len(rest) >= 7 && rest[:2] == "_x" && rest[6] == '_' {
			if code, err := strconv.ParseUint(rest[2:6], 16, 16); err == nil {
				plain.WriteRune(rune(code))
				rest = rest[7:]
				continue
			}
		}
		plain.WriteByte(rest[0])
		rest = rest[1:]
	}
	return strings.ReplaceAll(plain.String(), "\r\n", "\n")
}

func (w *workbook) readStrings(part string) error {
	var t richText
	return w.walk(part, visitor{
		start: func(e xml.StartElement) error {
			t.tag(e.Name.Local, true)
			return nil
		},
		text: t.add,
		end: func(name string) error {
			if t.tag(name, false); name == "si" {
				w.strings = append(w.strings, t.take())
			}
			if len(w.strings) > maxCells {
				return errors.New("the workbook is past the limit of 4,000,000 cells")
			}
			return nil
		},
	})
}
