package observe

import (
	"context"
	"math"
	"slices"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/observables"
)

// brokenBonds is the share of nonzero bonds that the state leaves unsatisfied.
var brokenBonds = Observable{
	Name:    "broken_bonds",
	Columns: []string{"broken_bonds"},
	Labels:  map[string]string{"broken_bonds": "share of broken bonds"},
	Plotted: []string{"broken_bonds"},
	Estimate: func(ctx context.Context, s Sample) (groundstate.Cost, error) {
		if energyFixesBroken(s.Model) {
			return groundstate.Cost{}, nil
		}
		return s.picker().Estimate(ctx, s.Model)
	},
	Measure: func(ctx context.Context, s Sample) ([]float64, error) {
		spins := s.Result.Spins
		if s.Result.Optimal && !energyFixesBroken(s.Model) {
			var err error
			if spins, err = s.picker().Pick(ctx, s.Model, s.Result); err != nil {
				return nil, err
			}
		}
		var broken, all float64
		for edge, j := range s.Model.J {
			if j != 0 {
				all++
			}
			if observables.Broken(s.Model, spins, edge) {
				broken++
			}
		}
		return []float64{broken / all}, nil
	},
}

// energyFixesBroken reports whether all states of one energy break equally many bonds.
func energyFixesBroken(m *couplings.Model) bool {
	return !slices.ContainsFunc(m.H, func(h float64) bool { return h != 0 }) &&
		!slices.ContainsFunc(m.J, func(j float64) bool { return math.Abs(j) != math.Abs(m.J[0]) })
}
