package embedding_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/lattice/embedding"
)

// onTorus trusts a yes only with a drawing of genus 0 or 1.
func onTorus(t *testing.T, g *lattice.Graph) bool {
	t.Helper()
	e, ok := embedding.Torus(t.Context(), g)
	if ok && (genus(t, g, e) > 1 || genus(t, g, e) != e.Genus(g)) {
		t.Fatalf("the drawing of %v has genus %d, and claims %d", g.Edges(), genus(t, g, e), e.Genus(g))
	}
	return ok
}

func periodic(t *testing.T, kind string, width, height int, dilution float64, seed uint64) *lattice.Graph {
	t.Helper()
	return testkit.Lattice(t, fmt.Sprintf("%s size=%dx%d boundary=periodic dilution=%v", kind, width, height, dilution), seed).Graph
}

// glued is a square lattice whose last row is joined to the first by the given map of columns.
func glued(t *testing.T, width, height int32, column func(x int32) int32) *lattice.Graph {
	t.Helper()
	var edges []lattice.Edge
	for v := range width * height {
		x, above := v%width, v+width
		if above >= width*height {
			above = column(x) % width
		}
		edges = append(edges, lattice.Edge{U: v, V: v - x + (x+1)%width}, lattice.Edge{U: v, V: above})
	}
	return graph(t, int(width*height), edges)
}

func TestTorusDrawsWholeLatticesOfAnySides(t *testing.T) {
	sides := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 26}
	for _, kind := range []string{"square", "triangular", "honeycomb"} {
		for i := range len(sides) * len(sides) {
			width, height := sides[i%len(sides)], sides[i/len(sides)]
			if kind == "honeycomb" && (width|height)&1 == 1 || kind == "triangular" && width*height == 6 {
				continue // there is no such honeycomb, and the other is K₆
			}
			g := periodic(t, kind, width, height, 0, 1)
			if !onTorus(t, g) || !onTorus(t, shuffled(t, g, uint64(i))) {
				t.Errorf("%s %dx%d was refused", kind, width, height)
			}
		}
	}
}

func TestTorusDrawsTwistedLattices(t *testing.T) {
	for seed := range int32(100) {
		width, height, twist := 3+seed%11, 3+seed%7, seed/7
		if g := glued(t, width, height, func(x int32) int32 { return x + twist }); !onTorus(t, shuffled(t, g, 1)) {
			t.Errorf("%dx%d with a twist of %d was refused", width, height, twist)
		}
	}
}

func TestTorusDrawsDilutedLattices(t *testing.T) {
	// Up to two thirds of the way to the percolation threshold, numbering does not matter.
	for kind, limit := range map[string]float64{"square": 0.33, "triangular": 0.44, "honeycomb": 0.23} {
		for seed := range uint64(60) {
			dilution := float64(seed%20) / 25
			g := periodic(t, kind, 20+2*int(seed%3), 20, dilution, seed)
			if !onTorus(t, g) || dilution <= limit && !onTorus(t, shuffled(t, g, seed)) {
				t.Errorf("%s, dilution %v, seed %d was refused", kind, dilution, seed)
			}
		}
	}
}

// Contracting edges leaves a graph on the torus that is no lattice.
func TestTorusDrawsIrregularGraphs(t *testing.T) {
	for seed := range uint64(30) {
		g, random := periodic(t, "triangular", 20, 24, 0.1, seed), rng.New(seed, "contraction")
		into := make(map[int32]int32)
		for range 100 {
			e := g.Edges()[random.IntN(g.M())]
			if into[e.U] == 0 && into[e.V] == 0 {
				into[e.U], into[e.V] = e.V, e.V
			}
		}
		var edges []lattice.Edge
		for _, e := range g.Edges() {
			if u, v := max(e.U, into[e.U]), max(e.V, into[e.V]); u != v {
				edges = append(edges, lattice.Edge{U: u, V: v})
			}
		}
		if !onTorus(t, graph(t, g.N(), edges)) {
			t.Errorf("seed %d was refused", seed)
		}
	}
}

func TestTorusRefusesOtherGraphs(t *testing.T) {
	others := map[string]*lattice.Graph{
		"K8":           graph(t, 8, complete(8)),
		"Klein bottle": glued(t, 12, 12, func(x int32) int32 { return 12 - x }),
		"one shortcut": graph(t, 400, append(slices.Clone(periodic(t, "square", 20, 20, 0, 1).Edges()), lattice.Edge{U: 0, V: 210})),
	}
	for _, text := range []string{
		"cubic size=3 boundary=periodic", "cubic size=12", "cubic size=20x20x2", "regular size=2000",
		"square size=20 boundary=periodic apex=true", "erdos-renyi size=500 degree=4",
	} {
		others[text] = testkit.Lattice(t, text, 1).Graph
	}
	for name, g := range others {
		if onTorus(t, g) || onTorus(t, shuffled(t, g, 1)) {
			t.Errorf("%s was drawn", name)
		}
	}
}

func TestTorusEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, ok := embedding.Torus(ctx, shuffled(t, periodic(t, "square", 8, 8, 0, 1), 1)); ok {
		t.Error("the search went on")
	}
}

func TestRestrictKeepsTheDrawing(t *testing.T) {
	whole := periodic(t, "triangular", 7, 9, 0, 1)
	e, _ := embedding.Torus(t.Context(), whole)
	for seed := range uint64(50) {
		part := periodic(t, "triangular", 7, 9, float64(seed)/50, seed)
		if got := genus(t, part, e.Restrict(whole, part)); got > 1 {
			t.Errorf("seed %d: genus %d", seed, got)
		}
	}
}

func TestOnGridPlacesSquareLattices(t *testing.T) {
	for _, boundary := range []string{"open", "cylinder", "periodic"} {
		for seed := range uint64(48) {
			width, height := 4+int(seed%8), 3+int(seed/8)
			text := fmt.Sprintf("square size=%dx%d boundary=%s", width, height, boundary)
			g := shuffled(t, testkit.Lattice(t, text, 1).Graph, seed)
			grid, ok := embedding.OnGrid(t.Context(), g)
			if !ok || grid.Width*grid.Height != g.N() || grid.Width != width && grid.Width != height {
				t.Errorf("%s: got %+v", text, grid)
				continue
			}
			sides := fmt.Sprintf("square size=%dx%d boundary=periodic", grid.Width, grid.Height)
			host := testkit.Lattice(t, sides, 1)
			for _, e := range g.Edges() {
				if host.EdgeBetween(grid.Place[e.U], grid.Place[e.V]) < 0 {
					t.Fatalf("%s: edge %v is not on the grid %+v", text, e, grid)
				}
			}
		}
	}
	if grid, ok := embedding.OnGrid(t.Context(), periodic(t, "square", 12, 7, 0.6, 1)); !ok || grid.Width != 12 {
		t.Errorf("a diluted lattice in rows: got %+v", grid)
	}
	for _, g := range []*lattice.Graph{
		testkit.Lattice(t, "delaunay size=6", 1).Graph, testkit.Lattice(t, "cubic size=4", 1).Graph,
		glued(t, 8, 8, func(x int32) int32 { return x + 3 }), graph(t, 4, nil),
	} {
		if grid, ok := embedding.OnGrid(t.Context(), g); ok {
			t.Errorf("%v was placed on %+v", g.Edges(), grid)
		}
	}
}
