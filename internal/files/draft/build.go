package draft

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// Settings replace what a file says. A zero field replaces nothing.
type Settings struct {
	Problem      solver.Problem
	Container    []decimal.Number
	Rotation     solver.Rotation
	Kerf, Margin *decimal.Number
}

// Build applies the settings to d, scales its lengths to whole numbers and validates it.
func (d *Instance) Build(s Settings) (solver.Instance, error) {
	if d.Err != nil {
		return solver.Instance{}, d.Err
	}
	if err := d.apply(s); err != nil {
		return solver.Instance{}, err
	}
	in, err := d.scale()
	if err == nil {
		err = in.Validate()
	}
	if err != nil {
		return solver.Instance{}, d.locate(err, s)
	}
	return in, nil
}

func (d *Instance) apply(s Settings) error {
	wasStrip := d.Problem == solver.Strip
	d.Problem = cmp.Or(s.Problem, d.Problem, solver.Fit)
	d.Rotation = cmp.Or(s.Rotation, d.Rotation)
	d.Kerf, d.Margin = *cmp.Or(s.Kerf, &d.Kerf), *cmp.Or(s.Margin, &d.Margin)
	switch {
	case s.Container != nil:
		d.Container, d.Containers = s.Container, nil
		if d.Problem == solver.Strip && len(d.Boxes) > 0 && len(d.Boxes[0].Size) == len(d.Container) {
			last := len(d.Container) - 1
			d.Warn("a strip's last axis is open, so the last side of --container, %v, is not used", d.Container[last])
			d.Container = d.Container[:last]
		}
	case d.Containers != nil:
	case d.Container == nil:
		return Errorf(d.Line, "container: the file gives none; give one such as --container 2440x1220")
	case d.Problem == solver.Strip && (d.Closed || !wasStrip) && len(d.Container) > 0:
		d.Container = d.Container[:len(d.Container)-1]
	case d.Problem != solver.Strip && wasStrip && !d.Closed:
		return Errorf(d.Line, "container: the file holds a strip, whose last side is open; problem %s needs every side, so give --container", d.Problem)
	}
	return nil
}

// scaler turns lengths into units of the finest decimal place, and keeps the first fault.
type scaler struct {
	finest decimal.Number
	free   []int64 // one allocation holds every length
	err    error
}

func (d *Instance) scale() (solver.Instance, error) {
	var s scaler
	lengths := s.survey(d.Container) + s.survey([]decimal.Number{d.Kerf, d.Margin})
	for k := range d.Boxes {
		lengths += s.survey(d.Boxes[k].Size)
	}
	for k := range d.Containers {
		lengths += s.survey(d.Containers[k].Size)
	}
	s.free = make([]int64, lengths)
	in := solver.Instance{
		Name: d.Name, Problem: d.Problem, Rotation: d.Rotation, Decimals: s.finest.Places,
		Container: s.sides(d.Container, -1, "container"),
		Kerf:      s.units(d.Kerf, -1, "kerf"),
		Margin:    s.units(d.Margin, -1, "margin"),
		Boxes:     make([]solver.Box, len(d.Boxes)),
		MaxWeight: d.MaxWeight, Cuts: d.Cuts, Stages: d.Stages, Support: d.Support,
	}
	for k, c := range d.Containers {
		in.Containers = append(in.Containers, solver.Container{
			ID: c.ID, Size: s.sides(c.Size, -1, fmt.Sprintf("containers[%d].size", k)),
			Count: c.Count, Cost: c.Cost, MaxWeight: c.MaxWeight, Material: c.Material,
		})
	}
	for k := range d.Boxes {
		b := &d.Boxes[k]
		in.Boxes[k] = solver.Box{
			ID: b.ID, Size: s.sides(b.Size, k, "size"), Count: max(b.Count, 1),
			Value: b.Value, Rotation: b.Rotation, Vertical: b.Vertical,
			Weight: b.Weight, Material: b.Material, Least: b.Least, Unstackable: b.Unstackable,
		}
	}
	return in, s.err
}

func (s *scaler) survey(lengths []decimal.Number) int {
	for _, n := range lengths {
		if n.Places > s.finest.Places {
			s.finest = n
		}
	}
	return len(lengths)
}

func (s *scaler) sides(lengths []decimal.Number, box int, field string) []int64 {
	if lengths == nil {
		return nil
	}
	sides := s.free[:len(lengths):len(lengths)]
	s.free = s.free[len(lengths):]
	for i, n := range lengths {
		sides[i] = s.units(n, box, field)
	}
	return sides
}

func (s *scaler) units(n decimal.Number, box int, field string) int64 {
	units, ok := n.Units(s.finest.Places, solver.MaxSide)
	if !ok && units > 0 && s.err == nil {
		cause := fmt.Sprintf("%v is past the limit of 10^12", n)
		if s.finest.Places > 0 {
			cause += fmt.Sprintf(", once decimals are scaled to whole numbers; %v has the most decimal places, so round it", s.finest)
		}
		s.err = &solver.InstanceError{Box: box, Field: field, Cause: cause}
	}
	return units
}

// locate gives a fault of the built instance the line it came from.
func (d *Instance) locate(err error, s Settings) error {
	fault, ok := errors.AsType[*solver.InstanceError](err)
	if !ok {
		return err
	}
	line, hint := 0, ""
	switch {
	case fault.Box >= 0:
		line = d.Boxes[fault.Box].Line
		if len(d.Axes) > 0 && fault.Field == "size" && len(d.Axes) != len(d.Container) {
			hint = fmt.Sprintf(" (the size columns are %q)", d.Axes)
		}
	case fault.Field == "container" && s.Container == nil:
		line = d.Lines.Container
	default:
		line = d.lineOf(fault.Field)
	}
	return Errorf(cmp.Or(line, d.Line), "%v%s", fault, hint)
}

// lineOf returns the line of a field of the instance itself, as JSON names it, or 0.
func (d *Instance) lineOf(field string) int {
	var k int
	if _, err := fmt.Sscanf(field, "containers[%d]", &k); err == nil && k < len(d.Containers) {
		return d.Containers[k].Line
	}
	return map[string]int{
		"containers": d.Lines.Containers, "kerf": d.Lines.Kerf, "margin": d.Lines.Margin,
		"max_weight": d.Lines.MaxWeight, "cuts": d.Lines.Cuts, "stages": d.Lines.Stages, "support": d.Lines.Support,
	}[field]
}
