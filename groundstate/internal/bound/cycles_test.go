package bound

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func TestBoundsHoldAgainstEnumeration(t *testing.T) {
	for _, weights := range testkit.AwkwardWeights {
		for seed := range uint64(40) {
			m := testkit.SmallModel(t, weights, seed)
			p := qp.On(m.Graph, m.J)
			opt, thorough := qptest.Optimum(p), Cycles(t.Context(), p, Thorough)
			if quick := Cycles(t.Context(), p, Quick); !(min(quick, thorough) >= opt) {
				t.Fatalf("%s, seed %d: bounds %v and %v, but opt = %v", weights.Name, seed, quick, thorough, opt)
			}
			random, cut := rng.New(seed, "cut"), make([]bool, p.M())
			for e := range cut {
				cut[e] = random.IntN(4) == 0
			}
			rest, paid := Across(t.Context(), p, cut)
			if sum := paid + qptest.Optimum(qp.On(p.Graph, rest)); !(opt <= sum && sum <= thorough+p.Slack()) {
				t.Fatalf("%s, seed %d: %v across a cut is not between %v and %v", weights.Name, seed, sum, opt, thorough)
			}
		}
	}
}

func TestFrustratedRingLosesItsWeakestBond(t *testing.T) {
	for n := int32(3); n <= 8; n++ {
		var edges []lattice.Edge
		for v := range n {
			edges = append(edges, lattice.Edge{U: v, V: (v + 1) % n})
		}
		w := slices.Repeat([]float64{5}, int(n))
		w[n/2] = -2
		if got, want := Cycles(t.Context(), qp.New(int(n), edges, w), Quick), float64(5*(n-1)-2); got != want {
			t.Errorf("ring of %d: got %v, want %v", n, got, want)
		}
	}
}

// The limits on square and cubic lattices are the published −E₀/N and a margin.
// The others lie well below Σ|W|, which a search that found no cycles would give.
func TestBoundPerSite(t *testing.T) {
	for _, c := range []struct {
		lattice, couplings string
		least, most        float64
	}{
		{"square size=64 boundary=periodic", "pmj", 1.39, 1.4015 * 1.07},
		{"square size=64 boundary=periodic", "gaussian", 1.30, 1.3145 * 1.1},
		{"cubic size=14 boundary=periodic", "pmj", 1.78, 1.787 * 1.2},
		{"square size=64 apex=true", "pmj", 1.5, 2},
		{"square size=64 dilution=0.3", "pmj", 1, 1.25},
		{"honeycomb size=64", "pmj", 1.2, 1.32},
		{"triangular size=64", "pmj", 1.6, 1.9},
		{"erdos-renyi size=200 degree=199", "pmj", 99.5 / 3, 45},
	} {
		m := testkit.Model(t, c.lattice, c.couplings, 1)
		shuffled := testkit.Shuffled(t, m, 1)
		for _, p := range []*qp.Problem{qp.On(m.Graph, m.J), qp.On(shuffled.Graph, shuffled.J)} {
			if got := Cycles(t.Context(), p, Quick) / float64(p.N()); got < c.least || got > c.most {
				t.Errorf("%s, %s: %v per site, want %v to %v", c.lattice, c.couplings, got, c.least, c.most)
			}
		}
	}
}

func TestEndedContextGivesAWeakerBound(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	p := qptest.Problem(t, "square size=600", "pmj", 1)
	full, partial := Cycles(t.Context(), p, Quick), Cycles(ended, p, Quick)
	if !(full < partial && partial < p.Total) || partial != math.Trunc(partial) {
		t.Errorf("got %v, want a whole number between %v and %v", partial, full, p.Total)
	}
}
