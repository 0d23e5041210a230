package figures

import (
	"slices"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/observe"
)

// defaultAxis is the parameter of the models that takes the most values, numbers
// before names. If none varies, it is the solver or the one parameter of a lone solver.
func defaultAxis(shape *dataset.Dataset) string {
	swept := sweptParameters(shape.Series)
	best, most := "solver", 0
	for _, p := range parameters() {
		if !swept[p.Name] || p.Name == "solver" || p.owner == "solver" && (most > 0 || distinct(contenders(shape), "solver") > 1) {
			continue
		}
		score := 1
		if numeric(shape.Series, p.Name) {
			score = distinct(shape.Series, p.Name)
		}
		// An axis that some series lack would leave them out.
		lacking := slices.ContainsFunc(shape.Series, func(s *dataset.Series) bool { return s.Param(p.Name) == "" })
		if lacking && p.owner != "solver" {
			score = 0
		}
		if score > most {
			best, most = p.Name, score
		}
	}
	return best
}

// contenders are the series other than the reference's.
func contenders(d *dataset.Dataset) []*dataset.Series {
	return slices.DeleteFunc(slices.Clone(d.Series), func(s *dataset.Series) bool { return s.IsReference })
}

// addDefaults adds a figure for each fit that none shows, and if the config lists no
// figures, those of the energy, the ratio and the observables.
func (p *Plan) addDefaults(base style, shape *dataset.Dataset) {
	listed := len(p.figures) > 0
	shown := func(y string, fitted bool) bool {
		return slices.ContainsFunc(p.figures, func(s spec) bool {
			return s.y == y && (!fitted || s.x == "size" || s.x == inverseSize)
		})
	}
	for _, f := range p.fits {
		s := spec{style: base, x: "size", y: f.column, where: f.where, log: "xy"}
		if f.limit {
			s.x, s.log = inverseSize, "none"
		}
		if !shown(f.column, true) {
			p.figures = append(p.figures, s)
		}
	}
	if listed {
		return
	}
	x, quantities := defaultAxis(shape), []string{dataset.EnergyPerSpin}
	if shape.Reference != dataset.None && len(contenders(shape)) > 0 && (shape.Reference != dataset.Best || hasRivals(shape)) {
		quantities = append(quantities, dataset.Ratio)
	}
	for _, column := range shape.Columns {
		if o, ok := observe.Providing(column); ok && slices.Contains(o.Plotted, column) {
			quantities = append(quantities, column)
		}
	}
	for _, y := range quantities {
		if !shown(y, false) {
			p.figures = append(p.figures, spec{style: base, x: x, y: y})
		}
	}
	if x == "solver" && len(shape.Series) > 0 && shape.Series[0].Planned > 1 {
		p.figures = append(p.figures, spec{style: base, y: dataset.EnergyPerSpin, histogram: true})
	}
}

// hasRivals reports whether some point has two solvers, so that the best of them means something.
func hasRivals(d *dataset.Dataset) bool {
	for i := 1; i < len(d.Series); i++ {
		if d.Series[i].Point == d.Series[i-1].Point {
			return true
		}
	}
	return false
}
