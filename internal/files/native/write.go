package native

import (
	"cmp"
	"io"
	"maps"
	"slices"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/solver"
)

// WriteInstance streams the instance as one line of JSON. It leaves out fields at their default,
// but for the problem.
func WriteInstance(sink io.Writer, in solver.Instance) error {
	w := &jsonWriter{sink: sink, decimals: in.Decimals}
	w.instance(in)
	return w.endLine()
}

func (w *jsonWriter) instance(in solver.Instance) {
	w.open("", '{')
	w.textIfSet("name", in.Name)
	w.text("problem", string(cmp.Or(in.Problem, solver.Fit)))
	if len(in.Containers) > 0 {
		writeList(w, "containers", in.Containers, w.container)
	} else {
		writeList(w, "container", in.Container, w.length)
	}
	w.textIfSet("rotation", string(in.Rotation))
	if in.Kerf != 0 {
		w.length("kerf", in.Kerf)
	}
	if in.Margin != 0 {
		w.length("margin", in.Margin)
	}
	w.numberIfSet("max_weight", in.MaxWeight)
	w.textIfSet("cuts", string(in.Cuts))
	w.wholeIfSet("stages", int64(in.Stages))
	w.numberIfSet("support", in.Support)
	writeList(w, "boxes", in.Boxes, w.box)
	w.close('}')
}

func (w *jsonWriter) container(key string, c solver.Container) {
	w.open(key, '{')
	w.textIfSet("id", c.ID)
	writeList(w, "size", c.Size, w.length)
	if c.Count != nil {
		w.whole("count", int64(*c.Count))
	}
	w.numberIfSet("cost", c.Cost)
	w.numberIfSet("max_weight", c.MaxWeight)
	w.textIfSet("material", c.Material)
	w.close('}')
}

func (w *jsonWriter) box(key string, b solver.Box) {
	w.open(key, '{')
	w.textIfSet("id", b.ID)
	writeList(w, "size", b.Size, w.length)
	if b.Copies() != 1 {
		w.whole("count", int64(b.Count))
	}
	w.numberIfSet("value", b.Value)
	w.textIfSet("rotation", string(b.Rotation))
	if len(b.Vertical) > 0 {
		writeList(w, "vertical", b.Vertical, w.truth)
	}
	w.numberIfSet("weight", b.Weight)
	w.textIfSet("material", b.Material)
	w.wholeIfSet("least", int64(b.Least))
	if b.Unstackable {
		w.truth("stackable", false)
	}
	w.close('}')
}

// answerFields writes the fields that results and bounds share.
func (w *jsonWriter) answerFields(in solver.Instance) {
	w.whole("format", Version)
	w.text("name", in.Name)
	w.text("problem", string(cmp.Or(in.Problem, solver.Fit)))
}

func hasPacking(r solver.Result) bool {
	return r.Status == solver.Optimal || r.Status == solver.Feasible
}

// WriteResult streams the result as one line of JSON.
func WriteResult(sink io.Writer, in solver.Instance, r solver.Result) error {
	w := &jsonWriter{sink: sink, decimals: in.Decimals}
	w.open("", '{')
	w.resultFields(in, r)
	return w.endLine()
}

// WriteResultAfter is like [WriteResult], but starts the object with a member whose value is given as JSON.
func WriteResultAfter(sink io.Writer, key string, value []byte, in solver.Instance, r solver.Result) error {
	w := &jsonWriter{sink: sink, decimals: in.Decimals}
	w.open("", '{')
	w.start(key)
	w.out = append(w.out, value...)
	w.resultFields(in, r)
	return w.endLine()
}

