package couplings

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Products are converted explicitly so that no processor fuses them with the sum.
var (
	pmj = Kind{
		Name: "pmj", Summary: "±J: −1 with probability p, else +1",
		aliases: []string{"±j", "+-j", "+/-j", "bimodal"},
	}.independent([]string{"p"}, unitInterval, func(s Spec, u float64) float64 {
		if u < s.P {
			return -1
		}
		return 1
	})
	gaussian = Kind{
		Name: "gaussian", Summary: "normal, with a mean and a standard deviation sigma",
		aliases: []string{"normal"},
	}.independent([]string{"mean", "sigma"}, normal, func(s Spec, z float64) float64 { return s.Mean + float64(s.Sigma*z) })
	uniform = Kind{
		Name: "uniform", Summary: "uniform, within half_width of a mean",
	}.independent([]string{"mean", "half_width"}, box, func(s Spec, x float64) float64 { return s.Mean + float64(s.HalfWidth*x) })
)

// independent completes a kind in which each coupling is a function of one variate.
// The parameters act only through that function, which is what pairs them.
func (k Kind) independent(own []string, v variate, coupling func(s Spec, x float64) float64) Kind {
	k.takes = slices.Concat(own, []string{"field", "field_kind", "divide_by", "chaos"})
	k.paired = slices.Concat(own, []string{"field", "chaos"})
	k.draw = func(s Spec, l *lattice.Lattice, seed uint64) ([]float64, []int8, error) {
		full, _ := l.Filled()
		j := v.list(len(full.Bonds()), s.Chaos, seed, "couplings")
		for i, x := range j {
			j[i] = coupling(s, x)
		}
		return j, nil, nil
	}
	return k
}

// variate is a distribution without parameters.
type variate struct {
	draw     func(*rng.Source) float64
	isNormal bool
}

var (
	unitInterval = variate{draw: (*rng.Source).Float64}
	box          = variate{draw: (*rng.Source).Symmetric}
	sign         = variate{draw: func(random *rng.Source) float64 { return float64(random.Sign()) }}
	normal       = variate{draw: (*rng.Source).Normal, isNormal: true}
)

// list draws n values, and mixes in a second draw. A normal value turns towards
// its second; any other is replaced by it, with the probability chaos.
func (v variate) list(n int, chaos float64, seed uint64, purpose string) []float64 {
	values, random := make([]float64, n), rng.New(seed, purpose)
	for i := range values {
		values[i] = v.draw(random)
	}
	if chaos == 0 {
		return values
	}
	random = rng.New(seed, "chaos in "+purpose)
	cosine, sine := 1-chaos, math.Sqrt(chaos*(2-chaos))
	for i, first := range values {
		if second := v.draw(random); v.isNormal {
			values[i] = float64(cosine*first) + float64(sine*second)
		} else if random.Float64() < chaos {
			values[i] = second
		}
	}
	return values
}

// FieldKind says how a field of strength h varies from site to site.
type FieldKind string

// The kinds of field.
const (
	UniformField  FieldKind = "uniform"  // h everywhere
	SignField     FieldKind = "pmj"      // +h or −h
	GaussianField FieldKind = "gaussian" // normal, with standard deviation h
	BoxField      FieldKind = "box"      // uniform between −h and h
)

var randomFields = map[FieldKind]variate{SignField: sign, GaussianField: normal, BoxField: box}

func (s Spec) fields(n int, seed uint64) []float64 {
	if s.Field == 0 {
		return nil
	}
	v, random := randomFields[s.FieldKind]
	if !random {
		return slices.Repeat([]float64{s.Field}, n)
	}
	h := v.list(n, s.Chaos, seed, "fields")
	for site := range h {
		h[site] *= s.Field
	}
	return h
}
