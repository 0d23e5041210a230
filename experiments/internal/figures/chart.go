package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/plots"
)

// chart is a spec applied to a dataset: the figure, and its numbers as CSV.
type chart struct {
	spec
	casting
	data    *dataset.Dataset
	fits    []fitted
	members []*dataset.Series // those that it shows
	named   bool              // x has categories, not numbers

	figure plots.Figure
	table  []byte
}

func newChart(s spec, d *dataset.Dataset, fits []fitted) (*chart, error) {
	c := &chart{spec: s, data: d, fits: fits, members: s.choose(d)}
	if len(c.members) == 0 {
		return c, nil
	}
	c.casting = s.cast(c.members)
	c.named = isParameter(s.x) && s.x != inverseSize && !numeric(c.members, s.x)
	c.figure = plots.Figure{
		Page: s.page, Aspect: s.aspect, Legend: s.legend, Note: c.caveat(),
		ShareY: valueOr(s.shareY, !s.histogram && (isRatio(s.y) || s.y == dataset.Seconds)),
	}
	c.table = appendRow(nil, c.header())
	x, y := c.axes()
	lines := s.lines
	if !s.histogram && (s.y == dataset.Ratio || s.y == worstRatio) && len(lines) == 0 {
		lines = []plots.Line{{At: 1}} // the reference itself
	}
	for _, members := range c.split(orderBy(c.members, s.panels), inPanel) {
		p := plots.Panel{Title: c.panelTitle(members[0]), X: x, Y: y, Lines: lines}
		if c.named {
			for _, category := range c.split(members, onAxis) {
				p.X.Categories = append(p.X.Categories, cmp.Or(c.label(category[0], onAxis), "default"))
			}
		}
		for _, group := range c.split(orderBy(members, s.series), inLegend) {
			if err := c.addSeries(&p, members, group); err != nil {
				return nil, err
			}
		}
		c.figure.Panels = append(c.figure.Panels, p)
	}
	return c, nil
}

func valueOr[T any](given *T, fallback T) T {
	if given != nil {
		return *given
	}
	return fallback
}

// choose returns the series that have something to show. The reference comes
// last, so that the other solvers keep their colours in figures that omit it.
func (s spec) choose(d *dataset.Dataset) []*dataset.Series {
	var members, reference []*dataset.Series
	for _, series := range d.Series {
		switch {
		case !s.where.keeps(series) || math.IsNaN(statOf(series, s.y).Mean):
		case isParameter(s.x) && ownerOf(s.x) != "solver" && series.Param(strings.TrimPrefix(s.x, "1/")) == "":
		case series.IsReference:
			reference = append(reference, series)
		default:
			members = append(members, series)
		}
	}
	// The reference's ratio is 1, which is news only beside its cost.
	if isRatio(s.y) && s.x != dataset.Seconds && s.where["solver"] == nil && len(members) > 0 {
		return members
	}
	return append(members, reference...)
}

// numeric reports whether some series have a parameter, and all that do have a number.
func numeric(members []*dataset.Series, name string) bool {
	found := false
	for _, s := range members {
		if text := s.Param(name); text != "" {
			if _, err := strconv.ParseFloat(text, 64); err != nil || name == "instance" {
				return false
			}
			found = true
		}
	}
	return found
}

func (c *chart) header() []string {
	if c.histogram {
		return []string{"panel", "series", "from", "to", "density", "density_err"}
	}
	return []string{"panel", "series", "kind", c.x, c.y, c.y + "_err", "samples"}
}

func (c *chart) allProved() bool {
	return !slices.ContainsFunc(c.members, func(s *dataset.Series) bool { return !proved(s, c.y) })
}

