// Package observables finds the defects of a spin state, for the observables that
// count them and the pictures that show them.
package observables

import (
	"context"
	"slices"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/lattice"
)

// Broken reports whether a bond is unsatisfied. A bond of strength zero never is.
func Broken(m *couplings.Model, spins []int8, edge int) bool {
	e := m.Graph.Edges()[edge]
	return m.J[edge]*float64(spins[e.U]*spins[e.V]) < 0
}

// Frustrated reports whether the couplings along a closed walk have a negative
// product, so that every state breaks one of them.
func Frustrated(m *couplings.Model, walk []int32) bool {
	frustrated := false
	for i, v := range walk {
		j := m.J[m.Graph.EdgeBetween(v, walk[(i+1)%len(walk)])]
		if j == 0 {
			return false
		}
		frustrated = frustrated != (j < 0)
	}
	return frustrated
}

// Borders lists the bonds between an up and a down spin.
func Borders(g *lattice.Graph, spins []int8) []int {
	var borders []int
	for i, e := range g.Edges() {
		if spins[e.U] != spins[e.V] {
			borders = append(borders, i)
		}
	}
	return borders
}

// Wall is what changes when a periodic boundary becomes antiperiodic.
type Wall struct {
	Energy  float64 // E_AP − E_P
	Bonds   []int   // those that are broken in just one of the two states
	Optimal bool    // both energies are proved
}

// Wall reverses the bonds across a boundary of m, for which the solver found own, and solves again.
func (p Picker) Wall(ctx context.Context, m *couplings.Model, own groundstate.Result, crosses func(lattice.Edge) bool) (Wall, error) {
	twisted := &couplings.Model{Graph: m.Graph, J: slices.Clone(m.J), H: m.H}
	for i, e := range m.Graph.Edges() {
		if crosses(e) {
			twisted.J[i] = -m.J[i]
		}
	}
	twin, err := p.Solver.Solve(ctx, twisted, p.Options)
	if err != nil {
		return Wall{}, err
	}
	before, err := p.Pick(ctx, m, own)
	if err != nil {
		return Wall{}, err
	}
	after, err := p.Pick(ctx, twisted, twin)
	if err != nil {
		return Wall{}, err
	}
	w := Wall{Energy: twin.Energy - own.Energy, Optimal: own.Optimal && twin.Optimal}
	for edge := range m.J {
		if Broken(m, before, edge) != Broken(twisted, after, edge) {
			w.Bonds = append(w.Bonds, edge)
		}
	}
	return w, nil
}
