package cutlist

import (
	"slices"
	"strings"
	"unicode"

	"github.com/opp/opp/internal/files/table"
)

// role is what a column is for.
type role int

const (
	unused role = iota
	sizeRole
	nameRole
	countRole
	valueRole
	rotationRole
	unitRole
)

// column is one heading, understood.
type column struct {
	table.Cell
	role role
	// meaning is the first of the heading's synonyms, such as "length" for "Len".
	meaning string
	// rank orders the columns that could give the name; the least wins.
	rank int
	// unit is the unit of length that the heading names, if any.
	unit string
}

// synonyms has one line for each meaning. Accents are folded before a heading is looked up.
//
//nolint:misspell // several languages
const synonyms = `length|len|l|lange|laenge|longueur|largo|lunghezza|lengte|длина
width|w|wid|breadth|breite|largeur|ancho|larghezza|breedte|ширина
height|h|ht|hohe|hoehe|hauteur|alto|altura|altezza|hoogte|высота
depth|d|tiefe|profondeur|profundidad|profondita|diepte|глубина
x
y
z
count|qty|quantity|quantities|copies|demand|pcs|pieces|number of pieces|number of parts|number of copies|no of pieces|no of parts|anzahl|menge|stuck|stuckzahl|quantite|qte|cantidad|quantita|aantal|количество|кол во
value|profit|wert|valeur|valor
rotation|rotate|rotatable|can rotate|may rotate|allow rotation|rotation allowed|can turn|drehen|drehbar
unit|units|uom
name|label|id|part|item|piece|box|description|sku|part no|part number|ref|reference|bezeichnung|nom|designation|nombre|nome|naam|наименование|название`

// fillers are the words that a heading may carry beside its meaning, as in "Part name".
const fillers = "part item piece box panel carton product cut finished final size dim dimension required in"

// lookUp fills in the role of a heading made of the given words, and reports whether it has one.
func (c *column) lookUp(words []string) bool {
	phrase := strings.Join(words, " ")
	for line := range strings.SplitSeq(synonyms, "\n") {
		if !strings.Contains(line, phrase) {
			continue
		}
		names := strings.Split(line, "|")
		if c.rank = slices.Index(names, phrase); c.rank < 0 {
			continue
		}
		switch c.meaning = names[0]; c.meaning {
		case "count":
			c.role = countRole
		case "value":
			c.role = valueRole
		case "rotation":
			c.role = rotationRole
		case "unit":
			c.role = unitRole
		case "name":
			c.role = nameRole
		default:
			c.role = sizeRole
		}
		return true
	}
	return false
}

// understand reads a heading such as "Cut length (mm)".
func understand(cell table.Cell) column {
	c := column{Cell: cell}
	const longest = 80
	if len(cell.Text) > longest || cell.Kind != table.Text {
		return c
	}
	heading := narrow(cell.Text)
	all := words(heading)
	for _, word := range all {
		if unit := unitOf(word); unit != "" {
			c.unit = unit // the last one counts, as in "length in mm"
		}
	}
	outside := heading
	if open := strings.IndexAny(heading, "(["); open > 0 {
		outside = heading[:open]
	}
	for _, candidate := range [][]string{all, words(outside)} {
		candidate = slices.DeleteFunc(candidate, func(w string) bool { return unitOf(w) != "" })
		bare := slices.DeleteFunc(slices.Clone(candidate), func(w string) bool {
			return slices.Contains(strings.Fields(fillers), w)
		})
		if len(candidate) > 0 && c.lookUp(candidate) || len(bare) > 0 && c.lookUp(bare) {
			break
		}
	}
	return c
}

// words splits a heading at punctuation and in camelCase, in lower case and without accents.
// An inch sign is a word.
func words(heading string) []string {
	accented, plain := []rune("äàáâéèêëíìîöóòôüúù"), "aaaaeeeeiiioooouuu"
	var spaced strings.Builder
	afterLower := false
	for _, r := range heading {
		if afterLower && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		afterLower, r = unicode.IsLower(r), unicode.ToLower(r)
		switch k := slices.Index(accented, r); {
		case k >= 0:
			spaced.WriteByte(plain[k])
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			spaced.WriteRune(r)
		case unitOf(string(r)) == "in":
			spaced.WriteString(" in ")
		case !unicode.Is(unicode.Mn, r):
			spaced.WriteByte(' ')
		}
	}
	return strings.Fields(spaced.String())
}

// narrow turns full-width characters, odd spaces and the minus sign into ASCII.
func narrow(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		case r == '−':
			return '-'
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, s)
}

// rate returns how many headings of a row are understood, and how many of them are sizes.
// A row that holds a number is no header.
func rate(row table.Row) (known, sizes int) {
	const widest = 256
	cells := row.Cells[:min(len(row.Cells), widest)]
	numbers := 0
	for _, cell := range cells {
		if startsNumber(cell.Text) {
			numbers++
			continue
		}
		switch understand(cell).role {
		case sizeRole:
			sizes++
			known++
		case unused:
		default:
			known++
		}
	}
	if sizes == 0 || numbers >= sizes {
		return 0, 0
	}
	return known, sizes
}

// findHeader returns the index of the row that reads best as a header, and its score, 0 if none does.
func findHeader(sheet table.Sheet) (index, score int) {
	const deepest = 100
	for k, row := range sheet.Rows[:min(len(sheet.Rows), deepest)] {
		if known, sizes := rate(row); known+sizes > score {
			index, score = k, known+sizes
		}
	}
	return index, score
}
