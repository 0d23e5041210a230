// Package qptest makes problems for the engines' tests, and solves them naively.
package qptest

import (
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/testkit"
)

// Problem draws a problem from texts such as "square size=8" and "gaussian", with
// sites numbered as in the lattice. For the graph of a field, use apex=true.
func Problem(tb testing.TB, latticeText, couplingsText string, seed uint64) *qp.Problem {
	tb.Helper()
	m := testkit.Model(tb, latticeText, couplingsText, seed)
	if m.H != nil {
		tb.Fatal("a problem has no fields: use apex=true")
	}
	return qp.On(m.Graph, m.J)
}

// Optimum evaluates every state from scratch.
func Optimum(p *qp.Problem) float64 {
	best, spins := 0.0, make([]int8, p.N())
	for state := range 1 << max(p.N()-1, 0) {
		for v := range spins {
			spins[v] = int8(state>>v&1)*2 - 1
		}
		best = max(best, p.Value(spins))
	}
	return best
}
