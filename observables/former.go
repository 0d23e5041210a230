package observables

import (
	"context"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/lattice"
)

// Broken gives way to BrokenBonds.
func Broken(m *couplings.Model, spins []int8, edge int) bool {
	return isBroken(m.J[edge], spins, m.Graph.Edges()[edge])
}

// Frustrated gives way to IsFrustrated.
func Frustrated(m *couplings.Model, walk []int32) bool {
	is, _ := IsFrustrated(m, walk)
	return is
}

// Borders gives way to DomainBorders.
func Borders(g *lattice.Graph, spins []int8) []int {
	borders, _ := DomainBorders(g, spins)
	return borders
}

// Picker gives way to Ground.
type Picker struct {
	Solver  groundstate.Solver
	Options groundstate.Options
	Unique  bool
}

// Wall gives way to Ground.Wall.
func (p Picker) Wall(ctx context.Context, m *couplings.Model, own groundstate.Result, crosses func(lattice.Edge) bool) (Wall, error) {
	return (&Ground{Model: m, Solver: p.Solver, Options: p.Options, Found: own}).Wall(ctx, crosses)
}

// Continuous is found out by Ground.
func Continuous(j []float64) bool { return generic(j) }
