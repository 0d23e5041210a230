package dp

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

// entrySize is the binary logarithm of the bytes in a table's entry.
type entrySize uint8

const (
	entry8 entrySize = iota
	entry16
	entry32
	entry64
	entrySizes
)

func (e entrySize) bytes() int64 { return 1 << e }

// precision returns the narrowest entries that solve p. They must hold the
// largest Σ|W| at a site that has a choice to make.
func (plan *Plan) precision(p *qp.Problem) entrySize {
	if p.Unit && p.M() <= math.MaxInt8 {
		return entry8
	}
	strength, quantum := 0.0, p.Quantum()
	for _, s := range plan.steps {
		if s.root {
			continue
		}
		sum := float64(p.Degree(s.site))
		if !p.Unit {
			sum = 0
			for _, e := range p.Incident(s.site) {
				sum += math.Abs(p.W[e])
			}
			sum /= quantum
		}
		strength = max(strength, sum)
	}
	switch {
	case p.Rounding() > 0 && !p.Unit || strength > math.MaxInt32:
		return entry64
	case strength > math.MaxInt16:
		return entry32
	case strength > math.MaxInt8:
		return entry16
	}
	return entry8
}

// wholeWeights appends p's weights as integers, and returns the entries that they need.
func (plan *Plan) wholeWeights(p *qp.Problem, whole []int64) ([]int64, entrySize) {
	if !p.Unit {
		return p.AppendWhole(whole), plan.precision(p)
	}
	for _, w := range p.W {
		whole = append(whole, int64(qp.Sign(w)))
	}
	return whole, plan.precision(p)
}
