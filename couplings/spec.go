package couplings

import (
	"math"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/param"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Spec describes the disorder. Fields that its kind does not take stay zero.
type Spec struct {
	Kind      string    // one of Kinds
	P         float64   // pmj: the probability of a negative bond; NewSpec sets 0.5
	Mean      float64   // gaussian, uniform
	Sigma     float64   // gaussian: the standard deviation; zero means 1
	HalfWidth float64   // uniform: J lies within this of the mean; zero means 1
	Field     float64   // the strength of the field
	FieldKind FieldKind // empty means UniformField
}

// Kind is a distribution of couplings.
type Kind struct {
	Name    string
	Summary string

	aliases []string
	takes   []string
	// draw returns a coupling for each of l.Bonds, and a ground state if it knows one.
	draw func(s Spec, l *lattice.Lattice, random *rng.Source) (j []float64, planted []int8, err error)
}

// kinds is the one table that help text and validation read.
var kinds = []Kind{
	pmj,
	gaussian,
	uniform,
	planted,
}

// Kinds lists the distributions.
func Kinds() []Kind { return slices.Clone(kinds) }

// Lookup finds a kind by its name or a common alias, in any case.
func Lookup(name string) (Kind, error) {
	word := strings.ToLower(strings.TrimSpace(name))
	names := make([]string, len(kinds))
	for i, k := range kinds {
		if k.Name == word || slices.Contains(k.aliases, word) {
			return k, nil
		}
		names[i] = k.Name
	}
	return Kind{}, fault.Unknown("couplings", name, names)
}

// Parameter describes a field of a Spec: its Name, Help and Default, and whether it is a Switch.
type Parameter = param.Info

var parameters = param.Table[Spec]{
	param.Float(param.Info{Name: "p", Help: "pmj: share of negative bonds; planted: share of frustrated tiles", Default: "0.5"},
		param.Probability, func(s *Spec) *float64 { return &s.P }),
	param.Float(param.Info{Name: "mean", Help: "mean of gaussian or uniform couplings", Default: "0"},
		param.Real, func(s *Spec) *float64 { return &s.Mean }),
	param.Float(param.Info{Name: "sigma", Help: "standard deviation of gaussian couplings", Default: "1"},
		param.Positive, func(s *Spec) *float64 { return &s.Sigma }),
	param.Float(param.Info{Name: "half_width", Help: "uniform couplings lie within this of their mean", Default: "1"},
		param.Positive, func(s *Spec) *float64 { return &s.HalfWidth }),
	param.Float(param.Info{Name: "field", Help: "strength h of the field", Default: "0"},
		param.Real, func(s *Spec) *float64 { return &s.Field }),
	param.Choice("field_kind", "h everywhere, ±h, normal with deviation h, or within ±h",
		[]FieldKind{UniformField, SignField, GaussianField, BoxField}, func(s *Spec) *FieldKind { return &s.FieldKind }),
}

// Parameters lists the parameters of all kinds.
func Parameters() []Parameter { return parameters.Infos() }

// Parameters lists the parameters that k takes.
func (k Kind) Parameters() []Parameter { return parameters.Infos(k.takes...) }

// NewSpec returns the named kind's spec with its defaults.
func NewSpec(kind string) (Spec, error) {
	k, err := Lookup(kind)
	if err != nil {
		return Spec{}, err
	}
	s := Spec{Kind: k.Name}
	err = parameters.SetDefaults(&s, k.takes)
	return s, err
}

// Set gives a parameter the value written in text.
func (s *Spec) Set(name, text string) error { return parameters.Set(s, name, text) }

// Get returns a parameter's value as canonical text.
func (s Spec) Get(name string) string { return parameters.Get(&s, name) }

// Resolve validates s and returns it with its kind's own name and its defaults filled in.
func (s Spec) Resolve() (Spec, error) {
	_, err := s.resolve()
	return s, err
}

func (s *Spec) resolve() (Kind, error) {
	k, err := Lookup(s.Kind)
	if err != nil {
		return k, err
	}
	s.Kind = k.Name
	return k, parameters.Resolve(s, "couplings "+k.Name, k.takes)
}

// String names the kind and the parameters that differ from their defaults,
// as in "pmj p=0.1". It is the same in every release.
func (s Spec) String() string {
	k, _ := s.resolve() // an invalid spec is described as far as it goes
	return s.Kind + parameters.Describe(&s, k.takes)
}

// Draw puts random couplings and fields on l. A seed gives the same model on
// every platform and in every release.
//
// On a subdivided lattice the halves of a bond get |J| and −|J|, as in Theorem
// 9, so that −E₀ is twice the maximum cut of the undivided graph with weights |J|.
func (s Spec) Draw(l *lattice.Lattice, seed uint64) (*Model, error) {
	k, err := s.resolve()
	if err != nil {
		return nil, err
	}
	if l == nil || l.Graph == nil {
		return nil, fault.Inputf("the lattice is empty: get one from lattice.Spec.Build")
	}
	j, groundState, err := k.draw(s, l, rng.New(seed, "couplings"))
	if err != nil {
		return nil, err
	}
	if l.Spec().Subdivide {
		for i := 0; i < len(j); i += 2 {
			j[i], j[i+1] = math.Abs(j[i]), -math.Abs(j[i])
		}
	}
	if len(j) != l.M() {
		sums := make([]float64, l.M())
		for i, bond := range l.Bonds() {
			sums[l.EdgeBetween(bond.U, bond.V)] += j[i]
		}
		j = sums
	}
	return &Model{Graph: l.Graph, J: j, H: s.fields(l.N(), rng.New(seed, "fields")), Planted: groundState}, nil
}
