// Package observe measures quantities other than the energy on each sample.
package observe

import (
	"context"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/lattice"
)

// Sample is a model and the state that one solver found for it.
type Sample struct {
	Lattice *lattice.Lattice // nil for an instance file
	Model   *couplings.Model
	Solver  groundstate.Solver  // for solving related models; exact beside a planted state
	Options groundstate.Options // the solver's, with the sample's seed
	Result  groundstate.Result  // Spins, Energy, Bound and Optimal; zero in Estimate
}

// Observable yields named numbers for a sample.
type Observable struct {
	Name string
	// Columns name its numbers in the journal and in the tables. Stored values
	// are found by these names, so a name must keep its meaning for ever.
	Columns []string
	// ReferenceOnly limits it to the rows of the reference solver, if the sweep has one.
	ReferenceOnly bool
	// Estimate returns the cost of Measure, or refuses before the first sample. Nil means that it is cheap.
	Estimate func(ctx context.Context, s Sample) (groundstate.Cost, error)
	// Measure returns a value for each column, NaN where it is undefined.
	Measure func(ctx context.Context, s Sample) ([]float64, error)
	Derived []Derived
}

// Derived is a statistic of a whole series that is not the mean of a column.
type Derived struct {
	Name    string
	Compute func(s *dataset.Series) (dataset.Stat, error)
}

// Decode reads the observables block of a config, which may be nil.
func Decode(n *setting.Node) ([]Observable, error) {
	for _, item := range n.Items() {
		return nil, item.Errorf("unknown observable %q: there are none", item.Text)
	}
	return nil, nil
}
