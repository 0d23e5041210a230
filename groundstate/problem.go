package groundstate

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/lattice"
)

// problemOf restates a model for the engines, so that H = −scale·val.
// Fields become bonds to one extra, last spin.
func problemOf(m *couplings.Model) (p *qp.Problem, scale float64) {
	w := m.J
	var edges []lattice.Edge
	if slices.ContainsFunc(m.H, func(h float64) bool { return h != 0 }) {
		edges = append(make([]lattice.Edge, 0, m.M()+m.N()), m.Graph.Edges()...)
		w = append(make([]float64, 0, m.M()+m.N()), m.J...)
		for v, h := range m.H {
			if h != 0 {
				edges, w = append(edges, lattice.Edge{U: int32(v), V: int32(m.N())}), append(w, h)
			}
		}
	}
	if scale = scaleOf(w); scale != 1 {
		if edges == nil {
			w = slices.Clone(w)
		}
		divided(w, scale)
	}
	if edges == nil {
		return qp.On(m.Graph, w), scale
	}
	return qp.New(m.N()+1, edges, w), scale
}

// divided divides w in place.
func divided(w []float64, scale float64) []float64 {
	for e := range w {
		w[e] /= scale
	}
	return w
}

// scaleOf returns a number that divides the weights without rounding: their
// greatest common divisor if that leaves whole numbers with exact sums, or else
// a power of two that keeps their squares far from overflow and underflow.
func scaleOf(w []float64) float64 {
	var total, largest float64
	for _, x := range w {
		total += math.Abs(x)
		largest = max(largest, math.Abs(x))
	}
	if largest == 0 {
		return 1
	}
	finest := total / (1 << 53)
	divisor := largest
	for _, x := range w {
		for x = math.Abs(x); x != 0 && x != divisor && divisor > finest; {
			if divisor == 1 && x == math.Trunc(x) {
				break // math.Mod is slow
			}
			divisor, x = x, math.Mod(divisor, x)
		}
	}
	if divisor > finest {
		return divisor
	}
	if 0x1p-20 <= largest && largest <= 0x1p20 {
		return 1
	}
	return math.Ldexp(1, math.Ilogb(largest))
}

// modelSpins removes the extra spin of a problem with fields, after turning it up.
func modelSpins(spins []int8, n int) []int8 {
	if len(spins) > n && spins[n] < 0 {
		for v := range spins {
			spins[v] = -spins[v]
		}
	}
	return spins[:n:n]
}