// panelTitle leaves out a lone solver whose every answer is proved, since any other would give the same.
func (c *chart) panelTitle(s *dataset.Series) plots.Text {
	if c.title != nil {
		return plots.Text(strings.Trim(*c.title+", "+string(c.label(s, inPanel)), ", "))
	}
	if c.roles["solver"] == inTitle && c.y != dataset.Seconds && c.x != dataset.Seconds && c.allProved() {
		s = &dataset.Series{Point: s.Point, SolverParams: s.SolverParams}
	}
	return c.label(s, inPanel, inTitle)
}

func (c *chart) axes() (x, y plots.Axis) {
	x, y = c.xAxis, c.yAxis
	across, up := c.x, c.y
	averaged := slices.ContainsFunc(c.members, func(s *dataset.Series) bool { return s.Planned > 1 })
	y.Label = quantityLabel(c.y, c.data.Reference, c.allProved(), averaged && !c.histogram)
	switch {
	case c.histogram:
		x.Label, y.Label, across, up = y.Label, "probability density", c.y, ""
	case c.named && (ownerOf(c.x) == "" || c.x == "boundary"): // the names speak for themselves
	case isParameter(c.x):
		x.Label = parameterLabel(c.x, c.members)
	default:
		x.Label = quantityLabel(c.x, c.data.Reference, c.allProved(), averaged)
	}
	x.Label, y.Label = plots.Text(valueOr(c.xLabel, string(x.Label))), plots.Text(valueOr(c.yLabel, string(y.Label)))
	x.Log, y.Log = strings.Contains(c.log, "x"), strings.Contains(c.log, "y")
	if c.log == "" {
		x.Log, y.Log = c.suitsLog(across, x), c.suitsLog(up, y)
	}
	if c.x == inverseSize && !x.Log && x.Min == nil && valueOr(x.Max, 1) > 0 {
		x.Min = new(0.0)
	}
	return x, y
}

// suitsLog reports whether an axis is logarithmic unless the config says otherwise.
func (c *chart) suitsLog(name string, limits plots.Axis) bool {
	if valueOr(limits.Min, 1) <= 0 || valueOr(limits.Max, 1) <= 0 {
		return false
	}
	if name == c.x && !c.named && slices.Contains([]string{"size", "steps", "runs", "time", dataset.Sites, dataset.Bonds}, name) {
		low, high := c.span(c.members)
		return high >= 8*low
	}
	return name == dataset.Seconds || !c.histogram && (name == excess || name == "ground_states")
}

// position returns a series' number on the horizontal axis, or NaN if it has none.
func (c *chart) position(s *dataset.Series) float64 {
	if c.x == inverseSize {
		return 1 / float64(s.Point.Lattice.Size[0])
	}
	if !isParameter(c.x) {
		return statOf(s, c.x).Mean
	}
	if x, err := strconv.ParseFloat(s.Param(c.x), 64); err == nil {
		return x
	}
	return math.NaN()
}

func (c *chart) span(members []*dataset.Series) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, s := range members {
		if x := c.position(s); !math.IsNaN(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	return low, high
}

// caveat says on the figure itself if its means are incomplete.
func (c *chart) caveat() plots.Text {
	const mostNamed = 3
	var biased, sentences []string
	done, planned := 0, 0
	for _, s := range c.data.Series {
		if !c.where.keeps(s) {
			continue
		}
		done, planned = done+s.Samples, planned+s.Planned
		if s.Biased && slices.Contains(c.members, s) {
			biased = append(biased, string(c.label(s, onAxis, inLegend, inPanel)))
		}
	}
	if len(biased) > mostNamed {
		biased = append(biased[:mostNamed], fmt.Sprintf("and %d more", len(biased)-mostNamed))
	}
	if len(biased) > 0 {
		sentences = append(sentences, strings.TrimSuffix("Failed samples are left out, which may bias the result: "+strings.Join(biased, "; "), ": ")+".")
	}
	if done < planned {
		sentences = append(sentences, fmt.Sprintf("Unfinished sweep: %d of %d solves.", done, planned))
	}
	return plots.Text(strings.Join(sentences, " "))
}
