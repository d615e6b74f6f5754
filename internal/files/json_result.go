package files

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/jsonscan"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// Record is a result as a file states it, with exact numbers in the user's units.
// Only its syntax has been checked.
type Record struct {
	Name    string
	Problem solver.Problem // empty if absent
	Status  solver.Status
	// Objective and Bound are nil if absent.
	Objective, Bound *big.Rat
	// Placements and Unpacked are nil if absent, and empty but not nil for an empty list.
	Placements []Placed
	Unpacked   []solver.Copies
	// Cuts and Offcuts are nil if absent.
	Cuts    []Cut
	Offcuts []Piece
	// Reason.Box is -1 if the file names no box.
	Reason *solver.Reason
	Line   int
	// Err is set if the record could not be read. It names the file.
	Err error
}

// Placed is one placement of a [Record].
type Placed struct {
	Box, Bin       int
	ID             string
	Position, Size []*big.Rat
	// Container is the bin's kind of container, and 0 if absent.
	Container int
}

// Piece is a [solver.Piece] of a [Record].
type Piece struct {
	Bin            int
	Position, Size []*big.Rat
}

// Cut is a [solver.Cut] of a [Record].
type Cut struct {
	Piece
	Axis  int
	At    *big.Rat
	Stage int
	Trim  bool
}

// ReadResults returns the results of a file in order; the path "-" means stdin.
// Unknown fields are ignored. There is always at least one Record.
func ReadResults(path string, stdin io.Reader) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		file, err := open(path, stdin)
		if err != nil {
			yield(Record{Err: err})
			return
		}
		defer file.Close() //nolint:errcheck // only read
		empty := true
		for v := range jsonscan.Values(text.Decode(bufio.NewReader(file)), 2*maxPieces+3*solver.MaxCopies, "status") {
			empty = false
			r := Record{Line: v.Line, Err: v.Err}
			if v.Err == nil {
				data, _ := text.Repair(v.Data)
				p := jsonReader{Scanner: jsonscan.NewScanner(data, v.Line)}
				p.result(&r)
				r.Err = p.Err
			}
			if r.Err != nil {
				r.Err = inFile(path, r.Err)
			}
			if !yield(r) {
				return
			}
		}
		if empty {
			yield(Record{Err: inFile(path, errors.New("it holds no result"))})
		}
	}
}

// wanted is like known, but skips an unknown field: later releases may add some.
func (p *jsonReader) wanted(set *fieldSet) string {
	if !slices.Contains(set.names, string(p.Key)) {
		p.Skip()
		return ""
	}
	return p.known(set)
}

func (p *jsonReader) result(r *Record) {
	set := fieldSet{names: []string{"format", "name", "problem", "status", "objective", "bound", "placements", "unpacked", "cuts", "offcuts", "reason"}}
	for range p.Fields {
		switch p.wanted(&set) {
		case "format":
			p.version()
		case "name":
			r.Name = p.label()
		case "problem":
			r.Problem = solver.Problem(p.choice(problems()))
		case "status":
			r.Status = solver.Status(p.Text())
		case "objective":
			r.Objective = p.rat()
		case "bound":
			r.Bound = p.rat()
		case "placements":
			r.Placements = list(p, p.placed)
		case "unpacked":
			r.Unpacked = list(p, p.boxCopies)
		case "cuts":
			r.Cuts = listOf(p, maxPieces, func() Cut { return p.piece(true) })
		case "offcuts":
			r.Offcuts = listOf(p, maxPieces, func() Piece { return p.piece(false).Piece })
		case "reason":
			r.Reason = p.reason()
		}
	}
	if r.Status == "" && p.Err == nil {
		p.Err = draft.Errorf(r.Line, `the field "status" is missing, so this is not a result`)
	}
}

// list reads a list with at most one element for each copy. The result is not nil.
func list[T any](p *jsonReader, read func() T) []T { return listOf(p, solver.MaxCopies, read) }

// maxPieces bounds the cuts and the offcuts of a result: a copy has two faces on each axis.
const maxPieces = 2 * solver.MaxAxes * solver.MaxCopies

