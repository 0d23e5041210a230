package dp

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/testkit"
)

func mustPlan(tb testing.TB, p *qp.Problem, o PlanOptions) *Plan {
	tb.Helper()
	plan, err := NewPlan(tb.Context(), p.Graph, o)
	testkit.Must(tb, err)
	return plan
}

func mustSolve(tb testing.TB, plan *Plan, p *qp.Problem, threads int) []int8 {
	tb.Helper()
	spins, err := plan.Solve(tb.Context(), p, threads)
	testkit.Must(tb, err)
	return spins
}

func TestSolveMatchesEnumeration(t *testing.T) {
	for _, weights := range testkit.AwkwardWeights {
		for seed := range uint64(40) {
			m := testkit.SmallModel(t, weights, seed)
			p := qp.On(m.Graph, m.J)
			got, want := p.Value(mustSolve(t, mustPlan(t, p, PlanOptions{Quick: seed%2 == 0}), p, 1)), qptest.Optimum(p)
			if p.Integral && got != want || math.Abs(got-want) > 1e-14*want {
				t.Fatalf("%s, seed %d: value %v, want %v", weights.Name, seed, got, want)
			}
		}
	}
}