// resultFields ends the object too.
func (w *jsonWriter) resultFields(in solver.Instance, r solver.Result) {
	w.answerFields(in)
	w.text("status", string(r.Status))
	w.numberIfSet("objective", r.Objective)
	w.numberIfSet("bound", r.Bound)
	w.start("seconds")
	w.out = decimal.Append(w.out, r.Elapsed.Microseconds(), 6)
	if hasPacking(r) {
		writeList(w, "placements", r.Placements, func(key string, p solver.Placement) {
			w.open(key, '{')
			w.whole("box", int64(p.Box))
			w.textIfSet("id", in.Boxes[p.Box].ID)
			w.whole("bin", int64(p.Bin))
			if len(in.Containers) > 0 {
				w.whole("container", int64(p.Container))
			}
			writeList(w, "position", p.Position, w.length)
			writeList(w, "size", p.Size, w.length)
			w.close('}')
		})
		if in.Problem == solver.Knapsack {
			writeList(w, "unpacked", r.Unpacked, w.copies)
		}
		if len(r.Cuts) > 0 {
			writeList(w, "cuts", r.Cuts, w.cut)
		}
		if len(r.Offcuts) > 0 {
			writeList(w, "offcuts", r.Offcuts, w.offcut)
		}
	}
	w.reason(r.Reason)
	w.stats(r.Stats)
	w.close('}')
}

func (w *jsonWriter) pieceFields(p solver.Piece) {
	w.whole("bin", int64(p.Bin))
	writeList(w, "position", p.Position, w.length)
	writeList(w, "size", p.Size, w.length)
}

func (w *jsonWriter) offcut(key string, p solver.Piece) {
	w.open(key, '{')
	w.pieceFields(p)
	w.close('}')
}

func (w *jsonWriter) cut(key string, c solver.Cut) {
	w.open(key, '{')
	w.pieceFields(c.Piece)
	w.whole("axis", int64(c.Axis))
	w.length("at", c.At)
	w.whole("stage", int64(c.Stage))
	if c.Trim {
		w.truth("trim", true)
	}
	w.close('}')
}

func (w *jsonWriter) copies(key string, c solver.Copies) {
	w.open(key, '{')
	w.whole("box", int64(c.Box))
	w.whole("count", int64(c.Count))
	w.close('}')
}

func (w *jsonWriter) reason(reason *solver.Reason) {
	if reason == nil {
		return
	}
	w.open("reason", '{')
	w.text("kind", string(reason.Kind))
	w.text("text", reason.Text)
	blamesBox := []solver.ReasonKind{solver.ReasonTooLarge, solver.ReasonTooHeavy, solver.ReasonMaterial}
	if slices.Contains(blamesBox, reason.Kind) && reason.Box >= 0 {
		w.whole("box", int64(reason.Box))
	}
	if len(reason.Scale) > 0 {
		writeList(w, "scale", reason.Scale, w.text)
	}
	if core := reason.Core; core != nil {
		w.open("core", '{')
		writeList(w, "boxes", core.Boxes, w.copies)
		w.truth("minimal", core.Minimal)
		w.text("text", core.Text)
		w.close('}')
	}
	w.close('}')
}

func (w *jsonWriter) stats(stats solver.Stats) {
	w.open("stats", '{')
	w.text("engine", stats.Engine)
	w.textIfSet("found_by", stats.FoundBy)
	w.textIfSet("proved_by", stats.ProvedBy)
	w.whole("nodes", stats.Nodes)
	w.whole("conflicts", stats.Conflicts)
	w.whole("splits", stats.Splits)
	w.open("rules", '{')
	for _, name := range slices.Sorted(maps.Keys(stats.Rules)) {
		w.open(name, '{')
		w.whole("calls", stats.Rules[name].Calls)
		w.whole("prunes", stats.Rules[name].Prunes)
		w.close('}')
	}
	w.close('}')
	w.close('}')
}

// WriteBounds writes the bounds as one line of JSON.
func WriteBounds(sink io.Writer, in solver.Instance, set solver.BoundSet) error {
	w := &jsonWriter{sink: sink}
	w.open("", '{')
	w.answerFields(in)
	w.open("bounds", '{')
	for _, b := range set.Bounds {
		w.numberIfSet(b.Name, b.Value)
	}
	w.close('}')
	w.numberIfSet("best", set.Best)
	w.open("scales", '{')
	for _, b := range set.Bounds {
		if len(b.Scale) > 0 {
			writeList(w, b.Name, b.Scale, w.text)
		}
	}
	w.close('}')
	w.reason(set.Reason)
	w.close('}')
	return w.endLine()
}
