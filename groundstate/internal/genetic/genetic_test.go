package genetic

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/testkit"
)

func defaults() search.Options {
	return search.Options{Threads: 1, Memory: 1 << 30, Goal: math.Inf(1), Report: func(_, _ float64) {}}
}

// The solver hands models this small to the dynamic program, so the conformance suite never searches them.
func TestAwkwardWeightsAgainstEnumeration(t *testing.T) {
	for _, weights := range testkit.AwkwardWeights {
		for seed := range uint64(20) {
			m := testkit.SmallModel(t, weights, seed)
			p := qp.On(m.Graph, m.J)
			if p.Total < 1e-100 || p.Total > 1e100 {
				continue // engines get scaled weights
			}
			r, want := Search(t.Context(), p, defaults()), qptest.Optimum(p)
			if r.Value != p.Value(r.Spins) || !p.Meets(r.Value, want) || r.Hits < 1 {
				t.Fatalf("%s, seed %d: got %+v, want the value %v", weights.Name, seed, r, want)
			}
		}
	}
}

func TestDefaultEffortIsBoundedAtAnySize(t *testing.T) {
	for n := 10; n <= 10_000_000; n *= 10 {
		for _, unit := range []bool{false, true} {
			e := effort{Options: defaults(), n: n, m: 3 * n, unit: unit, threads: 1, childSeconds: childSecondsPerBond * 3 * float64(n)}
			s := e.next(new(search.Record), math.Inf(1))
			if e.annealSeconds(s) > defaultSeconds || s.members < fewestMembers || s.sweeps < fewestSweeps {
				t.Errorf("%d sites start with %+v, which anneals for %.0f s", n, s, e.annealSeconds(s))
			}
		}
	}
}
