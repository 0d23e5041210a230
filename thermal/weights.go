package thermal

import (
	"math"
	"math/big"
	"slices"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/whole"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/thermal/internal/bucket"
)

// problemOf restates a model in whole numbers. Fields become bonds to one extra
// site, and zeros go. The slack is zero unless the numbers had to be rounded.
func problemOf(m *couplings.Model) (p bucket.Problem, err error) {
	all := slices.Concat(m.J, m.H)
	weights, unit := exactWeights(m, all)
	if weights == nil {
		weights, unit, p.Slack = roundedWeights(all, m.Magnitude())
	}
	var edges []lattice.Edge
	for i, x := range all {
		switch {
		case x == 0:
			continue
		case i < m.M():
			edges = append(edges, m.Graph.Edges()[i])
		default:
			edges, p.Held = append(edges, lattice.Edge{U: int32(i - m.M()), V: int32(m.N())}), true
		}
		p.W = append(p.W, weights[i])
	}
	sites := m.N()
	if p.Held {
		sites++
	}
	p.Unit = unit
	p.Graph, err = lattice.NewGraph(sites, edges)
	return p, err
}

// exactWeights returns the whole numbers that a model's couplings and fields stand for, or nil.
func exactWeights(m *couplings.Model, all []float64) (weights []int64, unit float64) {
	var exact *big.Rat
	switch s := m.Stated; {
	case s != nil && whole.Describe(s.J, s.H, s.Unit, m.J, m.H, m.N()):
		weights, exact = slices.Concat(s.J, s.H), s.Unit
	case s != nil && s.Error != 0:
	case whole.AreSmall(all):
		for _, x := range all {
			weights = append(weights, int64(x))
		}
		return weights, 1
	default:
		weights, exact, _ = whole.Decimals(all)
	}
	if weights != nil {
		unit, _ = exact.Float64()
	}
	return weights, unit
}

// roundedWeights rounds to 61 bits of the magnitude. The slack covers that, and the numbers' own rounding.
func roundedWeights(all []float64, magnitude float64) (weights []int64, unit float64, slack int64) {
	const finest = -1074
	exponent := max(math.Ilogb(magnitude), finest+60) - 60
	weights = make([]int64, len(all))
	for i, x := range all {
		weights[i] = int64(math.Round(math.Ldexp(x, -exponent)))
	}
	if exponent > finest {
		slack = int64(math.Ldexp(magnitude, -exponent-49)) + int64(len(all)+1)/2
	}
	return weights, math.Ldexp(1, exponent), slack
}
