package figures

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

const samples = 200

// madeUp returns a dataset with a series for each lattice, distribution and
// solver, written like "square size=8". Its values follow known laws, and a solver called exact is the reference.
func madeUp(t *testing.T, shapes, disorders, solvers []string) *dataset.Dataset {
	t.Helper()
	d := &dataset.Dataset{Reference: dataset.Best, Columns: []string{
		dataset.Sites, dataset.EnergyPerSpin, dataset.Ratio, dataset.Guarantee, dataset.Optimal, dataset.Seconds, observe.WallEnergy, observe.WallOptimal,
	}}
	for _, shape := range shapes {
		for _, disorder := range disorders {
			p := &dataset.Point{Params: slices.Concat(params("lattice", shape), params("couplings", disorder))}
			var err error
			p.Lattice, err = lattice.NewSpec(strings.Fields(shape)[0])
			testkit.Must(t, err)
			p.Couplings, err = couplings.NewSpec(strings.Fields(disorder)[0])
			testkit.Must(t, err)
			for _, param := range params("", shape)[1:] {
				testkit.Must(t, p.Lattice.Set(param.Name, param.Text))
			}
			for _, solver := range solvers {
				own := params("solver", solver)
				s := &dataset.Series{Point: p, Solver: own[0].Text, SolverParams: own[1:], IsReference: solver == "exact", Planned: samples, Samples: samples}
				if fill(s, rng.New(1, shape+disorder+solver)); s.IsReference {
					d.Reference = dataset.Exact
				}
				d.Series = append(d.Series, s)
			}
		}
	}
	d.Parameters = slices.DeleteFunc(parameterNames(), func(name string) bool {
		return name == "solver" || !slices.ContainsFunc(d.Series, func(s *dataset.Series) bool { return s.Param(name) != "" })
	})
	return d
}

func params(owner, text string) []dataset.Param {
	words := strings.Fields(text)
	all := []dataset.Param{{Name: owner, Text: words[0]}}
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		all = append(all, dataset.Param{Name: name, Text: value})
	}
	return all
}

func fill(s *dataset.Series, random *rng.Source) {
	l, columns := float64(side(s)), map[string][]float64{}
	for range samples {
		ratio, guarantee, optimal := 0.8+0.01*random.Normal(), 0.25, 0.0
		if s.IsReference {
			ratio, guarantee, optimal = 1, 1, 1
		}
		energy, wall := -1.4+1/l+0.1*random.Normal()/l, math.Pow(l, -0.28)*(1+0.1*random.Normal())
		for column, v := range map[string]float64{
			dataset.Sites: l * l, dataset.EnergyPerSpin: ratio * energy, dataset.Ratio: ratio, dataset.Guarantee: guarantee,
			dataset.Optimal: optimal, dataset.Seconds: 1e-6 * l * l, observe.WallEnergy: wall, observe.WallOptimal: optimal,
		} {
			columns[column] = append(columns[column], v)
		}
	}
	s.Stats = map[string]dataset.Stat{}
	for column, values := range columns {
		mean, deviation := stat.MeanStdDev(values, nil)
		s.Stats[column] = dataset.Stat{Count: samples, Mean: mean, Err: stat.StdErr(deviation, samples), Min: slices.Min(values), Max: slices.Max(values)}
	}
	s.Values = func(names ...string) ([][]float64, error) { return [][]float64{columns[names[0]]}, nil }
}

func sized(shape string, sizes ...int) []string {
	var shapes []string
	for _, size := range sizes {
		shapes = append(shapes, fmt.Sprintf("%s size=%d", shape, size))
	}
	return shapes
}

func decode(t *testing.T, config string, d *dataset.Dataset) (*Plan, error) {
	t.Helper()
	root, err := setting.Parse("c.yaml", config)
	testkit.Must(t, err)
	return Decode(root, d)
}

func firstChart(t *testing.T, config string, d *dataset.Dataset) *chart {
	t.Helper()
	p, err := decode(t, config, d)
	testkit.Must(t, err)
	fits, err := p.fitAll(t.Context(), d, new(Output))
	testkit.Must(t, err)
	c, err := newChart(p.figures[0], d, fits)
	testkit.Must(t, err)
	return c
}
