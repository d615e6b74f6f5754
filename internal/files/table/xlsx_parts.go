package table

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/opp/opp/internal/files/text"
)

// maxToken bounds one tag or run of text. A cell holds at most 32,767 characters.
const maxToken = 1 << 20

// archive gives the XML parts of a workbook, and counts their size against the limit.
type archive struct {
	files    map[string]*zip.File
	unpacked uint64
}

// visitor receives the tags and text of a part. Any of its functions may be nil.
type visitor struct {
	start func(xml.StartElement) error
	text  func([]byte)
	end   func(name string) error
}

// walk streams one part through v.
func (a *archive) walk(name string, v visitor) error {
	file := a.files[strings.ToLower(name)]
	if file == nil {
		return fmt.Errorf("the workbook is damaged: its part %s is missing", text.Quote(name))
	}
	// Package zip fails a part that unpacks to more than it declares, so this is a true bound.
	if file.UncompressedSize64 > text.MaxBytes-a.unpacked {
		return errUnpacked
	}
	a.unpacked += file.UncompressedSize64
	part, err := file.Open()
	if err != nil {
		return damaged(name, err)
	}
	defer part.Close() //nolint:errcheck // only read
	source := &tokenReader{Reader: text.Decode(bufio.NewReader(part))}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Decode has done it
	for depth := 0; ; {
		source.taken = 0
		token, err := decoder.RawToken() // unlike Token, it keeps no stack that a file could grow
		if errors.Is(err, io.EOF) && depth == 0 {
			return nil
		}
		if err != nil {
			return damaged(name, err)
		}
		if err := v.visit(token, &depth); err != nil {
			return err
		}
	}
}

func (v visitor) visit(token xml.Token, depth *int) error {
	switch t := token.(type) {
	case xml.StartElement:
		if *depth++; v.start != nil {
			return v.start(t)
		}
	case xml.CharData:
		if v.text != nil {
			v.text(t)
		}
	case xml.EndElement:
		if *depth--; v.end != nil {
			return v.end(t.Name.Local)
		}
	}
	return nil
}

func damaged(part string, err error) error {
	return fmt.Errorf("the workbook is damaged in its part %s: %w", text.Quote(part), err)
}

// tokenReader fails once a single token has taken too many bytes.
type tokenReader struct {
	*bufio.Reader
	taken int
}

func (r *tokenReader) ReadByte() (byte, error) {
	if r.taken++; r.taken > maxToken {
		return 0, errors.New("a tag or a cell is past the limit of 1 MB")
	}
	return r.Reader.ReadByte()
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
