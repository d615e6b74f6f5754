package benchmark

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
)

// stem returns the file's name without its extension, in lower case.
func (f File) stem() string {
	return strings.ToLower(strings.TrimSuffix(f.Name, filepath.Ext(f.Name)))
}

// numbered returns k if the file is named prefix followed by k, and otherwise 0.
func (f File) numbered(prefix string) int {
	digits, ok := strings.CutPrefix(f.stem(), prefix)
	if k, err := strconv.Atoi(digits); ok && err == nil && decimal.IsDigits(digits) {
		return k
	}
	return 0
}

// suggest returns the formats that a file's name points to.
func suggest(name string) []string {
	if ext := strings.ToLower(filepath.Ext(name)); ext == ".2bp" || ext == ".ins2d" || ext == ".3kp" {
		return []string{ext[1:]}
	}
	f := File{Name: name}
	for _, prefix := range []string{"cgcut", "gcut", "okp", "beng", "thpack", "binpack"} {
		if strings.HasPrefix(f.stem(), prefix) {
			return []string{prefix}
		}
	}
	switch {
	case strings.HasPrefix(f.stem(), "ngcut"): // ngcut1 to ngcut12 have no least copies
		return []string{"ngcut", "cgcut"}
	case strings.HasPrefix(f.stem(), "mpv"):
		return []string{"3dbpp"}
	case f.hopperNumber() > 0:
		return []string{"hopper"}
	}
	return nil
}

// usualName returns the name that papers give the instance of a file such as gcut1.txt,
// or "" for a file named otherwise.
func (f File) usualName(prefix, usual string) string {
	if k := f.numbered(prefix); k > 0 {
		return fmt.Sprintf("%s%02d", usual, k)
	}
	return ""
}

// hopperNumber counts the files C1_1, C1_2, C1_3, C2_1 and so on from 1. It is 0 for others.
func (f File) hopperNumber() int {
	s := f.stem()
	if len(s) != 4 || s[0] != 'c' || s[1] < '1' || s[1] > '7' || s[2] != '_' || s[3] < '1' || s[3] > '3' {
		return 0
	}
	return int(s[1]-'1')*3 + int(s[3]-'0')
}

// positionName names an instance of a file with several.
func (f File) positionName(position int64) string {
	stem := "stdin"
	if f.Name != "" {
		stem = strings.TrimSuffix(f.Name, filepath.Ext(f.Name))
	}
	return fmt.Sprintf("%s_%02d", stem, position)
}

// ngcutName knows the origin of each instance in the OR-Library's collection ngcutap.
func (f File) ngcutName(position int) string {
	const ngcuts = 12
	others := []string{"hadchr03", "hadchr11", "wang20", "cgcut03", "okp1", "okp2", "okp3", "okp4", "okp5"}
	switch {
	case f.stem() != "ngcutap" || position > ngcuts+len(others):
		return f.positionName(int64(position))
	case position > ngcuts:
		return others[position-ngcuts-1]
	}
	return fmt.Sprintf("ngcut%02d", position)
}
