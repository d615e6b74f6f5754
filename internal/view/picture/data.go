package picture

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/opp/opp/internal/view"
)

// pageBin is a pattern as the page's script reads it. Every length that the script shows comes as
// exact text, and its own numbers only place the drawing.
type pageBin struct {
	Caption   string      `json:"caption"`
	Container []int64     `json:"container"`
	Sides     []string    `json:"sides"`
	Stands    bool        `json:"stands"`
	Boxes     []pageBox   `json:"boxes"`
	Cuts      []pageCut   `json:"cuts,omitempty"`
	Offcuts   []pagePiece `json:"offcuts,omitempty"`
}

type pagePiece struct {
	Position []int64 `json:"position"`
	Size     []int64 `json:"size"`
}

type pageBox struct {
	pagePiece
	Kind   int    `json:"kind"`
	Sides  string `json:"sides"`
	Place  string `json:"place"`
	Turned bool   `json:"turned,omitempty"`
}

type pageCut struct {
	pagePiece
	Axis int `json:"axis"`
	// At is the middle of the kerf.
	At   float64 `json:"at"`
	Text string  `json:"text"`
}

type pageKind struct {
	Name   string `json:"name"`
	Colour rgb    `json:"colour"`
}

// writeData streams what the script reads. A name is written once, not for each copy. The encoder
// writes <, > and & as \u escapes, so none can end the script element.
func writeData(out *bufio.Writer, plan view.Plan) error {
	fmt.Fprintf(out, `{"azimuth":%v,"elevation":%v,"kinds":`, azimuth, elevation)
	err := writeList(out, len(plan.Instance.Boxes), func(k int) pageKind { return pageKind{plan.BoxName(k, longestName), colour(k)} })
	if err != nil {
		return err
	}
	out.WriteString(`,"bins":`)
	err = writeList(out, len(plan.Patterns), func(k int) pageBin { return newPageBin(plan, plan.Patterns[k]) })
	out.WriteString("}")
	return err
}

func writeList[T pageKind | pageBin](out *bufio.Writer, n int, item func(int) T) error {
	out.WriteString("[")
	encoder := json.NewEncoder(out)
	for k := range n {
		if k > 0 {
			out.WriteString(",")
		}
		if err := encoder.Encode(item(k)); err != nil {
			return err
		}
	}
	return out.WriteByte(']')
}

func newPageBin(plan view.Plan, of view.Pattern) pageBin {
	s := plan.Solution
	bin := pageBin{Caption: strings.Join(append([]string{plan.Caption(of)}, plan.Details(of)...), "; "), Container: of.Container, Stands: of.Stands}
	for axis := range of.Container {
		bin.Sides = append(bin.Sides, side(s, of.Container, axis))
	}
	for _, p := range of.Placements {
		bin.Boxes = append(bin.Boxes, pageBox{pagePiece{p.Position, p.Size}, p.Box, s.Size(p.Size), place(s, p), s.Turned(p)})
	}
	for _, cut := range of.Cuts {
		position, size := blade(s, cut)
		at := float64(position[cut.Axis]) + float64(size[cut.Axis])/2
		bin.Cuts = append(bin.Cuts, pageCut{pagePiece{cut.Position, cut.Size}, cut.Axis, at, s.DescribeCut(cut)})
	}
	for _, piece := range of.Offcuts {
		bin.Offcuts = append(bin.Offcuts, pagePiece{piece.Position, piece.Size})
	}
	return bin
}
