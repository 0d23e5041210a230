package lattice_test

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func countPlaquettes(l *lattice.Lattice) int {
	count := 0
	for range l.Plaquettes() {
		count++
	}
	return count
}

func TestGridCounts(t *testing.T) {
	for _, c := range []struct {
		spec                                    string
		sites, edges, bonds, plaquettes, degree int
	}{
		{"square size=1", 1, 0, 0, 0, 0},
		{"square size=5", 25, 40, 40, 16, 4},
		{"square size=5x3", 15, 22, 22, 8, 4},
		{"square size=5x3 boundary=cylinder", 15, 25, 25, 10, 4},
		{"square size=5x3 boundary=periodic", 15, 30, 30, 15, 4},
		{"square size=1x4 boundary=periodic", 4, 4, 4, 0, 2},
		{"square size=2x4 boundary=periodic", 8, 12, 16, 8, 3},
		{"triangular size=4", 16, 33, 33, 18, 6},
		{"triangular size=4x5 boundary=periodic", 20, 60, 60, 40, 6},
		{"honeycomb size=5x3", 15, 17, 17, 3, 3},
		{"honeycomb size=6x4 boundary=periodic", 24, 36, 36, 12, 3},
		{"cubic size=2x3x4", 24, 46, 46, 29, 5},
		{"cubic size=3 boundary=periodic", 27, 81, 81, 81, 6},
		{"hypercubic size=2 dimension=5", 32, 80, 80, 80, 5},
		{"hypercubic size=3 boundary=periodic", 81, 324, 324, 486, 8},
		{"hypercubic size=7 dimension=1 boundary=periodic", 7, 7, 7, 0, 2},
		{"square size=3 apex=true", 10, 21, 21, 0, 9},
		{"square size=3 subdivide=true", 21, 24, 24, 0, 4},
		{"square size=4 dilution=1", 16, 0, 0, 0, 0},
	} {
		l := testkit.Lattice(t, c.spec, 1)
		got := []int{l.N(), l.M(), len(l.Bonds()), countPlaquettes(l), l.MaxDegree()}
		if want := []int{c.sites, c.edges, c.bonds, c.plaquettes, c.degree}; !slices.Equal(got, want) {
			t.Errorf("%s: sites, edges, bonds, plaquettes and degree are %v, want %v", c.spec, got, want)
		}
	}
}

func TestOpenGridsJoinExactlyTheSitesAtDistanceOne(t *testing.T) {
	for _, spec := range []string{"square size=5x4", "triangular size=5x4", "honeycomb size=7x5", "cubic size=3x4x2"} {
		l := testkit.Lattice(t, spec, 1)
		points := l.Positions()
		for v, p := range points {
			for u, q := range points[:v] {
				distance := math.Hypot(math.Hypot(p.X-q.X, p.Y-q.Y), p.Z-q.Z)
				if joined := l.EdgeBetween(int32(u), int32(v)) >= 0; joined != (distance < 1+1e-9) || distance < 1-1e-9 {
					t.Errorf("%s: sites %d and %d are %v apart, and joined is %v", spec, u, v, distance, joined)
				}
			}
		}
	}
}

func TestCylinderWrapsAlongItsRows(t *testing.T) {
	l := testkit.Lattice(t, "square size=4x3 boundary=cylinder", 1)
	wrapping := func(direction int) []lattice.Edge {
		return slices.DeleteFunc(slices.Clone(l.Edges()), func(e lattice.Edge) bool { return !l.Wraps(e, direction) })
	}
	if got, want := wrapping(0), []lattice.Edge{{U: 0, V: 3}, {U: 4, V: 7}, {U: 8, V: 11}}; !slices.Equal(got, want) {
		t.Errorf("the wrapping edges are %v, want %v", got, want)
	}
	if got := wrapping(1); len(got) != 0 {
		t.Errorf("%v wrap in the open direction", got)
	}
}

func TestDilutionRemovesItsShare(t *testing.T) {
	const bonds = 20000.0
	kept := float64(testkit.Lattice(t, "square size=100 boundary=periodic dilution=0.3", 1).M())
	if deviation := math.Sqrt(bonds * 0.3 * 0.7); math.Abs(kept-0.7*bonds) > 4*deviation {
		t.Errorf("%v of %v bonds are left", kept, bonds)
	}
}
