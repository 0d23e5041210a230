package instance

import (
	"fmt"
	"math"
	"slices"

	"github.com/spinglass/spinglass/internal/accurate"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/lattice"
)

// Convert restates the problem in another convention, so that all spins keep their
// objective: exactly for whole numbers, and otherwise up to rounding. What the
// convention's sum lacks, a constant and a sign make up.
//
// MaxCut and MaxQP have no fields. There they become bonds to a new, last site, and
// the objective is kept when that site's spin is +1.
func (in *Instance) Convert(to Convention) (*Instance, error) {
	to, err := ParseConvention(string(to))
	if err != nil {
		return nil, err
	}
	out := &Instance{Convention: to, Format: in.Format, Notes: slices.Clone(in.Notes), labels: in.labels}
	from, target := rules[in.Convention], rules[to]
	out.negated = (target.slope < 0) != in.Maximises()

	// Scaled by a power of two, the couplings give the objective the slope it had.
	factor := math.Abs(from.slope/target.slope) / target.coupling
	g := in.Model.Graph
	weights, weightsExact := scaled(in.Model.J, factor)
	linear, linearExact := scaled(in.Model.H, factor)
	switch {
	case !weightsExact || !linearExact:
		return nil, fault.Inputf("some numbers are too large or too small to convert to %s without loss: rescale the problem", to)
	case to.Binary() && in.Convention.Binary():
		linear, _ = scaled(in.linear, from.coupling/target.coupling)
	case to.Binary():
		linear = binaryDiagonal(g, weights, linear)
	case !to.hasFields() && slices.ContainsFunc(linear, func(h float64) bool { return h != 0 }):
		if g, weights, err = withFieldSite(g, weights, linear); err != nil {
			return nil, err
		}
		linear, out.labels = nil, in.labels.extended()
		out.Warnings = append(out.Warnings, fmt.Sprintf("%s has no fields, so they became bonds to an extra, last site: turn a solution over if that site is −1", to))
	}
	if mayRound(to, slices.Concat(weights, linear)) {
		out.Warnings = append(out.Warnings, roundingWarning)
	}
	if err := out.setTerms(g, weights, linear); err != nil {
		return nil, err
	}
	// Match the objectives where the target's sum is known to be zero.
	switch {
	case to == in.Convention:
		out.constant = in.constant
	case to.Binary():
		out.constant = out.oriented(in.Objective(slices.Repeat([]int8{-1}, g.N())))
	case to == MaxCut:
		out.constant = out.oriented(in.Objective(slices.Repeat([]int8{1}, in.Model.N())))
	default:
		out.constant = out.oriented(in.ObjectiveAt(0))
	}
	out.offset += out.constant
	return out, out.checkOffset()
}

// scaled multiplies by a power of two, and reports whether nothing was lost.
func scaled(values []float64, factor float64) (products []float64, exact bool) {
	products, exact = slices.Clone(values), true
	for k, x := range values {
		products[k] = float64(x*factor) + 0
		exact = exact && products[k]/factor == x
	}
	return products, exact
}

// binaryDiagonal inverts the rule of setTerms, by which a field is 2 Q_ii + Σ_j Q_ij.
func binaryDiagonal(g *lattice.Graph, weights, fields []float64) []float64 {
	diagonal := make([]float64, g.N())
	for v := range diagonal {
		var twice accurate.Sum
		if len(fields) > 0 {
			twice.Add(fields[v])
		}
		for _, e := range g.Incident(int32(v)) {
			twice.Add(-weights[e])
		}
		diagonal[v] = twice.Value()/2 + 0
	}
	return diagonal
}

func withFieldSite(g *lattice.Graph, weights, fields []float64) (*lattice.Graph, []float64, error) {
	edges := slices.Clone(g.Edges())
	for v, h := range fields {
		if h != 0 {
			edges, weights = append(edges, lattice.Edge{U: int32(v), V: int32(g.N())}), append(weights, h)
		}
	}
	extended, err := lattice.NewGraph(g.N()+1, edges)
	return extended, weights, err
}

// extended adds a label that sorts after the others.
func (l labels) extended() labels {
	switch {
	case l.texts != nil:
		l.texts = append(slices.Clip(l.texts), max("~field", l.texts[len(l.texts)-1]+"~"))
	case l.numbers != nil:
		l.numbers = append(slices.Clip(l.numbers), l.numbers[len(l.numbers)-1]+1)
	}
	return l
}
