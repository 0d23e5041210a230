package embedding_test

import (
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/pace/pacetest"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/lattice/embedding"
)

func TestBadInputIsRefused(t *testing.T) {
	_, planar := embedding.Plane(t.Context(), nil)
	_, toroidal := embedding.Torus(t.Context(), nil)
	if _, grid := embedding.OnGrid(t.Context(), nil); planar || toroidal || grid {
		t.Error("a nil graph is drawn")
	}
	g := testkit.Lattice(t, "square size=4", 1).Graph
	e, _ := embedding.Plane(t.Context(), g)
	for _, other := range []*lattice.Graph{nil, new(lattice.Graph), shuffled(t, g, 1), testkit.Lattice(t, "triangular size=4", 1).Graph} {
		if e.Genus(other) != -1 || e.Restrict(other, other) != nil || e.Restrict(g, other) != nil {
			t.Errorf("the drawing is taken for one of %v", other)
		}
	}
	for _, empty := range []*embedding.Embedding{nil, {}, {Next: slices.Repeat([]int32{-1}, 2*g.M())}} {
		if empty.Genus(g) != -1 || empty.Restrict(g, g) != nil || slices.Collect(empty.Boundary(0)) != nil {
			t.Errorf("%v is taken for a drawing", empty)
		}
	}
	for _, beyond := range []int32{-1, int32(2 * g.M())} {
		if embedding.Tail(g, beyond) != -1 || slices.Collect(e.Boundary(beyond)) != nil {
			t.Errorf("there is a dart or a face %d", beyond)
		}
	}
}

func TestAnyTinyGraphIsDrawnOrRefused(t *testing.T) {
	random := rng.New(1, "tiny graphs")
	for range 400 {
		n, density := random.IntN(10), random.Float64()
		var edges []lattice.Edge
		for v := range int32(n) {
			for u := range v {
				if random.Float64() < density*density {
					edges = append(edges, lattice.Edge{U: u, V: v})
				}
			}
		}
		g := graph(t, n, edges)
		if g.M() > 2*g.N() {
			continue // a refusal takes long
		}
		if e, ok := embedding.Torus(t.Context(), g); ok && genus(t, g, e) > 1 || !ok && isPlanar(t, g) {
			t.Fatalf("the torus is wrong for %v", edges)
		}
		if grid, ok := embedding.OnGrid(t.Context(), g); ok && len(slices.Compact(slices.Sorted(slices.Values(grid.Place)))) != n {
			t.Fatalf("sites of %v share places: %v", edges, grid)
		}
	}
}

func TestALongDrawingEndsWithItsContext(t *testing.T) {
	g := testkit.Lattice(t, "square size=1x300000", 1).Graph
	for looks := 0; ; looks++ {
		ctx := pacetest.EndAfter(looks)
		if _, ok := embedding.Plane(ctx, g); ok == ctx.Ended() {
			t.Fatalf("after %d looks the context has ended: %v, and there is a drawing: %v", looks, ctx.Ended(), ok)
		} else if ok {
			if looks < 8 {
				t.Errorf("a drawing looks at its context only %d times", looks)
			}
			return
		}
	}
}

func TestADrawingByRowsEndsWithItsContext(t *testing.T) {
	g := testkit.Lattice(t, "square size=520 boundary=periodic", 1).Graph
	for looks := range 8 {
		ctx := pacetest.EndAfter(looks)
		if _, ok := embedding.Torus(ctx, g); ok || ctx.Looks() > looks+4 {
			t.Errorf("ended after %d looks, it looks %d times, and there is a drawing: %v", looks, ctx.Looks(), ok)
		}
	}
}
