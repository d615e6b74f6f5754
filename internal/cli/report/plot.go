package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The plot's frame, in the units of its view box.
const (
	plotWidth, plotHeight = 760, 380
	plotLeft, plotRight   = 70, 730
	plotTop, plotBottom   = 20, 325
)

// plot shows, for each time, how many instances were closed within it. Times span many
// orders of magnitude, so their axis is logarithmic.
type plot struct {
	first, last int // the powers of ten at the ends of the time axis
	instances   int
}

func newPlot(runs []*Run) plot {
	const floor = 1e-5 // a time of zero has no place on the axis
	p, least, most := plot{instances: 1}, 1.0, floor
	for _, run := range runs {
		p.instances = max(p.instances, run.Len())
		for _, r := range run.results {
			most = max(most, r.seconds)
			if r.closed {
				least = min(least, max(r.seconds, floor))
			}
		}
	}
	p.first = int(math.Floor(math.Log10(min(least, most))))
	const overrun = 1.05 // a run that ends just past its limit of 10 s needs no axis up to 100 s
	p.last = max(int(math.Ceil(math.Log10(most/overrun))), p.first+1)
	return p
}

func (p plot) x(seconds float64) float64 {
	share := (math.Log10(seconds) - float64(p.first)) / float64(p.last-p.first)
	return plotLeft + (plotRight-plotLeft)*max(share, 0)
}

func (p plot) y(instances int) float64 {
	return plotBottom - (plotBottom-plotTop)*float64(instances)/float64(p.instances)
}

func writePlot(b *strings.Builder, runs []*Run) {
	p := newPlot(runs)
	fmt.Fprintf(b, `<svg viewBox="0 0 %d %d" role="img" aria-label="Instances closed against time">`+"\n", plotWidth, plotHeight)
	p.writeAxes(b)
	for i, run := range runs {
		fmt.Fprintf(b, `<path class="run%d" d="%s"/>`+"\n", i, p.curve(run))
	}
	b.WriteString("</svg>\n")
}

func (p plot) writeAxes(b *strings.Builder) {
	for power := p.first; power <= p.last; power++ {
		x := p.x(math.Pow10(power))
		fmt.Fprintf(b, `<path class="grid" d="M%.1f %dV%d"/><text x="%.1f" y="%d">%s</text>`+"\n",
			x, plotTop, plotBottom, x, plotBottom+20, timeLabel(power))
	}
	step := tickStep(p.instances)
	var ticks []int
	for n := 0; 2*n+step <= 2*p.instances; n += step { // none crowds the top one
		ticks = append(ticks, n)
	}
	for _, n := range append(ticks, p.instances) {
		fmt.Fprintf(b, `<path class="grid" d="M%d %.1fH%d"/><text class="end" x="%d" y="%.1f">%d</text>`+"\n",
			plotLeft, p.y(n), plotRight, plotLeft-8, p.y(n)+4, n)
	}
	fmt.Fprintf(b, `<text x="%d" y="%d">Time for one instance</text>`+"\n", (plotLeft+plotRight)/2, plotHeight-10)
	fmt.Fprintf(b, `<text transform="translate(14 %d) rotate(-90)">Instances closed</text>`+"\n", (plotTop+plotBottom)/2)
}

// curve draws one step for all the instances at one point, so its size has a limit.
// It ends at the run's longest time, past which nothing is known.
func (p plot) curve(run *Run) string {
	var steps []float64
	end := float64(plotLeft)
	for _, r := range run.results {
		x := math.Round(2*p.x(r.seconds)) / 2
		end = max(end, x)
		if r.closed {
			steps = append(steps, x)
		}
	}
	slices.Sort(steps)
	var b strings.Builder
	fmt.Fprintf(&b, "M%d %d", plotLeft, plotBottom)
	for i, x := range steps {
		if i == len(steps)-1 || steps[i+1] != x {
			fmt.Fprintf(&b, "H%gV%.1f", x, p.y(i+1))
		}
	}
	fmt.Fprintf(&b, "H%g", end)
	return b.String()
}

// tickStep returns 1, 2 or 5 times a power of ten, for at most eight steps.
func tickStep(top int) int {
	for power := 1; ; power *= 10 {
		for _, factor := range []int{1, 2, 5} {
			if 8*factor*power >= top {
				return factor * power
			}
		}
	}
}

func timeLabel(power int) string {
	switch {
	case power < -3:
		return fmt.Sprintf("%g µs", math.Pow10(power+6))
	case power < 0:
		return fmt.Sprintf("%g ms", math.Pow10(power+3))
	}
	return fmt.Sprintf("%g s", math.Pow10(power))
}
