package reduce

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func reduced(t *testing.T, p *qp.Problem) *Reduction {
	r, err := New(t.Context(), p)
	testkit.Must(t, err)
	return r
}

func TestRestrictingAStateLosesNothing(t *testing.T) {
	for seed := range uint64(200) {
		p, random := qptest.Problem(t, "erdos-renyi size=30 degree=4", "pmj", seed), rng.New(seed, "state")
		r, spins := reduced(t, p), make([]int8, p.N())
		for v := range spins {
			spins[v] = random.Sign()
		}
		states := make([][]int8, len(r.Parts))
		for i := range states {
			states[i] = r.Restrict(spins, i)
		}
		if before, after := p.Value(spins), p.Value(r.Expand(states)); after < before {
			t.Fatalf("seed %d: the value fell from %v to %v", seed, before, after)
		}
	}
}

func TestReductionKeepsTheOptimum(t *testing.T) {
	for _, graph := range []string{"erdos-renyi size=11 degree=2", "erdos-renyi size=11 degree=3.5", "ktree size=11 dilution=0.2"} {
		for seed := range uint64(150) {
			p := qptest.Problem(t, graph, []string{"pmj", "gaussian"}[seed%2], seed)
			r := reduced(t, p)
			optimum, value, random := r.Settled, r.Settled, rng.New(seed, "states")
			states := make([][]int8, len(r.Parts))
			for i, part := range r.Parts {
				for range part.N() {
					states[i] = append(states[i], random.Sign())
				}
				optimum += qptest.Optimum(part.Problem)
				value += part.Value(states[i])
			}
			if want := qptest.Optimum(p); math.Abs(optimum-want) > 1e-12 || r.Settled < 0 {
				t.Fatalf("%s, seed %d: the parts give %v with %v settled, want %v", graph, seed, optimum, r.Settled, want)
			}
			if got := p.Value(r.Expand(states)); math.Abs(got-value) > 1e-12 {
				t.Fatalf("%s, seed %d: the expanded state has %v, and its parts %v", graph, seed, got, value)
			}
			if (Unfrustrated(p) != nil) != (optimum > p.Total-1e-12) {
				t.Fatalf("%s, seed %d: opt is %v of %v, which Unfrustrated denies", graph, seed, optimum, p.Total)
			}
		}
	}
}

func TestSeriesParallelGraphsVanish(t *testing.T) {
	for _, graph := range []string{"ktree size=2000 degree=2", "square size=2x200", "square size=1x100000 boundary=periodic"} {
		if r := reduced(t, qptest.Problem(t, graph, "pmj", 1)); len(r.Parts) != 0 {
			t.Errorf("%s: %d parts are left", graph, len(r.Parts))
		}
	}
}

func TestBlocksAreMaximalAndHaveNoCutSite(t *testing.T) {
	for seed := range uint64(200) {
		m := testkit.Shuffled(t, testkit.Model(t, "ktree size=40 degree=2 dilution=0.3", "pmj", seed), seed)
		placed, bonds, rank := make([]bool, m.N()), 0, 0
		for _, part := range blocks(qp.On(m.Graph, m.J)) {
			shared := 0
			for i, v := range part.Sites {
				if placed[v] {
					shared++
				}
				placed[v] = true
				without := part.Filter(func(e int32) bool { return !touches(part.Edges()[e], int32(i)) })
				if _, count := without.Components(); count != 2 {
					t.Fatalf("seed %d: site %d cuts the block %v", seed, v, part.Sites)
				}
			}
			if shared > 1 {
				t.Fatalf("seed %d: the block %v shares %d sites with earlier ones", seed, part.Sites, shared)
			}
			bonds, rank = bonds+part.M(), rank+part.N()-1
		}
		if _, components := m.Graph.Components(); bonds != m.M() || rank != m.N()-components {
			t.Fatalf("seed %d: the blocks have %d bonds and rank %d", seed, bonds, rank)
		}
	}
}

func touches(e lattice.Edge, v int32) bool { return e.U == v || e.V == v }
