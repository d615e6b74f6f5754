package picture

import (
	_ "embed" // the page's style and script
	"encoding/json"
	"io"
	"strings"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/internal/view/escape"
	"github.com/opp/opp/solver"
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/scene.js
	sceneScript string
	//go:embed page/controls.js
	controlsScript string
)

// pageData is what the script reads. Every length that it shows comes as exact text, and its
// own numbers only place the drawing.
type pageData struct {
	Container []int64    `json:"container"`
	Sides     []string   `json:"sides"`
	Azimuth   float64    `json:"azimuth"`
	Elevation float64    `json:"elevation"`
	Kinds     []pageKind `json:"kinds"`
	Bins      []pageBin  `json:"bins"`
}

type pageKind struct {
	Name   string `json:"name"`
	Colour rgb    `json:"colour"`
}

type pageBin struct {
	Caption string    `json:"caption"`
	Boxes   []pageBox `json:"boxes"`
}

type pageBox struct {
	Kind     int     `json:"kind"`
	Position []int64 `json:"position"`
	Size     []int64 `json:"size"`
	Sides    string  `json:"sides"`
	Text     string  `json:"text"`
}

// HTML writes one page that needs no network, on which each bin can be turned and stepped
// through, bottom first. Below that come the drawings of [SVG], which print over several pages.
func HTML(w io.Writer, s view.Solution) error {
	if err := check(s); err != nil {
		return err
	}
	// Marshal writes <, > and & as \u escapes, so no name can end the script element.
	data, err := json.Marshal(newPageData(s))
	if err != nil {
		return err
	}
	var why strings.Builder
	for _, line := range s.Why() {
		why.WriteString("<p>" + escape.Markup(line) + "</p>")
	}
	// One pass, so that a name which looks like a placeholder stays a name.
	_, err = strings.NewReplacer(
		"{{title}}", escape.Markup(title(s)), "{{headline}}", escape.Markup(s.Headline()), "{{setting}}", escape.Markup(s.Setting()),
		"{{why}}", why.String(), "{{sheets}}", sheets(s), "{{data}}", string(data),
		"{{style}}", pageStyle, "{{script}}", sceneScript+controlsScript,
	).WriteString(w, pageMarkup)
	return err
}

func newPageData(s view.Solution) pageData {
	data := pageData{Container: s.Container(), Azimuth: azimuth, Elevation: elevation, Bins: []pageBin{}}
	for axis := range data.Container {
		data.Sides = append(data.Sides, side(s, data.Container, axis))
	}
	for k := range s.Instance.Boxes {
		data.Kinds = append(data.Kinds, pageKind{s.BoxName(k), colour(k)})
	}
	for i, bin := range s.Bins() {
		boxes := make([]pageBox, len(bin.Placements))
		for n, p := range bin.Placements {
			boxes[n] = newPageBox(s, p)
		}
		data.Bins = append(data.Bins, pageBin{s.Caption(i, bin), boxes})
	}
	return data
}

func newPageBox(s view.Solution, p solver.Placement) pageBox {
	return pageBox{p.Box, p.Position, p.Size, s.Lengths(p.Size, " × "), describe(s, p)}
}

// sheets returns each row of drawings as an image of its own, and then the legend.
func sheets(s view.Solution) string {
	const mostDrawn = 5000 // more elements make a browser crawl
	var b strings.Builder
	if len(s.Result.Placements) <= mostDrawn {
		for _, r := range layOut(s) {
			b.WriteString(openSVG(r.height) + r.markup + "</svg>\n")
		}
	} else {
		b.WriteString("<p>There are too many boxes to draw here for print; use an SVG picture.</p>\n")
	}
	var key canvas
	height := legend(&key, s, 0)
	b.WriteString(openSVG(height) + key.String() + "</svg>\n")
	return b.String()
}
