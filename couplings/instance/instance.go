// Package instance reads and writes Ising models as the files of other tools, and
// translates between a file's own terms and those of the model.
//
// A file has a [Format], which [Read] recognises by content, and a [Convention],
// which says what its numbers mean. What is ambiguous is refused, with an error
// that names the option that settles it.
package instance

import (
	"cmp"
	"math"
	"strconv"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/accurate"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/lattice"
)

// Instance is a problem in a file's own terms, with the Ising model whose ground
// states are its optima. Sites are numbered from 0 by increasing label.
// Get one from Read or FromModel, and change neither its Model nor its Convention.
type Instance struct {
	Model      *couplings.Model
	Convention Convention
	Assumed    bool     // neither the file nor the options gave the convention
	Format     Format   // what it was read from
	Notes      []Note   // the file's "# key: value" comments, which Write repeats
	Warnings   []string // what the user should hear about how it was read or converted

	// The objective is the convention's sum plus constant, negated if the problem
	// was converted from a convention of the opposite sense.
	constant float64
	negated  bool
	offset   float64   // the sum plus constant where H = 0
	linear   []float64 // a QUBO's diagonal, which the fields hold only after rounding
	labels   labels
}

// Note is a comment "# key: value".
type Note struct{ Key, Value string }

// labels names the sites by texts, by increasing numbers, or else by counting from first.
type labels struct {
	texts   []string
	numbers []int64
	first   int64
}

func (l labels) of(site int) string {
	switch {
	case l.texts != nil:
		return l.texts[site]
	case l.numbers != nil:
		return strconv.FormatInt(l.numbers[site], 10)
	}
	return strconv.FormatInt(l.first+int64(site), 10)
}

// FromModel presents a model in the Ising convention, with sites labelled from 1.
func FromModel(m *couplings.Model, notes ...Note) *Instance {
	return &Instance{Model: m, Convention: Ising, Format: Edges, Notes: notes, labels: labels{first: 1}}
}

// Label returns the file's name for a site.
func (in *Instance) Label(site int) string { return in.labels.of(site) }

// CountsFrom reports whether the labels are first, first+1, and so on.
func (in *Instance) CountsFrom(first int) bool {
	return in.labels.texts == nil && in.labels.numbers == nil && in.labels.first == int64(first)
}

// Maximises reports whether a greater objective is better.
func (in *Instance) Maximises() bool { return (rules[in.Convention].slope < 0) != in.negated }

// Meaning describes the objective in a line.
func (in *Instance) Meaning() string {
	meaning := in.Convention.Meaning()
	if in.constant != 0 {
		meaning += ", plus a constant of " + string(appendNumber(nil, in.constant))
	}
	if in.negated {
		meaning += "; the objective is the negative of that"
	}
	return meaning
}

// Objective returns the value of the spins in the file's convention, summed from
// the file's own numbers. There must be a spin, +1 or −1, for each site.
func (in *Instance) Objective(spins []int8) float64 {
	m, r := in.Model, rules[in.Convention]
	var total accurate.Sum
	total.Add(in.constant)
	switch {
	case in.Convention == MaxCut:
		for i, e := range m.Graph.Edges() {
			if spins[e.U] != spins[e.V] {
				total.Add(m.J[i] / r.coupling)
			}
		}
	case in.Convention.Binary():
		for i, e := range m.Graph.Edges() {
			if spins[e.U] > 0 && spins[e.V] > 0 {
				total.Add(m.J[i] / r.coupling)
			}
		}
		for v, q := range in.linear {
			if spins[v] > 0 {
				total.Add(q)
			}
		}
	default:
		total.Add(r.slope * m.Energy(spins))
	}
	return in.oriented(total.Value())
}

// ObjectiveAt returns the objective of states with the energy H. It turns a lower
// bound on the energy into a bound on the objective.
func (in *Instance) ObjectiveAt(energy float64) float64 {
	return in.oriented(rules[in.Convention].slope*energy + in.offset)
}

// EnergyAt is the inverse of ObjectiveAt.
func (in *Instance) EnergyAt(objective float64) float64 {
	return (in.oriented(objective)-in.offset)/rules[in.Convention].slope + 0
}

func (in *Instance) oriented(x float64) float64 {
	if in.negated {
		x = -x
	}
	return x + 0 // adding zero turns −0 into 0
}

// setTerms builds the model from the convention's own numbers: a weight for each
// edge, and a linear term for each site or nil. It takes the slices over.
func (in *Instance) setTerms(g *lattice.Graph, weights, linear []float64) error {
	r := rules[in.Convention]
	var offset accurate.Sum
	offset.Add(in.constant)
	underflow := false
	toModel := func(x, factor float64) float64 {
		y := float64(x * factor)
		underflow = underflow || (math.Abs(y) < 0x1p-1022 && y/factor != x)
		return y + 0
	}
	fields := linear
	switch {
	case in.Convention == MaxCut: // an edge is cut (1 − s s) / 2 times
		for _, w := range weights {
			offset.Add(w / 2)
		}
	case in.Convention.Binary(): // x x = (1 + s + s + s s) / 4
		sums := make([]accurate.Sum, g.N())
		for v, q := range linear {
			sums[v].Add(2 * q)
			offset.Add(q / 2)
		}
		for i, e := range g.Edges() {
			sums[e.U].Add(weights[i])
			sums[e.V].Add(weights[i])
			offset.Add(weights[i] / 4)
		}
		in.linear, fields = linear, make([]float64, g.N())
		for v := range fields {
			fields[v] = sums[v].Value()
		}
	}
	for i, w := range weights {
		weights[i] = toModel(w, r.coupling)
	}
	anyField := false
	for v, h := range fields {
		fields[v] = toModel(h, r.coupling)
		anyField = anyField || h != 0
	}
	if !anyField {
		fields = nil
	}
	in.Model, in.offset = &couplings.Model{Graph: g, J: weights, H: fields}, offset.Value()
	if underflow {
		return fault.Inputf("some numbers are too small to convert from %s without loss: use a larger scale", in.Convention)
	}
	return cmp.Or(in.Model.Validate(), in.checkOffset())
}

// checkOffset makes sure that no objective overflows.
func (in *Instance) checkOffset() error {
	const limit = math.MaxFloat64 / 8
	if !(math.Abs(in.offset) <= limit && math.Abs(in.constant) <= limit) {
		return fault.Inputf("the numbers add up to more than %.1e: use a smaller scale", limit)
	}
	return nil
}

// weight returns the convention's own number for an edge.
func (in *Instance) weight(edge int) float64 {
	return in.Model.J[edge]/rules[in.Convention].coupling + 0
}

// diagonal returns the convention's own linear terms, or nil.
func (in *Instance) diagonal() []float64 {
	if in.Convention.Binary() {
		return in.linear
	}
	if len(in.Model.H) == 0 {
		return nil
	}
	linear, coupling := make([]float64, in.Model.N()), rules[in.Convention].coupling
	for v, h := range in.Model.H {
		linear[v] = h/coupling + 0
	}
	return linear
}
