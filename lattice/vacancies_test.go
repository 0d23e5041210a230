package lattice_test

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func TestSiteDilutionKeepsItsShareOfTheGeometry(t *testing.T) {
	const sites, kept = 200 * 200, 0.7
	l := testkit.Lattice(t, "square size=200 boundary=periodic site_dilution=0.3", 1)
	plaquettes, positions := 0, l.Positions()
	for range l.Plaquettes() {
		plaquettes++
	}
	for power, got := range map[float64]int{1: l.N(), 2: l.M() / 2, 4: plaquettes} {
		if want := sites * math.Pow(kept, power); math.Abs(float64(got)-want) > 6*math.Sqrt(want) {
			t.Errorf("%d groups of %v sites are left, want about %.0f", got, power, want)
		}
	}
	for _, e := range l.Edges() {
		dx, dy := math.Abs(positions[e.U].X-positions[e.V].X), math.Abs(positions[e.U].Y-positions[e.V].Y)
		if l.Wraps(e, 0) != (dx == 199) || l.Wraps(e, 1) != (dy == 199) || dx+dy != 1 && dx+dy != 199 {
			t.Fatalf("the bond %v spans %v, %v", e, dx, dy)
		}
	}
	if full, _ := l.Filled(); l.Sides() != nil || !slices.Equal(full.Sides(), []int{200, 200}) || full.Spec().Random() {
		t.Errorf("the sides are %v, and those of %s are %v", l.Sides(), full.Spec(), full.Sides())
	}
}

func TestVacanciesOnlyGrow(t *testing.T) {
	_, more := testkit.Lattice(t, "cubic size=6 site_dilution=0.2", 1).Filled()
	_, fewer := testkit.Lattice(t, "cubic size=6 site_dilution=0.4", 1).Filled()
	if len(fewer) >= len(more) || slices.ContainsFunc(fewer, func(v int32) bool { return !slices.Contains(more, v) }) {
		t.Errorf("the sites %v are no part of %v", fewer, more)
	}
}

func TestApexAndMiddlesFollowTheVacancies(t *testing.T) {
	for seed := range uint64(20) {
		plain := testkit.Lattice(t, "square size=3 site_dilution=0.7", seed)
		l := testkit.Lattice(t, "square size=3 site_dilution=0.7 apex=true subdivide=true", seed)
		if bonds := plain.M() + plain.N(); l.N() != plain.N()+1+bonds || l.M() != 2*bonds {
			t.Errorf("seed %d: %d sites and %d bonds become %d and %d", seed, plain.N(), plain.M(), l.N(), l.M())
		}
	}
}

func TestCompleteGraphJoinsEveryPair(t *testing.T) {
	for _, n := range []int{1, 2, 9} {
		l, err := lattice.Spec{Kind: "complete", Size: []int{n}}.Build(0)
		testkit.Must(t, err)
		if l.N() != n || l.M() != n*(n-1)/2 {
			t.Errorf("size %d gives %d sites and %d bonds", n, l.N(), l.M())
		}
	}
}
