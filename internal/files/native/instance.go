// Package native reads and writes opp's own JSON: instances, stock lists, results and bounds.
package native

import (
	"slices"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/jsonscan"
	"github.com/opp/opp/solver"
)

// Version is the format version of instance and result JSON.
const Version = 1

type reader struct{ *jsonscan.Scanner }

// ReadInstance reads one object into d. A fault is left in the scanner.
func ReadInstance(s *jsonscan.Scanner, d *draft.Instance) { reader{s}.instance(d) }

// ReadStock reads one object of a stock list: a container, or else something that has the field
// "containers".
func ReadStock(s *jsonscan.Scanner, v jsonscan.Value) ([]draft.Container, error) {
	p := reader{s}
	var stock []draft.Container
	set := jsonscan.FieldSet{Names: []string{"containers"}}
	p.Reset(v.Data, v.Line)
	for range p.Fields {
		if p.Wanted(&set) != "" {
			stock = p.Containers(p.container)
		}
	}
	if stock == nil && p.Err == nil {
		stock = []draft.Container{{Line: v.Line}}
		p.Reset(v.Data, v.Line)
		p.container(&stock[0])
	}
	for k := range stock {
		stock[k].Size = slices.Clone(stock[k].Size) // the scanner's is reused
	}
	return stock, p.Err
}

func (p reader) instance(d *draft.Instance) {
	set := jsonscan.FieldSet{Names: []string{
		"name", "problem", "container", "containers", "boxes", "rotation", "kerf", "margin",
		"max_weight", "cuts", "stages", "support", "format",
	}}
	hasBoxes := false
	for range p.Fields {
		switch p.Known(&set) {
		case "format":
			p.version()
		case "name":
			d.Name = p.Label()
		case "problem":
			d.Problem = solver.Problem(p.Choice(draft.Problems()))
		case "rotation":
			d.Rotation = solver.Rotation(p.Choice(draft.Rotations()))
		case "container":
			d.Lines.Container, d.Container = p.Line, p.Sides()
		case "kerf":
			d.Lines.Kerf, d.Kerf = p.Line, p.Number()
		case "margin":
			d.Lines.Margin, d.Margin = p.Line, p.Number()
		case "containers":
			d.Lines.Containers, d.Containers = p.Line, p.Containers(p.container)
		case "max_weight":
			d.Lines.MaxWeight, d.MaxWeight = p.Line, p.Rat()
		case "cuts":
			d.Lines.Cuts, d.Cuts = p.Line, solver.Cuts(p.Choice(draft.CutKinds()))
		case "stages":
			if d.Lines.Stages, d.Stages = p.Line, p.Whole(); d.Stages == 0 {
				p.Failf("stages: it must be positive; leave it out for no limit")
			}
		case "support":
			d.Lines.Support, d.Support = p.Line, p.Rat()
		case "boxes":
			hasBoxes = true
			p.Boxes(d, p.box)
		}
	}
	if !hasBoxes && p.Err == nil {
		p.Err = draft.Errorf(d.Line, `the field "boxes" is missing`)
	}
}

func (p reader) container(c *draft.Container) {
	set := jsonscan.FieldSet{Names: []string{"id", "size", "count", "cost", "max_weight", "material"}}
	for range p.Fields {
		switch p.Known(&set) {
		case "id":
			c.ID = p.Label()
		case "size":
			c.Size = p.Sides()
		case "count":
			c.Count = new(p.Whole())
		case "cost":
			c.Cost = p.Rat()
		case "max_weight":
			c.MaxWeight = p.Rat()
		case "material":
			c.Material.Name = p.Label()
		}
	}
	if c.Size == nil {
		p.Failf(`a container has no field "size"`)
	}
}

func (p reader) box(b *draft.Box) {
	set := jsonscan.FieldSet{Names: []string{"size", "count", "value", "id", "rotation", "vertical", "weight", "material", "least", "stackable"}}
	for range p.Fields {
		switch p.Known(&set) {
		case "size":
			b.Line, b.Size = p.Line, p.Sides()
		case "count":
			b.Count = p.Copies()
		case "value":
			b.Value = p.Rat()
		case "id":
			b.ID = p.Label()
		case "rotation":
			b.Rotation = solver.Rotation(p.Choice(draft.Rotations()))
		case "weight":
			b.Weight = p.Rat()
		case "material":
			b.Material.Name = p.Label()
		case "least":
			b.Least = p.Whole()
		case "stackable":
			b.Unstackable = !p.Bool()
		case "vertical":
			for range p.Axes {
				b.Vertical = append(b.Vertical, p.Bool())
			}
		}
	}
	if b.Size == nil {
		p.Failf(`a box has no field "size"`)
	}
}

func (p reader) version() {
	if n := p.Number(); n != (decimal.Number{Digits: Version}) {
		p.Failf("format version %v is not known to this release, which reads version %d; a later opp may read it", n, Version)
	}
}
