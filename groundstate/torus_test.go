package groundstate_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
)

func TestTorusReachesPublicValues(t *testing.T) {
	proved := map[string]bool{
		"biqmac/t2g10_5555": false, "biqmac/t2g15_5555": false, "biqmac/t2g20_5555": false,
		"gset/G11.txt": true, "gset/G12.txt": true, "gset/G13.txt": true, "gset/G50.txt": true,
	}
	if !testing.Short() {
		proved["gset/G57.txt"], proved["gset/G72.txt"], proved["gset/G81.txt"] = true, true, true
		proved["server/santoro_80x80.txt"] = false
	}
	for name, wantProof := range proved {
		in, listed := testkit.Load(t, name)
		r, err := groundstate.Solve(t.Context(), "torus", testkit.Shuffled(t, in.Model, 1), groundstate.Options{})
		testkit.Must(t, err)
		if got := in.ObjectiveAt(r.Energy); math.Abs(got-listed.Objective) > 1e-3 || wantProof && !r.Optimal {
			t.Errorf("%s: got %v with the bound %v, want %v", name, got, in.ObjectiveAt(r.Bound), listed.Objective)
		}
	}
}

// checkTorus compares the solver torus with treewidth.
func checkTorus(t *testing.T, name string, m *couplings.Model, tolerance float64) groundstate.Result {
	t.Helper()
	want, err := groundstate.Solve(t.Context(), "treewidth", m, groundstate.Options{})
	testkit.Must(t, err)
	r, err := groundstate.Solve(t.Context(), "torus", m, groundstate.Options{})
	if slack := tolerance * math.Abs(want.Energy); err != nil || r.Energy > want.Energy+slack || r.Bound > want.Energy+slack {
		t.Errorf("%s: energy %v and bound %v, want %v (%v)", name, r.Energy, r.Bound, want.Energy, err)
	}
	return r
}

func TestTorusTakesAwkwardWeights(t *testing.T) {
	for _, weights := range testkit.AwkwardWeights {
		for seed, kind := range []string{"square size=4", "square size=5", "square size=3x7", "triangular size=4x5", "honeycomb size=6"} {
			m, random := testkit.Model(t, kind+" boundary=periodic", "pmj", 1), rng.New(uint64(seed), weights.Name)
			for e := range m.J {
				m.J[e] = weights.Draw(random)
			}
			tolerance := 1e-9
			if weights.Exact {
				tolerance = 0
			}
			checkTorus(t, weights.Name+", "+kind, testkit.Shuffled(t, m, 1), tolerance)
		}
	}
}

func TestTorusSeesThroughZeroCouplings(t *testing.T) {
	for seed := range uint64(60) {
		m, random := testkit.Model(t, "square size=16 boundary=periodic", "pmj", seed), rng.New(seed, "zeros")
		for e := range m.J {
			if random.Float64() < 0.42 {
				m.J[e] = 0
			}
		}
		checkTorus(t, "zeros", testkit.Shuffled(t, m, seed), 0)
	}
}

func TestTorusProvesPlanarGraphs(t *testing.T) {
	for _, text := range []string{"square size=2x9 boundary=periodic", "square size=6 boundary=cylinder", "delaunay size=5"} {
		if r := checkTorus(t, text, testkit.Model(t, text, "gaussian", 1), 1e-9); !r.Optimal {
			t.Errorf("%s was not proved", text)
		}
	}
}

func TestTorusReturnsAStateWhenStopped(t *testing.T) {
	m := testkit.Model(t, "square size=24 boundary=periodic", "gaussian", 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first := 0.0
	r, err := groundstate.Solve(ctx, "torus", m, groundstate.Options{Progress: func(p groundstate.Progress) {
		first = min(first, p.Energy)
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || r.Stopped != groundstate.StoppedByInterrupt || first >= 0 || r.Energy > first+1e-9 {
		t.Errorf("interrupted at the energy %v: got %v, %v, %v", first, r.Energy, r.Stopped, err)
	}
}

func TestTorusRefusalsNameARemedy(t *testing.T) {
	for _, c := range []struct {
		lattice, couplings string
		memory             int64
		want               string
	}{
		{"cubic size=6", "pmj", 0, "auto"},
		{"square size=12 boundary=periodic", "pmj field=1", 0, "fields"},
		{"square size=64 boundary=periodic", "pmj", 1 << 20, "more memory"},
	} {
		m := testkit.Model(t, c.lattice, c.couplings, 1)
		_, err := groundstate.Solve(t.Context(), "torus", m, groundstate.Options{Memory: c.memory})
		if !errors.Is(err, groundstate.ErrRefused) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s, %s: got %v", c.lattice, c.couplings, err)
		}
	}
}
