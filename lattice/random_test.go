package lattice_test

import (
	"fmt"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
)

func TestRandomGraphsHaveTheirSizeAndDegeneracy(t *testing.T) {
	for _, c := range []struct {
		spec              string
		edges, degeneracy int
	}{
		{"degenerate size=50 degree=4", 50*4 - 10, 4},
		{"ktree size=50 degree=5", 50*5 - 15, 5},
		{"ktree size=4 degree=3", 6, 3},
		{"erdos-renyi size=9 degree=8", 36, 8},
		{"clique-matching size=100", 45 + 45, 9},
		{"clique-matching size=99", 36 + 45, 8},
	} {
		for seed := range uint64(10) {
			l := testkit.Lattice(t, c.spec, seed)
			if d, _ := l.Degeneracy(); l.M() != c.edges || len(l.Bonds()) != c.edges || d != c.degeneracy {
				t.Fatalf("%s: %d edges and degeneracy %d, want %d and %d", c.spec, l.M(), d, c.edges, c.degeneracy)
			}
		}
	}
}

func TestRegularGraphsAreRegular(t *testing.T) {
	for degree := 1; degree < 14; degree++ {
		l := testkit.Lattice(t, fmt.Sprintf("regular size=14 degree=%d", degree), 1)
		if l.MaxDegree() != degree || l.M() != 7*degree {
			t.Errorf("degree %d: %d edges, largest degree %d", degree, l.M(), l.MaxDegree())
		}
	}
}

func TestEachSiteOfAKTreeJoinsAClique(t *testing.T) {
	l := testkit.Lattice(t, "ktree size=200 degree=4", 1)
	for v := range int32(l.N()) {
		for _, a := range l.Neighbours(v) {
			for _, b := range l.Neighbours(v) {
				if a < b && b < v && l.EdgeBetween(a, b) < 0 {
					t.Fatalf("site %d joins %d and %d, which are apart", v, a, b)
				}
			}
		}
	}
}
