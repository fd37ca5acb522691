package report

import (
	"math"
	"slices"
	"strconv"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/study"
)

// front is a study's best trade-offs, as charts of what is gained against each thing that is given up.
type front struct {
	Text   string
	Charts []chart
}

type chart struct {
	X, Y axis
	Dots []spot
	Knee spot
}

type axis struct {
	Title string
	Ticks []tick

	low, high float64
}

type tick struct {
	At   int
	Text string
}

// The size of a chart's plot, in the units of its viewBox in report.html.
const plotWidth, plotHeight = 330, 250

type measure struct {
	title string
	of    func(*plan.Summary) float64
}

func (s *Subject) front() *front {
	if s.Study == nil {
		return nil
	}
	gain, losses := s.kind.gain, s.kind.losses
	// The knee is last, as a very long front lists only some of its samples.
	values := func(m measure) (all []float64) {
		for _, sample := range slices.Concat(s.Study.Front, []study.FrontSample{{Summary: s.Result.Summary}}) {
			all = append(all, m.of(&sample.Summary))
		}
		return all
	}
	ys := values(gain)
	if best := slices.Max(ys); best > 0 {
		for i := range ys {
			ys[i] *= 100 / best
		}
	}
	f := &front{Text: sprintf("%d policies were tried. "+
		"%d of them cannot be bettered in one respect without losing in another: those are the dots. "+
		"The plan in this report, ringed, is the one that comes nearest to the best in every respect. Higher and further left is better.",
		len(s.Study.Samples), s.Study.FrontCount)}
	for _, loss := range losses {
		xs := values(loss)
		c := chart{X: axisOf(loss.title, xs, 0, plotWidth), Y: axisOf(gain.title, ys, plotHeight, 0)}
		for i := range xs {
			c.Dots = append(c.Dots, spot{c.X.place(xs[i], 0, plotWidth), c.Y.place(ys[i], plotHeight, 0)})
		}
		c.Knee = c.Dots[len(xs)-1]
		c.Dots = c.Dots[:len(xs)-1]
		f.Charts = append(f.Charts, c)
	}
	return f
}

// axisOf spans some values with round ticks, which it places between two ends.
func axisOf(title string, values []float64, from, to int) axis {
	const leastSpan = 0.01 // values that are all alike still need two ticks
	step := roundBelow(max(slices.Max(values)-slices.Min(values), leastSpan) / 2)
	first := math.Floor(slices.Min(values) / step)
	last := max(math.Ceil(slices.Max(values)/step), first+1)
	a := axis{Title: title, low: first * step, high: last * step}
	format := "%." + strconv.Itoa(max(-int(math.Floor(math.Log10(step))), 0)) + "f"
	for i := first; i <= last; i++ {
		a.Ticks = append(a.Ticks, tick{a.place(i*step, from, to), sprintf(format, i*step)})
	}
	return a
}

func (a axis) place(value float64, from, to int) int {
	return from + int(math.Round((value-a.low)/(a.high-a.low)*float64(to-from)))
}
