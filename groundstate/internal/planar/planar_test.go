package planar

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/embed"
	"github.com/spinglass/spinglass/internal/testkit"
)

func solve(tb testing.TB, p *qp.Problem) float64 {
	tb.Helper()
	drawing, ok := embed.Planar(p.Graph)
	if !ok {
		tb.Fatal("the graph is not planar")
	}
	spins, err := Solve(tb.Context(), p, drawing)
	testkit.Must(tb, err)
	return p.Value(spins)
}

func TestAgreesWithEnumeration(t *testing.T) {
	for _, graph := range []string{"square size=3x4", "delaunay size=3x4", "triangular size=3x4 dilution=0.2"} {
		for _, weights := range []string{"pmj", "gaussian"} {
			for seed := range uint64(50) {
				p := qptest.Problem(t, graph, weights, seed)
				if got, want := solve(t, p), qptest.Optimum(p); math.Abs(got-want) > 1e-12*want {
					t.Fatalf("%s, %s, seed %d: got %v, want %v", graph, weights, seed, got, want)
				}
			}
		}
	}
}
