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

// precision returns the narrowest entries that solve p, and the largest Σ|W| at
// a site that has a choice to make.
func (plan *Plan) precision(p *qp.Problem) (size entrySize, strength float64) {
	if p.Unit && p.M() <= math.MaxInt8 {
		return entry8, 0
	}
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
		}
		strength = max(strength, sum)
	}
	switch {
	case !p.Integral && !p.Unit || strength > math.MaxInt32:
		return entry64, strength
	case strength > math.MaxInt16:
		return entry32, strength
	case strength > math.MaxInt8:
		return entry16, strength
	}
	return entry8, strength
}

// wholeStrength is what the strongest site's Σ|W| becomes when real weights are rounded.
const wholeStrength = 1 << 62

// wholeWeights appends p's weights as integers, and returns the entries that they need.
//
// Real weights are rounded to multiples of q = strength/2⁶², which loses at most
// m·q of the optimum. Nothing else is ever rounded. A graph of width w has a
// colouring with w+1 colours in which any two make a forest, so the optimum is
// at least Σ|W|/(w+1). The relative loss is thus below m·(w+1)/2⁶², whatever the
// magnitudes, and that is within qp.Tolerance until m·(w+1) passes 4·10⁹.
func (plan *Plan) wholeWeights(p *qp.Problem, whole []int64) ([]int64, entrySize) {
	size, strength := plan.precision(p)
	for _, w := range p.W {
		if p.Unit {
			w = math.Copysign(1, w)
		} else if !p.Integral {
			w = math.Round(w / strength * wholeStrength)
		}
		whole = append(whole, int64(w))
	}
	return whole, size
}
