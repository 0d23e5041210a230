// Package planar solves problems on planar graphs exactly, by the method of
// Bieche et al. and Barahona.
//
// A face is frustrated if an odd number of its sides are negative. A state
// breaks an odd number of the sides of each frustrated face, and an even number
// of those of every other. On the plane, every such set of edges comes from a
// state. So a ground state breaks a lightest T-join of the dual graph, with the
// frustrated faces as T.
package planar

import (
	"context"
	"errors"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/tjoin"
	"github.com/spinglass/spinglass/lattice/embedding"
)

// MaxRealEdges is the most edges for which weights that are not whole are
// solved to qp.Tolerance. Callers refuse more.
//
// Such weights are rounded to multiples of δ ≤ 2⁻⁵⁹·Σ|W|, which costs at most mδ
// of the value. The optimum is at least Σ|W|/5: a planar graph has five colours
// of which any two induce a forest (Borodin); some two disjoint pairs of colours
// hold a fifth of the weight; and if their trees are satisfied and each flipped
// at random, all other edges average zero. So the relative loss is at most 5m·2⁻⁵⁹.
const MaxRealEdges = 100_000_000

// Solve returns a best state of p, given a drawing of its graph on the plane.
func Solve(ctx context.Context, p *qp.Problem, e *embedding.Embedding) ([]int8, error) {
	broken, err := tjoin.Solve(ctx, Dual(p, e), nil)
	if err != nil {
		return nil, err
	}
	spins, ok := Spins(p, broken)
	if !ok {
		return nil, errors.New("internal error: the drawing is not planar; please report this model")
	}
	return spins, nil
}

// Dual returns the T-join problem of a drawing on any surface, and shares e.Face
// with it. The edges that a state breaks are a T-join, so none breaks less than the lightest.
func Dual(p *qp.Problem, e *embedding.Embedding) tjoin.Problem {
	frustrated := make([]bool, e.Faces)
	for dart, face := range e.Face {
		frustrated[face] = frustrated[face] != (p.W[dart>>1] < 0)
	}
	return tjoin.Problem{Terminal: frustrated, Ends: e.Face, Weight: wholeWeights(p)}
}

// wholeWeights returns each |W|, scaled and rounded if they are not whole.
func wholeWeights(p *qp.Problem) []int64 {
	// The scale is a power of two that brings the total between 2⁵⁹ and 2⁶⁰.
	// It comes in two factors, since it may itself be out of range.
	first, second := 1.0, 1.0
	if !p.Integral {
		exponent := 59 - math.Ilogb(p.Total)
		first, second = math.Ldexp(1, exponent/2), math.Ldexp(1, exponent-exponent/2)
	}
	weights := make([]int64, p.M())
	for e, w := range p.W {
		weights[e] = int64(math.RoundToEven(math.Abs(w) * first * second))
	}
	return weights
}

// Spins returns a state that breaks exactly the marked edges, or false if there is none.
func Spins(p *qp.Problem, broken []bool) ([]int8, bool) {
	spins, stack := make([]int8, p.N()), make([]int32, 0, p.N())
	for root := range int32(p.N()) {
		if spins[root] != 0 {
			continue
		}
		spins[root] = 1
		for stack = append(stack, root); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			incident := p.Incident(v)
			for i, w := range p.Neighbours(v) {
				spin := spins[v]
				if e := incident[i]; (p.W[e] < 0) != broken[e] {
					spin = -spin
				}
				if spins[w] == 0 {
					spins[w], stack = spin, append(stack, w)
				} else if spins[w] != spin {
					return nil, false
				}
			}
		}
	}
	return spins, true
}
