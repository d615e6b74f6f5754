package files

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/files/draft"
	"github.com/opp/opp/internal/files/jsonscan"
	"github.com/opp/opp/solver"
)

// isDataset reports whether the object has the capitalised fields of the OR-Datasets collection.
func isDataset(s jsonscan.Scanner) bool {
	for key := range s.Fields {
		if string(key) != "Name" {
			return string(key) == "Objects" || string(key) == "Items"
		}
		s.Skip()
	}
	return false
}

// dataset is an instance of OR-Datasets, whose counts mean what its problem makes of them.
type dataset struct {
	*jsonReader
	d *draft.Instance
	// stock is the number of containers: nil if the file is silent, and -1 for null.
	stock *decimal.Number
	most  []int
}

func (p *jsonReader) dataset(d *draft.Instance, s draft.Settings) {
	r := dataset{jsonReader: p, d: d}
	set := fieldSet{names: []string{"Name", "Objects", "Items"}}
	for range p.Fields {
		switch p.known(&set) {
		case "Name":
			d.Name = p.label()
		case "Objects":
			for k := range p.Elements {
				if k > 0 && s.Container == nil {
					p.Failf("Objects: several container types are not modelled; choose one with --container")
				}
				r.object()
			}
		case "Items":
			p.boxes(d, r.item)
		}
	}
	if set.seen&0b100 == 0 {
		p.Failf(`the field "Items" is missing`)
	}
	if p.Err == nil {
		r.chooseProblem(s.Problem)
		p.Err = r.settleCounts(s)
	}
}

// sideFields gathers Length, Height and Depth, which are the axes in this order.
type sideFields struct {
	sides [3]decimal.Number
	given [3]bool
}

func (f *sideFields) read(p *jsonReader, name string) {
	axis := slices.Index([]string{"Length", "Height", "Depth"}, name)
	f.sides[axis], f.given[axis] = p.number(), true
}

func (f *sideFields) list(p *jsonReader) []decimal.Number {
	axes := slices.Index(append(f.given[:], false), false)
	if axes == 0 || slices.Contains(f.given[axes:], true) {
		p.Failf(`the sides must be "Length", then "Height" on two axes, and "Depth" too on three`)
	}
	return f.sides[:axes]
}

func (r *dataset) object() {
	var sides sideFields
	r.d.Lines.Container = r.Line
	set := fieldSet{names: []string{"Length", "Height", "Depth", "Stock", "Cost"}}
	for key := range r.Fields {
		if string(key) == "Stock" {
			r.stock = &decimal.Number{Digits: -1}
		}
		switch name := r.known(&set); name {
		case "":
		case "Stock":
			*r.stock = r.number()
		case "Cost": // with one type of container, the cheapest packing has the fewest
			r.rat()
		default:
			sides.read(r.jsonReader, name)
		}
	}
	r.d.Container, r.d.Closed = sides.list(r.jsonReader), true
}

func (r *dataset) item(b *draft.Box) {
	var sides sideFields
	vertical, most := []bool{true, true, true}, 0
	b.Count = 1
	set := fieldSet{names: []string{"C1_Length", "C1_Height", "C1_Depth", "Length", "Height", "Depth", "Demand", "DemandMax", "Value"}}
	for range r.Fields {
		switch name := r.known(&set); name {
		case "":
		case "Demand":
			b.Count = r.index()
		case "DemandMax":
			most = r.index()
		case "Value":
			b.Value = r.rat()
		case "C1_Length", "C1_Height", "C1_Depth":
			vertical[slices.Index(set.names, name)], r.d.Rotation = r.index() != 0, solver.RotateAny
		default:
			sides.read(r.jsonReader, name)
		}
	}
	if b.Size, r.most = sides.list(r.jsonReader), append(r.most, most); slices.Contains(vertical, false) {
		b.Vertical = vertical
	}
}

func (r *dataset) chooseProblem(given solver.Problem) {
	valued := slices.ContainsFunc(r.d.Boxes, func(b draft.Box) bool { return b.Value != nil })
	priced := slices.ContainsFunc(r.d.Boxes, func(b draft.Box) bool {
		return b.Value != nil && b.Value.Sign() > 0 && b.Value.Cmp(volume(b.Size, 1)) != 0
	})
	switch {
	case priced:
		r.d.Infer(given, solver.Knapsack, "its values are not the items' volumes")
	case r.stock != nil && *r.stock != decimal.Number{Digits: 1}:
		r.d.Infer(given, solver.Bins, "it stocks more than one container")
	case valued:
		r.d.Infer(given, solver.Knapsack, "it has values and one container")
	case r.overfull():
		r.d.Infer(given, solver.Bins, "its items have more volume than one container")
	default:
		r.d.Problem = cmp.Or(given, solver.Fit)
	}
}

func volume(sides []decimal.Number, copies int) *big.Rat {
	v := big.NewRat(int64(copies), 1)
	for _, side := range sides {
		v.Mul(v, side.Rat())
	}
	return v
}

// overfull is true if the items have more volume than the container, which no one
// publishes as a question of fit.
func (r *dataset) overfull() bool {
	total := new(big.Rat)
	for _, b := range r.d.Boxes {
		total.Add(total, volume(b.Size, b.Count))
	}
	return r.d.Container != nil && total.Cmp(volume(r.d.Container, 1)) > 0
}

func (r *dataset) settleCounts(s draft.Settings) error {
	for k := range r.d.Boxes {
		b := &r.d.Boxes[k]
		var cause string
		if b.Count, cause = draft.Demand(r.d.Problem, b.Count, r.most[k]); cause != "" {
			return draft.Errorf(b.Line, "Demand: %s", cause)
		}
	}
	if r.stock != nil && r.stock.Digits != -1 && s.Container == nil {
		if cause := r.d.StockFault(r.d.Problem, *r.stock); cause != "" {
			return draft.Errorf(r.d.Lines.Container, "Stock: %s", cause)
		}
	}
	return nil
}
