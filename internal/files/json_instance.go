package files

import (
	"io"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/jsonscan"
	"github.com/opp/opp/internal/files/text"
	"github.com/opp/opp/solver"
)

// readJSON streams the instances of decoded text. Each draft is valid until the next.
func (src source) readJSON(r io.Reader) iter.Seq[*draft.Instance] {
	return func(yield func(*draft.Instance) bool) {
		var p jsonReader
		var d draft.Instance
		for v := range jsonscan.Values(r, 4*solver.MaxCopies, "boxes", "container", "containers", "Items") {
			d = draft.Instance{Line: v.Line, Err: v.Err, Boxes: d.Boxes[:0]}
			if v.Err == nil {
				data, warning := text.Repair(v.Data)
				if warning != "" {
					d.Warn("line %d: %s", v.Line, warning)
				}
				p = jsonReader{Scanner: jsonscan.NewScanner(data, v.Line), lengths: p.lengths[:0]}
				if src.format == "or-datasets" || isDataset(p.Scanner) {
					p.dataset(&d, src.settings)
				} else {
					p.instance(&d)
				}
				d.Err = p.Err
			}
			if !yield(&d) {
				return
			}
		}
	}
}

// jsonReader adds the checks that our JSON records share to a scanner.
type jsonReader struct {
	jsonscan.Scanner
	lengths []decimal.Number // backs every list of sides, and is reused between instances
}

// fieldSet is the fields of one kind of object, and which have been met.
type fieldSet struct {
	names []string
	seen  uint32
}

// known returns the name of the current field if its value is to be read. It refuses an
// unknown or repeated field, and takes null to mean that the field is absent.
func (p *jsonReader) known(set *fieldSet) string {
	for k, name := range set.names {
		if string(p.Key) != name {
			continue
		}
		if set.seen&(1<<k) != 0 {
			p.Failf("duplicate field %q", name)
		}
		if set.seen |= 1 << k; p.Null() {
			return ""
		}
		return name
	}
	p.Failf("unknown field: %s", notOneOf(string(p.Key), set.names))
	return ""
}

func (p *jsonReader) instance(d *draft.Instance) {
	set := fieldSet{names: []string{
		"name", "problem", "container", "containers", "boxes", "rotation", "kerf", "margin",
		"max_weight", "cuts", "stages", "support", "format",
	}}
	hasBoxes := false
	for range p.Fields {
		switch p.known(&set) {
		case "format":
			p.version()
		case "name":
			d.Name = p.label()
		case "problem":
			d.Problem = solver.Problem(p.choice(problems()))
		case "rotation":
			d.Rotation = solver.Rotation(p.choice(rotations()))
		case "container":
			d.Lines.Container, d.Container = p.Line, p.sides()
		case "kerf":
			d.Lines.Kerf, d.Kerf = p.Line, p.number()
		case "margin":
			d.Lines.Margin, d.Margin = p.Line, p.number()
		case "containers":
			d.Lines.Containers, d.Containers = p.Line, p.containers()
		case "max_weight":
			d.Lines.MaxWeight, d.MaxWeight = p.Line, p.rat()
		case "cuts":
			d.Lines.Cuts, d.Cuts = p.Line, solver.Cuts(p.choice(cutKinds()))
		case "stages":
			if d.Lines.Stages, d.Stages = p.Line, p.whole(); d.Stages == 0 {
				p.Failf("stages: it must be positive; leave it out for no limit")
			}
		case "support":
			d.Lines.Support, d.Support = p.Line, p.rat()
		case "boxes":
			hasBoxes = true
			p.boxes(d, p.box)
		}
	}
	if !hasBoxes && p.Err == nil {
		p.Err = draft.Errorf(d.Line, `the field "boxes" is missing`)
	}
}

func (p *jsonReader) containers() (stock []draft.Container) {
	for k := range p.Elements {
		if k == solver.MaxContainers {
			p.Failf("containers: %s", draft.TooManyContainers)
		}
		stock = append(stock, p.container())
	}
	if len(stock) == 0 {
		p.Failf("containers: the list is empty")
	}
	return stock
}

