package couplings

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/param"
	"github.com/spinglass/spinglass/lattice"
)

// Spec describes the disorder. Fields that its kind does not take stay zero.
//
// Start from [NewSpec], which sets the defaults. In a literal P is 0 unless it is
// given, so Spec{Kind: "pmj"} is a pure ferromagnet and no spin glass.
type Spec struct {
	Kind      string    // one of Kinds
	P         float64   // pmj: the probability of a negative bond; planted: of a frustrated tile. NewSpec sets 0.5
	Mean      float64   // gaussian, uniform
	Sigma     float64   // gaussian: the standard deviation; zero means 1
	HalfWidth float64   // uniform: J lies within this of the mean; zero means 1
	Field     float64   // the strength of the field
	FieldKind FieldKind // empty means UniformField
	DivideBy  Divisor   // scales the couplings, and not the fields; empty means Undivided

	// Chaos, from 0 to 1, mixes in a second, independent draw. Each coupling and random
	// field keeps its distribution, and has the correlation 1 − Chaos with its unmixed value.
	Chaos float64
}

// Divisor is a number, known from the lattice, that all couplings are divided by.
type Divisor string

// The divisors.
const (
	Undivided  Divisor = "none"
	SqrtN      Divisor = "sqrt_n"      // the root of the number of sites, as in the Sherrington–Kirkpatrick model
	SqrtDegree Divisor = "sqrt_degree" // the root of their mean number of bonds
)

func (d Divisor) on(l *lattice.Lattice) float64 {
	switch d {
	case SqrtN:
		return math.Sqrt(float64(l.N()))
	case SqrtDegree:
		return math.Sqrt(2 * float64(len(l.Bonds())) / float64(l.N()))
	default:
		return 1
	}
}

// Kind is a distribution of couplings.
type Kind struct {
	Name    string
	Summary string

	aliases []string
	takes   []string
	paired  []string
	// draw returns a coupling for each of the Bonds of l.Filled, and a ground state if it knows one.
	draw func(s Spec, l *lattice.Lattice, seed uint64) (j []float64, planted []int8, err error)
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
func Lookup(name string) (Kind, error) { return family.Lookup(name) }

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
	param.Choice("divide_by", "divide the couplings by the root of the number of sites, or of the mean degree",
		[]Divisor{Undivided, SqrtN, SqrtDegree}, func(s *Spec) *Divisor { return &s.DivideBy }),
	param.Float(param.Info{Name: "chaos", Help: "mix in a second draw, leaving a correlation of 1 − chaos with the first", Default: "0"},
		param.Probability, func(s *Spec) *float64 { return &s.Chaos }),
}

var family = param.Family[Spec, Kind]{
	Noun: "couplings", Kinds: kinds, Table: parameters,
	KindField: func(s *Spec) *string { return &s.Kind },
	Names:     func(k Kind) []string { return append([]string{k.Name}, k.aliases...) },
	Takes:     func(k Kind) []string { return k.takes },
}

// Parameters lists the parameters of all kinds.
func Parameters() []Parameter { return parameters.Infos() }

// Parameters lists the parameters that k takes.
func (k Kind) Parameters() []Parameter { return parameters.Infos(k.takes...) }

// Paired lists the parameters at all of whose values one seed gives the same
// random numbers, so that the model changes with them as little as it can.
func (k Kind) Paired() []string { return slices.Clone(k.paired) }

// NewSpec returns the named kind's spec with its defaults.
func NewSpec(kind string) (Spec, error) { return family.New(kind) }

// Set gives a parameter the value written in text.
func (s *Spec) Set(name, text string) error { return parameters.Set(s, name, text) }

// Get returns a parameter's value as canonical text.
func (s Spec) Get(name string) string { return parameters.Get(&s, name) }

// Resolve validates s and returns it with its kind's own name and its defaults filled in.
func (s Spec) Resolve() (Spec, error) {
	_, err := family.Resolve(&s)
	return s, err
}

// String names the kind and the parameters that differ from their defaults,
// as in "pmj p=0.1". It is the same in every release.
func (s Spec) String() string {
	k, _ := family.Resolve(&s) // an invalid spec is described as far as it goes
	return family.String(&s, k)
}

// Draw puts random couplings and fields on l. A seed gives the same model on
// every platform and in every release.
//
// On a subdivided lattice the halves of a bond get |J| and −|J|, as in Theorem
// 9, so that −E₀ is twice the maximum cut of the undivided graph with weights |J|.
func (s Spec) Draw(l *lattice.Lattice, seed uint64) (*Model, error) {
	k, err := family.Resolve(&s)
	if err != nil {
		return nil, err
	}
	if l == nil || l.Graph == nil {
		return nil, fault.Inputf("the lattice is empty: get one from lattice.Spec.Build")
	}
	// Vacancies are drawn for too, so that they shift no other site's disorder.
	full, place := l.Filled()
	j, groundState, err := k.draw(s, l, seed)
	if err != nil {
		return nil, err
	}
	m := &Model{Graph: full.Graph, J: onEdges(full, j), H: s.fields(full.N(), seed), Planted: groundState}
	if place != nil {
		m = m.restricted(l.Graph, place)
	}
	if divisor := s.DivideBy.on(l); divisor != 1 {
		for e := range m.J {
			m.J[e] /= divisor
		}
	}
	return m, nil
}

// onEdges turns a coupling for each of l.Bonds into one for each of l.Edges.
func onEdges(l *lattice.Lattice, j []float64) []float64 {
	if l.Spec().Subdivide {
		for i := 0; i < len(j); i += 2 {
			j[i], j[i+1] = math.Abs(j[i]), -math.Abs(j[i])
		}
	}
	if len(j) == l.M() {
		return j
	}
	sums := make([]float64, l.M())
	for i, bond := range l.Bonds() {
		sums[l.EdgeBetween(bond.U, bond.V)] += j[i]
	}
	return sums
}

// restricted returns the part of m on g, whose site v is place[v] and whose edges keep their order.
func (m *Model) restricted(g *lattice.Graph, place []int32) *Model {
	part := &Model{Graph: g, J: make([]float64, g.M())}
	at := 0
	for i, e := range g.Edges() {
		at += slices.Index(m.Graph.Edges()[at:], lattice.Edge{U: place[e.U], V: place[e.V]})
		part.J[i] = m.J[at]
	}
	if m.H != nil {
		part.H = make([]float64, g.N())
		for v, site := range place {
			part.H[v] = m.H[site]
		}
	}
	return part
}
