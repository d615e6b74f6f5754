// Package workbook reads spreadsheets into tables: xlsx with the library excelize, and
// OpenDocument's ods.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/opp/opp/internal/files/table"
	"github.com/opp/opp/internal/files/text"
)

const (
	maxListed    = 70_000  // parts of the archive, and sheets
	maxCellBytes = 1 << 20 // a spreadsheet allows 32,767 characters
)

var (
	errListed   = errors.New("the workbook is past the limit of 70,000 sheets or parts")
	errLongCell = errors.New("a tag or a cell is past the limit of 1 MB")
	errOtherZip = errors.New("it is a zip archive but no xlsx or ods workbook; unpack it, or save the sheet as xlsx, ods or CSV")
)

// Read returns the sheets of an xlsx or ods file, in order. A hidden sheet has no rows.
func Read(data []byte) ([]table.Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it is not an xlsx or ods workbook, or it is cut short: %w", err)
	}
	if len(archive.File) > maxListed {
		return nil, errListed
	}
	// Package zip fails a part that unpacks to more than it declares, so this is a true bound.
	room := uint64(text.MaxBytes)
	var content *zip.File
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, table.ErrUnpacked
		}
		room -= part.UncompressedSize64
		if strings.EqualFold(part.Name, "content.xml") {
			content = part
		}
	}
	if content != nil {
		return readODS(content)
	}
	return readXLSX(data)
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

func inSheet(name string, err error) error { return fmt.Errorf("sheet %s: %w", text.Quote(name), err) }

// unsaved stands for a formula that has no result.
func unsaved() table.Cell { return table.Cell{Text: "=…", Kind: table.Uncached} }
