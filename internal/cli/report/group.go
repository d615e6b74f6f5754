package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

const (
	digits     = "0123456789"
	separators = "_-#:. "
	// All stands for the class or size of a [Section] that is a total.
	All = "all"
)

// Group is the class and size that a name implies. Size is empty if it implies none.
type Group struct {
	Class, Size string
}

// GroupOf reads a class and a size from an instance's name. It only arranges tables.
//
// The usual form is CLASS_SIZE_NUMBER, as in cl07_100_03. Failing that, the size is the first
// number, or n and a number, between two separators: r2d_n13_w02_1 is r2d and 13. Any other name
// loses its serial number, so that ngcut01 and ngcut12, or C1_1 and C1_2, share a row.
func GroupOf(name string) Group {
	if plain, _, renamed := strings.Cut(name, "~"); renamed && plain != "" {
		name = plain // a batch added the rest, to tell equal names apart
	}
	if parts := strings.Split(name, "_"); len(parts) > 2 && isNumber(parts[len(parts)-2]) && isNumber(parts[len(parts)-1]) {
		return sized(strings.Join(parts[:len(parts)-2], "_"), parts[len(parts)-2])
	}
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '_' || r == '-' })
	end := 0
	for i, part := range parts {
		start := end + strings.Index(name[end:], part)
		end = start + len(part)
		if size := strings.TrimPrefix(part, "n"); i > 0 && i < len(parts)-1 && isNumber(size) {
			return sized(name[:start-1], size)
		}
	}
	stem := strings.TrimRight(name, digits)
	if class := strings.TrimRight(stem, separators); class != stem && len(parts) <= 2 {
		return Group{Class: cmp.Or(class, name)}
	}
	if i := strings.IndexAny(name, digits); i > 0 {
		stem = name[:i]
	}
	return Group{Class: cmp.Or(strings.TrimRight(stem, separators), name)}
}

func sized(class, size string) Group {
	return Group{Class: class, Size: cmp.Or(strings.TrimLeft(size, "0"), "0")}
}

func isNumber(s string) bool {
	return s != "" && strings.Trim(s, digits) == ""
}

// Section is one row of a table by class and size.
type Section struct {
	Group
	// Members indexes the names that the row covers.
	Members []int
	// Total is true for the sum of a class, whose Size is [All], and for the grand total,
	// whose Class is.
	Total bool
}

// Sections returns the rows of the table for these instance names: one for each class and size
// in natural order, a total after each class of several sizes, and a grand total if there are
// several classes.
func Sections(names []string) []Section {
	classes := map[string]map[string][]int{}
	for i, name := range names {
		g := GroupOf(name)
		if classes[g.Class] == nil {
			classes[g.Class] = map[string][]int{}
		}
		classes[g.Class][g.Size] = append(classes[g.Class][g.Size], i)
	}
	var sections []Section
	var everything []int
	for _, class := range slices.SortedFunc(maps.Keys(classes), compareNatural) {
		sizes, first := classes[class], len(everything)
		for _, size := range slices.SortedFunc(maps.Keys(sizes), compareNatural) {
			sections = append(sections, Section{Group: Group{class, size}, Members: sizes[size]})
			everything = append(everything, sizes[size]...)
		}
		if len(sizes) > 1 {
			sections = append(sections, Section{Group: Group{class, All}, Members: slices.Clip(everything[first:]), Total: true})
		}
	}
	if len(classes) > 1 {
		sections = append(sections, Section{Group: Group{Class: All}, Members: everything, Total: true})
	}
	return sections
}

// compareNatural orders runs of digits by value, so that class2 comes before class10.
func compareNatural(a, b string) int {
	x, y := a, b
	for x != "" && y != "" {
		var order int
		if isDigit(x[0]) && isDigit(y[0]) {
			var m, n string
			m, x = cutNumber(x)
			n, y = cutNumber(y)
			order = cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n))
		} else {
			order, x, y = cmp.Compare(x[0], y[0]), x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}

func isDigit(c byte) bool {
	return '0' <= c && c <= '9'
}

// cutNumber splits off the digits that s starts with, less their leading zeros.
func cutNumber(s string) (number, rest string) {
	end := 0
	for end < len(s) && isDigit(s[end]) {
		end++
	}
	return strings.TrimLeft(s[:end], "0"), s[end:]
}
