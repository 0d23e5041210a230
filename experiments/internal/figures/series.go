package figures

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/plots"
)

// addSeries draws one entry of the legend, with its guarantee and its fits.
func (c *chart) addSeries(p *plots.Panel, panel, group []*dataset.Series) error {
	name := c.label(group[0], inLegend)
	if name == "" && len(c.split(c.members, inLegend)) > 1 {
		name = "default"
	}
	if c.histogram {
		return c.addHistogram(p, name, group[0])
	}
	position := c.position
	if c.named {
		index := map[string]float64{}
		for i, category := range c.split(panel, onAxis) {
			index[c.key(category[0], onAxis)] = float64(i)
		}
		position = func(s *dataset.Series) float64 { return index[c.key(s, onAxis)] }
	}
	slices.SortStableFunc(group, func(a, b *dataset.Series) int {
		return cmp.Or(c.compareEffort(a, b), cmp.Compare(position(a), position(b)))
	})
	data := plots.Series{Name: name}
	guarantee := plots.Series{Name: name, Kind: plots.Dashed, Note: "guarantee"}
	if c.roles["instance"] == onAxis {
		data.Kind = plots.Markers
	}
	for _, s := range group {
		stat, x := statOf(s, c.y), position(s)
		c.record(s, "data", x, stat.Mean, stat.Err, float64(stat.Count))
		if math.IsNaN(x) && isParameter(c.x) { // a solver without the parameter is level across it
			low, high := c.span(panel)
			p.Series = append(p.Series, plots.Series{Name: name, Kind: plots.Curve, Points: []plots.Point{{X: low, Y: stat.Mean}, {X: high, Y: stat.Mean}}})
			continue
		}
		data.Points = append(data.Points, plots.Point{X: x, Y: stat.Mean, Err: stat.Err})
		promised := c.promise(s)
		if guarantee.Points = append(guarantee.Points, plots.Point{X: x, Y: promised}); !math.IsNaN(promised) {
			c.record(s, "guarantee", x, promised, math.NaN(), float64(stat.Count))
		}
	}
	p.Series = append(p.Series, data, guarantee)
	c.addFits(p, name, group)
	return nil
}

// compareEffort orders points by the parameters that they run along, since a measured x such as a time is noisy.
func (c *chart) compareEffort(a, b *dataset.Series) int {
	for _, p := range parameters() {
		if c.roles[p.Name] != onAxis || isParameter(c.x) {
			continue
		}
		x, errX := strconv.ParseFloat(a.Param(p.Name), 64)
		y, errY := strconv.ParseFloat(b.Param(p.Name), 64)
		if errX == nil && errY == nil && x != y {
			return cmp.Compare(x, y)
		}
	}
	return 0
}

// promise returns what the theorems guarantee for y, or NaN. They say nothing
// of the ratio to a bound, and an exact solver's 1 is not worth a line.
func (c *chart) promise(s *dataset.Series) float64 {
	g := s.Stat(dataset.Guarantee)
	switch {
	case !isRatio(c.y) || !valueOr(c.guarantees, isParameter(c.x) || c.x == dataset.Sites),
		c.data.Reference == dataset.Bound, g.Count < s.Stat(dataset.Ratio).Count, g.Min <= 0, g.Min == 1:
		return math.NaN()
	case c.y == worstRatio:
		return g.Min
	case c.y == excess:
		return 1 - g.Mean
	}
	return g.Mean
}

// record adds a point to the table.
func (c *chart) record(s *dataset.Series, kind string, x float64, numbers ...float64) {
	at := string(dataset.AppendNumber(nil, x))
	if c.named {
		at = strings.TrimPrefix(c.key(s, onAxis), c.x+"=")
	}
	c.table = appendRow(c.table, []string{c.key(s, inPanel), c.key(s, inLegend), kind, at}, numbers...)
}

func (c *chart) addHistogram(p *plots.Panel, name plots.Text, s *dataset.Series) error {
	values, err := samplesOf(s, c.y)
	if err != nil {
		return err
	}
	points := plots.Histogram(values, plots.Bins(values, c.bins, p.X.Log))
	for i := 1; i < len(points); i++ {
		bin := points[i-1]
		c.table = appendRow(c.table, []string{c.key(s, inPanel), c.key(s, inLegend)}, bin.X, points[i].X, bin.Y, bin.Err)
	}
	p.Series = append(p.Series, plots.Series{Name: name, Kind: plots.Steps, Points: points})
	return nil
}
