package observe

import (
	"context"
	"math"
	"slices"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/groundstate"
)

const magnetisationColumn = "magnetisation"

// magnetisation is |Σ s| / N in a state picked at random among the degenerate ones.
var magnetisation = Observable{
	Name:    "magnetisation",
	Columns: []string{magnetisationColumn},
	Derived: []Derived{{"binder", binder}},
	Labels:  map[string]string{magnetisationColumn: "magnetisation $⟨|m|⟩$", "binder": "Binder cumulant $g$"},
	Plotted: []string{magnetisationColumn, "binder"},
	Estimate: func(ctx context.Context, s Sample) (groundstate.Cost, error) {
		return s.picker().Estimate(ctx, s.Model)
	},
	Measure: func(ctx context.Context, s Sample) ([]float64, error) {
		spins, err := s.picker().Pick(ctx, s.Model, s.Result)
		total := 0.0
		for _, spin := range spins {
			total += float64(spin)
		}
		return []float64{math.Abs(total) / float64(len(spins))}, err
	},
}

// binder is g = (3 − ⟨m⁴⟩/⟨m²⟩²) / 2 over the samples, with its jackknife error.
// It is 1 in a ferromagnet and 0 if m is normal about zero.
func binder(s *dataset.Series) (dataset.Stat, error) {
	columns, err := s.Values(magnetisationColumn)
	if err != nil {
		return dataset.Stat{}, err
	}
	values := slices.DeleteFunc(columns[0], math.IsNaN)
	var second, fourth float64
	for _, m := range values {
		second, fourth = second+m*m, fourth+m*m*m*m
	}
	n := float64(len(values))
	cumulant := func(second, fourth, n float64) float64 { return (3 - n*fourth/(second*second)) / 2 }
	g := cumulant(second, fourth, n)
	var shift, squares float64
	for _, m := range values {
		d := cumulant(second-m*m, fourth-m*m*m*m, n-1) - g
		shift, squares = shift+d, squares+d*d
	}
	return dataset.Stat{Count: len(values), Mean: g, Err: math.Sqrt((n - 1) / n * max(squares-shift*shift/n, 0))}, nil
}
