package couplings

import (
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Products are converted explicitly so that no processor fuses them with the sum.
var (
	pmj = Kind{
		Name: "pmj", Summary: "±J: −1 with probability p, else +1",
		aliases: []string{"±j", "+-j", "+/-j", "bimodal"},
		takes:   []string{"p", "field", "field_kind"},
		draw: independent(func(s Spec, random *rng.Source) float64 {
			if random.Float64() < s.P {
				return -1
			}
			return 1
		}),
	}
	gaussian = Kind{
		Name: "gaussian", Summary: "normal, with a mean and a standard deviation sigma",
		aliases: []string{"normal"},
		takes:   []string{"mean", "sigma", "field", "field_kind"},
		draw:    independent(func(s Spec, random *rng.Source) float64 { return s.Mean + float64(s.Sigma*random.Normal()) }),
	}
	uniform = Kind{
		Name: "uniform", Summary: "uniform, within half_width of a mean",
		takes: []string{"mean", "half_width", "field", "field_kind"},
		draw:  independent(func(s Spec, random *rng.Source) float64 { return s.Mean + float64(s.HalfWidth*random.Symmetric()) }),
	}
)

func independent(coupling func(Spec, *rng.Source) float64) func(Spec, *lattice.Lattice, *rng.Source) ([]float64, []int8, error) {
	return func(s Spec, l *lattice.Lattice, random *rng.Source) ([]float64, []int8, error) {
		j := make([]float64, len(l.Bonds()))
		for i := range j {
			j[i] = coupling(s, random)
		}
		return j, nil, nil
	}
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

func (s Spec) fields(n int, random *rng.Source) []float64 {
	if s.Field == 0 {
		return nil
	}
	h := make([]float64, n)
	for v := range h {
		h[v] = s.Field
		switch s.FieldKind {
		case UniformField:
		case SignField:
			h[v] *= float64(random.Sign())
		case GaussianField:
			h[v] *= random.Normal()
		case BoxField:
			h[v] *= random.Symmetric()
		}
	}
	return h
}
