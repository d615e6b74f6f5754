package cutlist

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/opp/opp/internal/files/table"
)

// sidesInHeading finds the order of the sides in a heading such as "Size (H x W x D)".
var sidesInHeading = sync.OnceValue(func() *regexp.Regexp {
	const side, by = `(length|width|breadth|height|depth|thickness|[lwbhdt])`, ` ?[x×*] ?`
	return regexp.MustCompile(`(?i)\b` + side + by + side + `(?:` + by + side + `)?\b`)
})

// cutSides takes the order of the sides out of a heading, and returns what each means.
func cutSides(heading string) (rest string, meanings []string) {
	if !strings.ContainsAny(heading, "xX×*") {
		return heading, nil
	}
	found := sidesInHeading().FindStringSubmatch(heading)
	if found == nil {
		return heading, nil
	}
	byInitial := map[byte]string{'l': "length", 'w': "width", 'b': "width", 'h': "height", 'd': "depth", 't': "thickness"}
	for _, side := range found[1:] {
		if side != "" {
			meanings = append(meanings, byInitial[strings.ToLower(side)[0]])
		}
	}
	if t := slices.Index(meanings, "thickness"); t >= 0 && strings.EqualFold(found[1], "b") && slices.Contains(meanings, "height") {
		meanings[t] = "depth" // German: Breite x Höhe x Tiefe
	}
	if len(slices.Compact(slices.Sorted(slices.Values(meanings)))) < len(meanings) {
		return heading, nil
	}
	return strings.Replace(heading, found[0], " size ", 1), meanings
}

// splitJoined gives the layout a column for each side in cells such as 600x400x300. Unless the
// heading says otherwise, they are the length, the width and the height.
func (l *layout) splitJoined(joined column, body []table.Row) {
	first := slices.IndexFunc(body, func(row table.Row) bool { return len(splitSides(row.At(joined.Column))) > 1 })
	if first < 0 {
		return
	}
	_, meanings := cutSides(narrow(joined.Text))
	if meanings == nil {
		meanings = []string{"length", "width", "height"}[:min(len(splitSides(body[first].At(joined.Column))), 3)]
	}
	for k, meaning := range meanings {
		joined.side, joined.sides, joined.meaning = k+1, len(meanings), meaning
		if meaning == "thickness" {
			l.thickness = joined
		} else {
			l.sizes = append(l.sizes, joined)
		}
	}
}
