package thermal

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/thermal/internal/bucket"
)

// problemOf restates a model in whole numbers. Fields become bonds to one extra
// site, and zeros go. The slack is zero unless the numbers had to be rounded.
func problemOf(m *couplings.Model) (p bucket.Problem, err error) {
	all := slices.Concat(m.J, m.H)
	whole, unit := statedWeights(m, all)
	if whole == nil {
		whole, unit = decimalWeights(all)
	}
	if whole == nil {
		whole, unit, p.Slack = roundedWeights(all, m.Magnitude())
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
		p.W = append(p.W, whole[i])
	}
	sites := m.N()
	if p.Held {
		sites++
	}
	p.Unit = unit
	p.Graph, err = lattice.NewGraph(sites, edges)
	return p, err
}

// leastUnit keeps a unit clear of the range in which a float64 has few digits.
const leastUnit = 1e-300

// statedWeights returns the whole numbers that a reader found, if the model still has them.
func statedWeights(m *couplings.Model, all []float64) (whole []int64, unit float64) {
	s := m.Stated
	if s == nil || s.Unit == nil || len(s.J) != len(m.J) || len(s.H) > len(m.H) {
		return nil, 0
	}
	whole = make([]int64, len(all))
	copy(whole[copy(whole, s.J):], s.H)
	unit, _ = s.Unit.Float64()
	for i, x := range all {
		if !(math.Abs(float64(whole[i])*unit-x) <= 0x1p-50*math.Abs(x)) {
			return nil, 0
		}
	}
	return whole, unit
}

// decimalWeights reads numbers that are whole, or have up to 15 digits, as those decimals.
func decimalWeights(all []float64) (whole []int64, unit float64) {
	whole = make([]int64, len(all))
	exponents, lowest := make([]int, len(all)), math.MaxInt
	for i, x := range all {
		if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
			whole[i] = int64(x)
		} else {
			mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
			first, rest, _ := strings.Cut(mantissa, ".")
			if len(rest) >= 15 {
				return nil, 0
			}
			whole[i], _ = strconv.ParseInt(first+rest, 10, 64) // both were just written
			exponents[i], _ = strconv.Atoi(exponent)
			exponents[i] -= len(rest)
		}
		if x != 0 {
			lowest = min(lowest, exponents[i])
		}
	}
	if lowest == math.MaxInt {
		return whole, 1
	}
	var total int64
	for i := range whole {
		for e := exponents[i]; e > lowest && whole[i] != 0; e-- {
			if max(whole[i], -whole[i]) >= couplings.WholeLimit/10 {
				return nil, 0
			}
			whole[i] *= 10
		}
		if total += max(whole[i], -whole[i]); total >= couplings.WholeLimit {
			return nil, 0
		}
	}
	if unit = math.Pow10(lowest); unit < leastUnit {
		return nil, 0
	}
	return whole, unit
}

// roundedWeights rounds to 61 bits of the magnitude. The slack covers that, and the numbers' own rounding.
func roundedWeights(all []float64, magnitude float64) (whole []int64, unit float64, slack int64) {
	const finest = -1074
	exponent := max(math.Ilogb(magnitude)-60, finest)
	whole = make([]int64, len(all))
	for i, x := range all {
		whole[i] = int64(math.Round(math.Ldexp(x, -exponent)))
	}
	if exponent > finest {
		slack = int64(math.Ldexp(magnitude, -exponent-49)) + int64(len(all)+1)/2
	}
	return whole, math.Ldexp(1, exponent), slack
}
