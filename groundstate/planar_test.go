package groundstate_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
)

// planarModel draws a shuffled model on a planar lattice. Dilution brings bridges,
// cut vertices and several components. One in five has a field on the ends of
// its first bond, which keeps it planar.
func planarModel(t *testing.T, graph string, weights testkit.Weights, seed uint64) *couplings.Model {
	t.Helper()
	random := rng.New(seed, "planar model "+graph+weights.Name)
	l := testkit.Lattice(t, graph+[]string{"", "", " dilution=0.15", " dilution=0.4"}[random.IntN(4)], seed)
	j, h := make([]float64, l.M()), make([]float64, l.N())
	for e := range j {
		j[e] = weights.Draw(random)
	}
	if l.M() > 0 && random.IntN(5) == 0 {
		h[l.Edges()[0].U], h[l.Edges()[0].V] = weights.Draw(random), weights.Draw(random)
	}
	m, err := couplings.New(l.N(), slices.Clone(l.Edges()), j, h)
	testkit.Must(t, err)
	return testkit.Shuffled(t, m, seed)
}

// comparePlanar checks planar against an oracle, on some seeds of every graph and kind of weight.
func comparePlanar(t *testing.T, graphs []string, seeds uint64, oracle func(*couplings.Model) float64) {
	t.Helper()
	if testing.Short() {
		seeds /= 5
	}
	for _, weights := range testkit.AwkwardWeights {
		for _, graph := range graphs {
			for seed := range seeds {
				m := planarModel(t, graph, weights, seed)
				want, slack := oracle(m), 0.0
				if !weights.Exact {
					slack = 1e-9 * math.Abs(want)
				}
				r, err := groundstate.Solve(t.Context(), "planar", m, groundstate.Options{})
				if err != nil || !r.Optimal || !(math.Abs(r.Energy-want) <= slack) {
					t.Fatalf("%s, %s, seed %d: energy %v, error %v; want %v", graph, weights.Name, seed, r.Energy, err, want)
				}
			}
		}
	}
}

func TestPlanarAgreesWithEnumeration(t *testing.T) {
	comparePlanar(t, []string{
		"square size=3", "square size=5x2 boundary=cylinder", "triangular size=3", "delaunay size=2x5", "ktree size=10 degree=2",
	}, 10, testkit.GroundEnergy)
}

func TestPlanarAgreesWithTreewidth(t *testing.T) {
	comparePlanar(t, []string{
		"square size=8x9", "square size=5x20 boundary=cylinder", "square size=70x3 boundary=cylinder",
		"triangular size=7x8", "honeycomb size=10x12", "delaunay size=8", "ktree size=80 degree=2",
	}, 30, func(m *couplings.Model) float64 {
		r, err := groundstate.Solve(t.Context(), "treewidth", m, groundstate.Options{Threads: 1})
		testkit.Must(t, err)
		return r.Energy
	})
}

func TestPlanarTakesFieldsOnAnOuterplanarGraph(t *testing.T) {
	for seed := range uint64(20) {
		m := testkit.Model(t, "square size=2x6", "gaussian field=0.7", seed)
		r, err := groundstate.Solve(t.Context(), "planar", m, groundstate.Options{})
		if want := testkit.GroundEnergy(m); err != nil || math.Abs(r.Energy-want) > 1e-12 {
			t.Fatalf("seed %d: energy %v, error %v; want %v", seed, r.Energy, err, want)
		}
	}
}

func TestPlanarReachesKnownEnergies(t *testing.T) {
	// Every triangle of an antiferromagnet has a broken side. Breaking the
	// diagonals, one for two triangles, is enough.
	const side = 60
	m := testkit.Model(t, "triangular size=60", "pmj p=1", 1)
	r, err := groundstate.Solve(t.Context(), "planar", m, groundstate.Options{})
	if want := float64(2*(side-1)*(side-1) - m.M()); err != nil || r.Energy != want {
		t.Errorf("energy %v, error %v; want %v", r.Energy, err, want)
	}
}

func TestPlanarRefuses(t *testing.T) {
	for _, c := range []struct {
		graph, weights string
		memory         int64
		want           []string
	}{
		{"square size=5 boundary=periodic", "pmj", 0, []string{"not planar", "torus", "treewidth", "auto"}},
		{"square size=3", "pmj field=1", 0, []string{"not planar", "fields"}},
		{"square size=100", "pmj", 1 << 20, []string{"would need", "memory"}},
	} {
		m := testkit.Model(t, c.graph, c.weights, 1)
		_, err := groundstate.Solve(t.Context(), "planar", m, groundstate.Options{Memory: c.memory})
		missing := func(word string) bool { return !strings.Contains(err.Error(), word) }
		if !errors.Is(err, groundstate.ErrRefused) || slices.ContainsFunc(c.want, missing) {
			t.Errorf("%s, %s: got %v, want a refusal with %q", c.graph, c.weights, err, c.want)
		}
	}
}

func TestPlanarStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := groundstate.Solve(ctx, "planar", testkit.Model(t, "square size=10", "pmj", 1), groundstate.Options{})
	if !errors.Is(err, context.Canceled) || r.Spins != nil {
		t.Errorf("got spins %v and the error %v", r.Spins, err)
	}
}
