package report

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/text"
)

// Known holds published ranges of optima by instance name. A name may have several.
type Known map[string][]citation

type citation struct {
	claim
	source string
}

// Add reads a CSV file with the columns name, low, high and, if it likes, source.
func (k Known) Add(file string, r io.Reader) error {
	if err := k.add(file, r); err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	return nil
}

func (k Known) add(file string, r io.Reader) error {
	data, err := io.ReadAll(text.Decode(bufio.NewReader(r)))
	if err != nil {
		return err
	}
	rows := csv.NewReader(strings.NewReader(string(data)))
	rows.FieldsPerRecord = -1
	first, _, _ := strings.Cut(strings.TrimSpace(string(data)), "\n")
	if i := strings.IndexAny(first, ",;\t"); i >= 0 {
		rows.Comma = rune(first[i])
	}
	header, err := rows.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	for i, title := range header {
		header[i] = strings.ToLower(strings.TrimSpace(title))
	}
	for _, title := range []string{"name", "low", "high"} {
		if !slices.Contains(header, title) {
			return fmt.Errorf("line 1: there is no column %q; the first line must be name,low,high,source", title)
		}
	}
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := k.addRow(file, header, row); err != nil {
			line, _ := rows.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (k Known) addRow(file string, header, row []string) error {
	if strings.TrimSpace(strings.Join(row, "")) == "" {
		return nil
	}
	if len(row) > len(header) {
		return fmt.Errorf("it has %d cells for %d columns", len(row), len(header))
	}
	cell := func(title string) string {
		if i := slices.Index(header, title); i >= 0 && i < len(row) {
			return strings.TrimSpace(row[i])
		}
		return ""
	}
	low, err := parseNumber(cell("low"))
	if err != nil {
		return fmt.Errorf("low: %w", err)
	}
	high, err := parseNumber(cell("high"))
	if err != nil {
		return fmt.Errorf("high: %w", err)
	}
	c := citation{claim{low: low, high: high}, cmp.Or(cell("source"), file)}
	if c.above(c.claim) {
		return fmt.Errorf("low, %s, is above high, %s", decimal(low), decimal(high))
	}
	k[cell("name")] = append(k[cell("name")], c)
	return nil
}

// tightest returns what the citations say together.
func tightest(citations []citation) claim {
	var all claim
	for _, c := range citations {
		if c.low != nil && (all.low == nil || c.low.Cmp(all.low) > 0) {
			all.low = c.low
		}
		if c.high != nil && (all.high == nil || c.high.Cmp(all.high) < 0) {
			all.high = c.high
		}
	}
	return all
}
