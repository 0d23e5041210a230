package lattice

import "github.com/spinglass/spinglass/internal/rng"

var complete = Kind{
	Name: "complete", Summary: "every pair of sites is joined, as in the Sherrington–Kirkpatrick model",
	sides: 1,
	extent: func(s Spec) (float64, float64, error) {
		n := float64(s.Size[0])
		return n, n * (n - 1) / 2, nil
	},
	build: func(s Spec, _ *rng.Source) layout { return layout{sites: s.Size[0], bonds: clique(s.Size[0])} },
}

func clique(size int) []Edge {
	edges := make([]Edge, 0, size*(size-1)/2)
	for v := range int32(size) {
		for u := range v {
			edges = append(edges, Edge{u, v})
		}
	}
	return edges
}
