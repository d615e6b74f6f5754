package format

import (
	"bufio"
	"io"
	"iter"
	"path/filepath"
	"strings"

	"github.com/opp/opp/internal/format/draft"
	"github.com/opp/opp/internal/format/text"
)

// Names returns the names that --format accepts.
func Names() []string { return []string{"json", "jsonl"} }

// IsInstanceFile reports whether a file found in a folder should be read as instances.
// It is false for a companion such as okp1_bins.csv, and for what is plainly something else.
func IsInstanceFile(path string) bool {
	base := filepath.Base(path)
	return !strings.HasPrefix(base, ".") && !strings.HasSuffix(base, "_bins.csv")
}

func (src source) drafts(r io.Reader) iter.Seq[*draft.Instance] {
	return src.readJSON(text.Decode(bufio.NewReader(r)))
}