func listOf[T any](p *jsonReader, limit int, read func() T) []T {
	all := []T{}
	for k := range p.Elements {
		if k == limit {
			p.Failf("%s: the list is past the limit of 100,000 copies", p.Key)
		}
		all = append(all, read())
	}
	return all
}

func perAxis[T any](p *jsonReader, read func() T) (all []T) {
	for axis := range p.Elements {
		p.checkAxis(axis)
		all = append(all, read())
	}
	return all
}

func (p *jsonReader) index() int {
	n := p.number()
	if n.Places > 0 || n.Digits < 0 || n.Digits > math.MaxInt32 {
		p.Failf("%s: %v is not a whole number from 0 to %d", p.Key, n, math.MaxInt32)
		return 0
	}
	return int(n.Digits)
}

func (p *jsonReader) placed() Placed {
	placed := Placed{Box: -1}
	set := fieldSet{names: []string{"box", "id", "bin", "container", "position", "size"}}
	for range p.Fields {
		switch p.wanted(&set) {
		case "box":
			placed.Box = p.index()
		case "id":
			placed.ID = p.label()
		case "bin":
			placed.Bin = p.index()
		case "container":
			placed.Container = p.index()
		case "position":
			placed.Position = perAxis(p, p.rat)
		case "size":
			placed.Size = perAxis(p, p.rat)
		}
	}
	if placed.Box < 0 || placed.Position == nil || placed.Size == nil {
		p.Failf(`a placement needs the fields "box", "position" and "size"`)
	}
	return placed
}

// piece reads an offcut, or a cut, which has more fields.
func (p *jsonReader) piece(isCut bool) Cut {
	c := Cut{Axis: -1}
	set := fieldSet{names: []string{"bin", "position", "size", "axis", "at", "stage", "trim"}}
	for range p.Fields {
		switch p.wanted(&set) {
		case "bin":
			c.Bin = p.index()
		case "position":
			c.Position = perAxis(p, p.rat)
		case "size":
			c.Size = perAxis(p, p.rat)
		case "axis":
			c.Axis = p.index()
		case "at":
			c.At = p.rat()
		case "stage":
			c.Stage = p.index()
		case "trim":
			c.Trim = p.Bool()
		}
	}
	switch {
	case c.Position == nil || c.Size == nil:
		p.Failf(`%s: each entry needs the fields "position" and "size"`, p.Key)
	case isCut && (c.Axis < 0 || c.At == nil):
		p.Failf(`%s: each entry needs the fields "axis" and "at"`, p.Key)
	}
	return c
}

func (p *jsonReader) boxCopies() solver.Copies {
	c := solver.Copies{Box: -1, Count: -1}
	set := fieldSet{names: []string{"box", "count"}}
	for range p.Fields {
		switch p.wanted(&set) {
		case "box":
			c.Box = p.index()
		case "count":
			c.Count = p.index()
		}
	}
	if c.Box < 0 || c.Count < 0 {
		p.Failf(`%s: each entry needs the fields "box" and "count"`, p.Key)
	}
	return c
}

func (p *jsonReader) reason() *solver.Reason {
	reason := &solver.Reason{Box: -1}
	set := fieldSet{names: []string{"kind", "text", "box", "scale", "core"}}
	for range p.Fields {
		switch p.wanted(&set) {
		case "kind":
			reason.Kind = solver.ReasonKind(p.Text())
		case "text":
			reason.Text = p.Text()
		case "box":
			reason.Box = p.index()
		case "scale":
			reason.Scale = perAxis(p, p.Text)
		case "core":
			reason.Core = p.core()
		}
	}
	return reason
}

func (p *jsonReader) core() *solver.Core {
	core := &solver.Core{}
	set := fieldSet{names: []string{"boxes", "minimal", "text"}}
	for range p.Fields {
		switch p.wanted(&set) {
		case "boxes":
			core.Boxes = list(p, p.boxCopies)
		case "minimal":
			core.Minimal = p.Bool()
		case "text":
			core.Text = p.Text()
		}
	}
	return core
}
