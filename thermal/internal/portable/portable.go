// Package portable computes the two functions that Boltzmann weights need, to a few
// units in the last place and with the same bits on every processor, as package math
// does not. Every product is converted explicitly, which forbids the compiler to fuse it.
package portable

import "math"

// Negligible is the x from which ExpNeg gives zero: e^−x is then close to underflow.
const Negligible = 700

const knots = 256

var (
	halvings [knots]uint64                             // the bits of 2^(−j/knots)
	logs     [knots + 1]struct{ log, inverse float64 } // of 1 + j/knots
)

func init() {
	const terms = 24
	for j := range halvings {
		x, series := float64(j)*(math.Ln2/knots), 1.0
		for k := terms; k > 0; k-- {
			series = 1 - float64(series*x)/float64(k)
		}
		halvings[j] = math.Float64bits(series)
	}
	for j := range logs {
		t, series := float64(j)/float64(2*knots+j), 0.0 // the logarithm is 2·atanh(t)
		for k := terms; k >= 0; k-- {
			series = float64(series*t*t) + 1/float64(2*k+1)
		}
		logs[j].log, logs[j].inverse = 2*t*series, knots/float64(knots+j)
	}
}

// ExpNeg returns e^−x, for x ≥ 0.
func ExpNeg(x float64) float64 {
	if x >= Negligible {
		return 0
	}
	k := int64(float64(x*(knots/math.Ln2)) + 0.5)
	r := float64(float64(k)*(math.Ln2/knots)) - x
	square := float64(r * r)
	series := r + float64(square*(0.5+float64(r*(1./6))+float64(square*(1./24))))
	scale := math.Float64frombits(halvings[k&(knots-1)] - uint64(k>>8)<<52)
	return scale + float64(scale*series)
}

// Log1p returns ln(1 + w), for w from 0 to 1.
func Log1p(w float64) float64 {
	j := int(w * knots)
	knot := &logs[j]
	r := float64((w - float64(float64(j)*(1./knots))) * knot.inverse)
	square := float64(r * r)
	high := float64(r*0.2) - 0.25 - float64(square*(1./6))
	return knot.log + (r + float64(square*(float64(r*(1./3))-0.5+float64(square*high))))
}
