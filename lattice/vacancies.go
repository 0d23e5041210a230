package lattice

import (
	"iter"
	"slices"

	"github.com/spinglass/spinglass/internal/rng"
)

// Filled returns the lattice that l was before site dilution, and the number
// that each of l's sites has there. Without site dilution it returns l and nil.
func (l *Lattice) Filled() (full *Lattice, place []int32) {
	if l.full == nil {
		return l, nil
	}
	return l.full, l.place
}

const vacant = -1

// withVacancies removes some of the kind's own sites, which come first. An apex
// stays, and the middle of a subdivided bond goes with either end. Every site
// takes one random number, so a greater dilution removes the same sites and more.
func (l *Lattice) withVacancies(ownSites int, random *rng.Source) (*Lattice, error) {
	spec := l.spec
	l.spec.SiteDilution = 0
	number, place := make([]int32, l.N()), []int32{}
	isVacant := func(v int32) bool { return number[v] == vacant }
	for v := range int32(l.N()) {
		isOwn, isApex := int(v) < ownSites, spec.Apex && int(v) == ownSites
		if isOwn && random.Float64() < spec.SiteDilution || !isOwn && !isApex && slices.ContainsFunc(l.Neighbours(v), isVacant) {
			number[v] = vacant
		} else {
			number[v], place = int32(len(place)), append(place, v)
		}
	}
	rest := layout{sites: len(place)}
	for _, e := range l.bonds {
		if !isVacant(e.U) && !isVacant(e.V) {
			rest.bonds = append(rest.bonds, Edge{number[e.U], number[e.V]})
		}
	}
	if l.position != nil {
		rest.position = func(v int32) Point { return l.position(place[v]) }
	}
	rest.faces = func(*Graph) iter.Seq[[]int32] { return renumbered(l.Plaquettes(), number) }
	diluted, err := rest.lattice(spec)
	if err == nil {
		diluted.full, diluted.place = l, place
	}
	return diluted, err
}

// renumbered yields the cycles that have no vacancy.
func renumbered(cycles iter.Seq[[]int32], number []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		var kept []int32
		for cycle := range cycles {
			kept = kept[:0]
			for _, v := range cycle {
				kept = append(kept, number[v])
			}
			if !slices.Contains(kept, vacant) && !yield(kept) {
				return
			}
		}
	}
}
