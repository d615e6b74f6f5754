package pack

import (
	"math"
	"math/bits"
	"slices"

	"github.com/opp/opp/internal/core/model"
	"github.com/opp/opp/internal/core/outline"
	"github.com/opp/opp/internal/core/work"
)

const (
	maxBeamCopies = 256
	maxBeamSteps  = 2 << 20 // a beam's width times its depth
	beamGrowth    = 1.25
)

// Beam looks for a packing of all boxes with almost no waste, on two axes. It lays one box after
// another on an outline, and keeps at each step the partial packings that promise most: little
// area wasted or bound to be, a smooth outline, and the awkward boxes already placed. It starts
// again with wider beams and other weights, and returns nil when the meter stops.
func Beam(m *work.Meter, in model.Instance, goal Goal) []model.Placement {
	b := beam{meter: m, in: in, dice: random(goal.Seed), boxOf: model.Expand(in, model.LargestFirst(in))}
	for width := 2.0; m.Spend(int64(200 * len(b.boxOf))); width *= beamGrowth {
		b.prepare()
		if packing := b.run(int(min(width, float64(maxBeamSteps/len(b.boxOf))))); m.Record(work.Beam, packing != nil) {
			return packing
		}
	}
	return nil
}

// partial is a packing of some of the boxes.
type partial struct {
	outline outline.Outline
	left    copySet // the copies that are not placed
	waste   float64 // the area given up
	merit   float64 // of the copies placed
	hash    uint64  // of the copies placed
	niche   int     // the ledge that is filled next
}

// move lays a tile in the niche of a partial packing.
type move struct {
	score   float32
	from    int32
	tile    int16
	onRight bool
}

// trace is how a partial packing came from one of the step before.
type trace struct {
	from, tile int32
	x, y       int64
}

type beam struct {
	meter *work.Meter
	in    model.Instance
	dice  random
	boxOf []int

	// The style of one run.
	across        int
	narrowest     bool
	whim          uint64 // 1 if a box goes to a random end of its niche, 0 if to the higher wall
	width, height int64
	slack         float64
	roughness     float64   // what one more ledge costs, as an area
	tiles         []tile    // by copy, and then turn
	firstTile     []int     // by copy
	merits        []float64 // by tile
	keys          []uint64  // by copy

	level, next   []partial
	ledges        [2][]outline.Ledge
	moves         []move
	cutoff        float32
	traces        []trace
	seen          []uint64
	rows, columns stock
}

// prepare draws the style of a run.
func (b *beam) prepare() {
	b.across, b.narrowest = b.dice.below(2), b.dice.below(2) == 0
	b.whim = uint64(flag(b.dice.below(3) == 0))
	b.width, b.height = b.in.Container[b.across], b.in.Container[1-b.across]
	area := float64(b.width) * float64(b.height)
	mean := area / float64(len(b.boxOf))
	b.slack = area * (1 + 1e-12)
	for _, box := range b.boxOf {
		b.slack -= area * model.Share(b.in.Boxes[box].Turns[0], b.in.Container)
	}
	// The weights were fitted at 1.3% of slack, in mean areas of a box. They shrink with the slack.
	unit := mean * math.Sqrt((b.slack+0.002*area)/(0.015*area))
	vary := func(weight float64) float64 { return unit * weight * math.Exp(b.dice.unit()-0.5) }
	byArea, byHeight := vary(0.025), vary(0.03)
	b.roughness = vary(0.04)
	b.tiles, b.firstTile, b.merits, b.keys = b.tiles[:0], b.firstTile[:0], b.merits[:0], b.keys[:0]
	for v, box := range b.boxOf {
		b.firstTile, b.keys = append(b.firstTile, len(b.tiles)), append(b.keys, b.dice.next())
		turns := b.in.Boxes[box].Turns
		height := float64(turns[0][1-b.across])
		if len(turns) > 1 {
			height = 0.7 * float64(max(turns[0][0], turns[0][1]))
		}
		size := model.Share(turns[0], b.in.Container) * area / mean
		merit := byArea*math.Pow(size, 1.1) + byHeight*height*height/mean
		for t, size := range turns {
			b.tiles, b.merits = append(b.tiles, tile{size[b.across], size[1-b.across], int32(v), int32(t)}), append(b.merits, merit)
		}
	}
	b.firstTile = append(b.firstTile, len(b.tiles))
	small := mean * (0.15 + 0.2*b.dice.unit())
	b.rows.prepare(b.width, small, b.tiles, func(t tile) int64 { return t.width })
	b.columns.prepare(b.height, small, b.tiles, func(t tile) int64 { return t.height })
}

// run is one beam search of the given width.
func (b *beam) run(width int) []model.Placement {
	root := partial{outline: outline.Outline(nil).Reset(b.width, b.height)}
	for v := range b.boxOf {
		root.left[v/64] |= 1 << (v % 64)
	}
	b.level, b.traces = append(b.level[:0], root), append(b.traces[:0], trace{})
	for depth := range b.boxOf {
		b.moves, b.cutoff = b.moves[:0], math.MaxFloat32
		for k := range len(b.level) {
			if b.expand(k); len(b.moves) >= 3*width {
				b.trim(width)
			}
			if b.meter.Stopped() {
				return nil
			}
		}
		b.trim(width)
		if b.advance(depth); len(b.level) == 0 {
			return nil
		}
	}
	out := newPlacer(len(b.boxOf), 2)
	for at := len(b.traces) - 1; at > 0; at = int(b.traces[at].from) {
		var corner [2]int64
		step, t := b.traces[at], b.tiles[b.traces[at].tile]
		corner[b.across], corner[1-b.across] = step.x, step.y
		out.add(b.boxOf[t.copy], int(t.turn), 0, corner[:])
	}
	return out.packing
}

