package observables_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/observables"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func failure[T any](_ T, err error) error { return err }

func TestValuesOnARing(t *testing.T) {
	ring := []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 0, V: 3}, {U: 0, V: 2}}
	m := must(couplings.New(4, ring, []float64{1, -2, 3, 1, 0}, nil))
	a, b := []int8{-1, -1, -1, 1}, []int8{1, 1, -1, -1}
	got := []float64{must(observables.Magnetisation(a)), must(observables.Overlap(a, b)), must(observables.LinkOverlap(m.Graph, a, b))}
	if want := []float64{-0.5, -0.5, -0.2}; !slices.Equal(got, want) {
		t.Errorf("m, q and the link overlap are %v, want %v", got, want)
	}
	broken, borders := must(observables.BrokenBonds(m, b)), must(observables.DomainBorders(m.Graph, b))
	if !slices.Equal(broken, []int{3}) || !slices.Equal(borders, []int{1, 3, 4}) {
		t.Errorf("the bonds %v are broken, and %v are borders", broken, borders)
	}
	if !must(observables.IsFrustrated(m, []int32{0, 1, 2, 3})) || must(observables.IsFrustrated(m, []int32{0, 1, 2})) {
		t.Error("the ring is frustrated, and a cycle through a zero bond is not")
	}
}

func TestBadInputNamesTheCause(t *testing.T) {
	ctx, m, up := t.Context(), testkit.Model(t, "square size=2", "pmj", 1), []int8{1, 1, 1, 1}
	_, _, otherGraph := (&observables.Ground{Model: m}).Overlaps(ctx, testkit.Model(t, "complete size=4", "pmj", 1))
	_, _, noOther := (&observables.Ground{Model: m}).Overlaps(ctx, nil)
	for want, errs := range map[string][]error{
		"spin 1 is 0": {failure(observables.Magnetisation([]int8{1, 0})), failure(observables.Overlap(up[:2], []int8{1, 0}))},
		"3 spins for 4 sites": {
			failure(observables.Overlap(up, up[:3])), failure(observables.LinkOverlap(m.Graph, up, up[:3])),
			failure(observables.BrokenBonds(m, up[:3])), failure(observables.DomainBorders(m.Graph, up[:3])),
			failure((&observables.Ground{Model: m, Found: groundstate.Result{Spins: up[:3]}}).State(ctx)),
		},
		"the graph is nil": {failure(observables.LinkOverlap(nil, up, up)), failure(observables.DomainBorders(nil, up))},
		"has no graph": {
			failure(observables.BrokenBonds(nil, up)), failure(observables.IsFrustrated(nil, nil)), failure(observables.Frustration(nil, nil)),
			failure(new(observables.Ground).State(ctx)), failure(new(observables.Ground).Estimate(ctx)), noOther,
		},
		"has site 4":           {failure(observables.IsFrustrated(m, []int32{0, 1, 4}))},
		"no bond joins":        {failure(observables.IsFrustrated(m, []int32{0, 1, 3}))},
		"is not the lattice's": {failure(observables.Frustration(m, nil)), failure(observables.Frustration(m, testkit.Lattice(t, "square size=3", 1)))},
		"has no boundary":      {failure((&observables.Ground{Model: m}).Wall(ctx, nil))},
		"different graphs":     {otherGraph},
	} {
		for i, err := range errs {
			if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
				t.Errorf("case %d: got %v, want %q", i, err, want)
			}
		}
	}
}
