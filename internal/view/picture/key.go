package picture

import (
	"fmt"
	"slices"

	"github.com/opp/opp/internal/files/decimal"
	"github.com/opp/opp/internal/view"
)

const (
	keyText   = 12.0
	swatch    = 11.0
	keyIndent = 17.0
)

// key explains the colours, one for each box, and then the marks that the drawings use.
type key struct {
	boxes   []string
	columns int
	marks   []mark
}

type mark struct {
	meaning string
	draw    func(c canvas, r rect)
}

func newKey(s view.Solution) key {
	const most = 400
	placed := make([]int, len(s.Instance.Boxes))
	for _, p := range s.Result.Placements {
		placed[p.Box]++
	}
	k, widest := key{boxes: make([]string, min(len(placed), most)), marks: marksOf(s)}, 1.0
	for box := range k.boxes {
		k.boxes[box] = clip(keyEntry(s, box, placed[box]), keyText, innerWidth-keyIndent)
		widest = max(widest, keyIndent+textWidth(k.boxes[box], keyText)+gutter)
	}
	k.columns = max(int(innerWidth/widest), 1)
	if more := len(placed) - len(k.boxes); more > 0 {
		k.marks = append(k.marks, mark{fmt.Sprintf("and %d more kinds of box", more), func(canvas, rect) {}})
	}
	return k
}

func keyEntry(s view.Solution, box, placed int) string {
	b := s.Instance.Boxes[box]
	count := view.Count(b.Copies(), "piece")
	if s.Packed() && placed < b.Copies() {
		count = fmt.Sprintf("%d packed, %d left out", placed, b.Copies()-placed)
	}
	text := fmt.Sprintf("%s: %s, %s", clip(s.BoxName(box, longestName), keyText, innerWidth/4), s.Size(b.Size), count)
	if b.Material != "" {
		text += ", " + clip(b.Material, keyText, innerWidth/6)
	}
	if b.Weight != nil {
		text += ", weight " + decimal.Format(b.Weight)
	}
	if b.Unstackable {
		text += ", nothing on top"
	}
	return text
}

func marksOf(s view.Solution) (marks []mark) {
	if slices.ContainsFunc(s.Result.Placements, s.Turned) {
		marks = append(marks, mark{"turned", func(c canvas, r rect) {
			c.rect(r, `fill="#fff" stroke="`+ink+`" stroke-width="0.6"`)
			c.turnMark(point{r.x + r.width, r.y}, point{-r.width, 0}, point{0, r.height})
		}})
	}
	if len(s.Result.Cuts) > 0 {
		marks = append(marks, mark{"cut, numbered in sawing order", func(c canvas, r rect) { c.badge(r.centre(), "1", 9) }})
	}
	if len(s.Result.Offcuts) > 0 {
		marks = append(marks, mark{"usable offcut", func(c canvas, r rect) { c.rect(r, offcutStyle) }})
	}
	return marks
}

func (k key) rows() int { return (len(k.boxes) + k.columns - 1) / k.columns }

func (k key) height() float64 { return float64(k.rows()+min(len(k.marks), 1)) * lineHeight }

func (k key) draw(c canvas, top float64) {
	for box, entry := range k.boxes {
		at := point{sheetMargin + float64(box%k.columns)*innerWidth/float64(k.columns), top + float64(box/k.columns)*lineHeight}
		c.rect(rect{at.x, at.y + 2, swatch, swatch}, fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="0.6"`, colour(box).hex(1), ink))
		c.text(point{at.x + keyIndent, at.y + keyText}, keyText, "", entry)
	}
	at := point{sheetMargin, top + float64(k.rows())*lineHeight}
	for _, m := range k.marks {
		m.draw(c, rect{at.x, at.y + 2, swatch, swatch})
		c.text(point{at.x + keyIndent, at.y + keyText}, keyText, faded, m.meaning)
		at.x += keyIndent + textWidth(m.meaning, keyText) + 2*gutter
	}
}