func (p *jsonReader) container() draft.Container {
	c := draft.Container{Line: p.Line}
	set := fieldSet{names: []string{"id", "size", "count", "cost", "max_weight", "material"}}
	for range p.Fields {
		switch p.known(&set) {
		case "id":
			c.ID = p.label()
		case "size":
			c.Size = p.sides()
		case "count":
			c.Count = new(p.whole())
		case "cost":
			c.Cost = p.rat()
		case "max_weight":
			c.MaxWeight = p.rat()
		case "material":
			c.Material = p.label()
		}
	}
	if c.Size == nil {
		p.Failf(`a container has no field "size"`)
	}
	return c
}

func (p *jsonReader) boxes(d *draft.Instance, read func(*draft.Box)) {
	for k := range p.Elements {
		if k == solver.MaxCopies {
			p.Failf(draft.TooManyCopies)
		}
		d.Boxes = append(d.Boxes, draft.Box{Line: p.Line})
		read(&d.Boxes[k])
	}
}

func (p *jsonReader) box(b *draft.Box) {
	set := fieldSet{names: []string{"size", "count", "value", "id", "rotation", "vertical", "weight", "material", "least", "stackable"}}
	for range p.Fields {
		switch p.known(&set) {
		case "size":
			b.Line, b.Size = p.Line, p.sides()
		case "count":
			b.Count = p.copies()
		case "value":
			b.Value = p.rat()
		case "id":
			b.ID = p.label()
		case "rotation":
			b.Rotation = solver.Rotation(p.choice(rotations()))
		case "weight":
			b.Weight = p.rat()
		case "material":
			b.Material = p.label()
		case "least":
			b.Least = p.whole()
		case "stackable":
			b.Unstackable = !p.Bool()
		case "vertical":
			for k := range p.Elements {
				p.checkAxis(k)
				b.Vertical = append(b.Vertical, p.Bool())
			}
		}
	}
	if b.Size == nil {
		p.Failf(`a box has no field "size"`)
	}
}

func (p *jsonReader) version() {
	if n := p.number(); n != (decimal.Number{Digits: Version}) {
		p.Failf("format version %v is not known to this release, which reads version %d; a later opp may read it", n, Version)
	}
}

// label reads a name, which may be written as a number.
func (p *jsonReader) label() string {
	if c := p.Peek(); '0' <= c && c <= '9' {
		return string(p.Number())
	}
	return p.Text()
}

func (p *jsonReader) choice(choices []string) string {
	word := p.Text()
	for _, choice := range choices {
		if strings.EqualFold(strings.TrimSpace(word), choice) {
			return choice
		}
	}
	p.Failf("%s: %s", p.Key, notOneOf(word, choices))
	return ""
}

func (p *jsonReader) number() decimal.Number {
	digits := p.Number()
	n, err := decimal.Parse(digits)
	if err != nil {
		p.Failf("%s: %s %v", p.Key, text.Quote(digits), err)
	}
	return n
}

func (p *jsonReader) rat() *big.Rat {
	digits := p.Number()
	r, err := decimal.ParseRat(digits)
	if err != nil {
		p.Failf("%s: %s %v", p.Key, text.Quote(digits), err)
	}
	return r
}

func (p *jsonReader) copies() int {
	n, err := decimal.Parse(p.Number())
	count, cause := draft.Copies(n)
	if err != nil {
		cause = "it must be a whole number within the limit of 100,000 copies"
	}
	if cause != "" {
		p.Failf("%s: %s", p.Key, cause)
	}
	return count
}

func (p *jsonReader) whole() int {
	count, cause := draft.Whole(p.number())
	if cause != "" {
		p.Failf("%s: %s", p.Key, cause)
	}
	return count
}

func (p *jsonReader) checkAxis(axis int) {
	if axis == solver.MaxAxes {
		p.Failf("%s: it is past the limit of %d axes", p.Key, solver.MaxAxes)
	}
}

// sides reads a list of lengths. The result is not nil.
func (p *jsonReader) sides() []decimal.Number {
	p.lengths = slices.Grow(p.lengths, solver.MaxAxes)
	start := len(p.lengths)
	for axis := range p.Elements {
		p.checkAxis(axis)
		p.lengths = append(p.lengths, p.number())
	}
	return slices.Clip(p.lengths[start:])
}
