package lattice_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func TestNewGraphRefusesWhatIsNotSimple(t *testing.T) {
	for name, edges := range map[string][]lattice.Edge{
		"loop": {{U: 1, V: 1}}, "repeat": {{U: 0, V: 1}, {U: 1, V: 0}}, "high": {{U: 0, V: 3}}, "negative": {{U: -1, V: 2}},
	} {
		if _, err := lattice.NewGraph(3, edges); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestMergeEdgesKeepsFirstAppearances(t *testing.T) {
	g, index, err := lattice.MergeEdges(4, []lattice.Edge{{U: 2, V: 1}, {U: 0, V: 3}, {U: 1, V: 2}, {U: 0, V: 1}, {U: 3, V: 0}})
	testkit.Must(t, err)
	if !slices.Equal(g.Edges(), []lattice.Edge{{U: 1, V: 2}, {U: 0, V: 3}, {U: 0, V: 1}}) || !slices.Equal(index, []int32{0, 1, 0, 2, 1}) {
		t.Errorf("edges %v, index %v", g.Edges(), index)
	}
}

// distances is Floyd and Warshall's method. Sites with no path are N apart.
func distances(g *lattice.Graph) [][]int32 {
	d := make([][]int32, g.N())
	for v := range d {
		d[v] = slices.Repeat([]int32{int32(g.N())}, g.N())
		d[v][v] = 0
	}
	for _, e := range g.Edges() {
		d[e.U][e.V], d[e.V][e.U] = 1, 1
	}
	for via := range d {
		for u := range d {
			for v := range d {
				d[u][v] = min(d[u][v], d[u][via]+d[via][v])
			}
		}
	}
	return d
}

func TestComponentsAndLayersFollowDistances(t *testing.T) {
	for seed := range uint64(50) {
		g := testkit.Lattice(t, "erdos-renyi size=25 degree=1.8", seed).Graph
		d, layer := distances(g), g.Layers()
		component, count := g.Components()
		roots := 0
		for root := range d {
			if layer[root] == 0 {
				roots++
			}
			for v, distance := range d[root] {
				joined := int(distance) < g.N()
				if joined != (component[root] == component[v]) || joined && layer[root] == 0 && layer[v] != distance {
					t.Fatalf("seed %d: sites %d and %d are %d apart; components %v, layers %v", seed, root, v, distance, component, layer)
				}
			}
		}
		if roots != count {
			t.Fatalf("seed %d: %d roots in %d components", seed, roots, count)
		}
	}
}

func TestDegeneracyIsTheLargestMinimumDegree(t *testing.T) {
	for seed := range uint64(60) {
		g := testkit.Lattice(t, "erdos-renyi size=10 degree=6 dilution=0.4", seed).Graph
		want := 0
		for subset := 1; subset < 1<<g.N(); subset++ {
			least := g.N()
			for v := range int32(g.N()) {
				if subset>>v&1 == 1 {
					least = min(least, neighboursIn(g, v, func(w int32) bool { return subset>>w&1 == 1 }))
				}
			}
			want = max(want, least)
		}
		got, order := g.Degeneracy()
		if got != want || len(order) != g.N() {
			t.Fatalf("seed %d: degeneracy %d with order %v, want %d", seed, got, order, want)
		}
		for i, v := range order {
			if later := neighboursIn(g, v, func(w int32) bool { return slices.Contains(order[i:], w) }); later > want {
				t.Fatalf("seed %d: site %d has %d later neighbours", seed, v, later)
			}
		}
	}
}

func neighboursIn(g *lattice.Graph, v int32, contains func(int32) bool) int {
	count := 0
	for _, w := range g.Neighbours(v) {
		if contains(w) {
			count++
		}
	}
	return count
}