// trim keeps the best moves.
func (b *beam) trim(width int) {
	if len(b.moves) > width {
		b.meter.Spend(int64(12 * len(b.moves)))
		selectKth(b.moves, width-1, func(m move) float32 { return m.score })
		b.moves, b.cutoff = b.moves[:width], b.moves[width-1].score
	}
}

// advance makes the moves, and drops the results that are alike.
func (b *beam) advance(depth int) {
	base, ledges := len(b.traces)-len(b.level), b.ledges[depth&1][:0]
	b.next, b.seen = b.next[:0], append(b.seen[:0], make([]uint64, 2<<bits.Len(uint(len(b.moves))))...)
	for _, mv := range b.moves {
		if !b.meter.Spend(120) {
			break
		}
		p, t := b.level[mv.from], b.tiles[mv.tile]
		start, y := len(ledges), p.outline[p.niche].Y
		ledges = append(append(ledges, p.outline...), outline.Ledge{})
		var x int64
		p.outline, x = outline.Outline(ledges[start:len(ledges)-1:len(ledges)]).Lay(p.niche, t.width, t.height, mv.onRight)
		p.left[t.copy/64] &^= 1 << (t.copy % 64)
		p.merit, p.hash = p.merit+b.merits[mv.tile], p.hash^b.keys[t.copy]
		hash := random(p.hash)
		for _, l := range p.outline {
			hash += random(l.X<<24 ^ l.Y)
			hash = random(hash.next())
		}
		if slot := &b.seen[uint64(hash)&uint64(len(b.seen)-1)]; *slot != uint64(hash) {
			*slot = uint64(hash)
			b.next, b.traces = append(b.next, p), append(b.traces, trace{int32(base) + mv.from, int32(mv.tile), x, y})
		}
	}
	b.level, b.next, b.ledges[depth&1] = b.next, b.level, ledges
}

// expand gives up the niches that no box fits, and lists the moves into the next one.
func (b *beam) expand(k int) {
	p := &b.level[k]
	b.meter.Spend(100 + b.rows.count(&p.left) + b.columns.count(&p.left))
	var tallest int64
	if len(b.tiles) == len(b.boxOf) && len(b.columns.lengths) > 0 { // no box turns
		tallest = b.columns.lengths[len(b.columns.lengths)-1]
	}
	for {
		var above, inside float64 // the area that must stay empty above the ledges, and in the niches
		o, lowest := p.outline, b.height
		for n := 1; n < len(o)-1; n++ {
			above += b.columns.waste(b.height-o[n].Y, o.Gap(n))
			if lowest = min(lowest, o[n].Y); o.IsNiche(n) {
				inside += b.rows.waste(o.Gap(n), min(o[n-1].Y, o[n+1].Y)-o[n].Y)
			}
		}
		p.niche = o.Niche(b.narrowest)
		if p.niche < 0 || lowest+tallest > b.height || p.waste+max(above, inside) > b.slack+b.rows.filler {
			return
		}
		if b.listMoves(k, above, inside) {
			// A small niche may also be given up, to save the boxes that fit it for later.
			depth := min(o[p.niche-1].Y, o[p.niche+1].Y) - o[p.niche].Y
			if 3*float64(o.Gap(p.niche))*float64(depth) > b.slack-p.waste {
				return
			}
			b.traces = append(b.traces, b.traces[len(b.traces)-len(b.level)+k])
			b.level = append(b.level, *p)
			k = len(b.level) - 1
			p = &b.level[k]
			p.outline = slices.Clone(o)
		}
		var lost float64
		p.outline, lost = p.outline.Abandon(p.niche)
		p.waste += lost
	}
}

// listMoves scores each tile in the niche, and reports whether any fits it.
func (b *beam) listMoves(k int, above, inside float64) (fits bool) {
	p := &b.level[k]
	o, n := p.outline, p.niche
	gap, room, left, right := o.Gap(n), b.height-o[n].Y, o[n-1].Y-o[n].Y, o[n+1].Y-o[n].Y
	own := b.columns.waste(room, gap)
	above -= own
	inside -= b.rows.waste(gap, min(left, right))
	base, tried := p.waste-p.merit+b.roughness*float64(len(o)), 0
	for w, word := range p.left {
		for ; word != 0; word &= word - 1 {
			v := w<<6 + bits.TrailingZeros64(word)
			if v > 0 && b.boxOf[v] == b.boxOf[v-1] && p.left.has(v-1) {
				continue
			}
			for i := b.firstTile[v]; i < b.firstTile[v+1]; i++ {
				t := &b.tiles[i]
				if t.width > gap || t.height > room {
					continue
				}
				fits = true
				onRight := right > left != (p.hash>>(v&63)&b.whim != 0)
				if t.height == left || t.height == right {
					onRight = t.height != left
				}
				near, far := left, right
				if onRight {
					near, far = right, left
				}
				ledges := flag(t.width < gap) - flag(t.height == near) - flag(t.width == gap && t.height == far)
				score := base - b.merits[i] + b.roughness*float64(ledges)
				if float32(score+above+inside) >= b.cutoff {
					continue
				}
				tried++
				newAbove := above + b.columns.waste(room-t.height, t.width) + own*float64(gap-t.width)/float64(gap)
				newInside := inside + b.rows.waste(gap-t.width, min(t.height, far))
				if t.height < near && t.height < far {
					newInside += b.rows.waste(gap, min(near, far)-t.height)
				}
				if s := float32(score + newAbove + newInside); s < b.cutoff && p.waste+max(newAbove, newInside) <= b.slack+b.rows.filler {
					b.moves = append(b.moves, move{s, int32(k), int16(i), onRight})
				}
			}
		}
	}
	b.meter.Spend(int64(80 + 20*tried))
	return fits
}
