package elimination

import (
	"errors"

	"github.com/spinglass/spinglass/lattice"
)

// sampleIsTooWide looks at the neighbourhood of the first site, and so refuses a large lattice
// at once. No part is wider than the whole, and a factor 2 allows for a poorer order.
func (s *search) sampleIsTooWide(maxWidth int) bool {
	const leastSaving = 8
	size := 64 * maxWidth * maxWidth // a patch of a square lattice is then over 4·maxWidth across
	if s.g.N() < leastSaving*size {
		return false
	}
	sites, local := []int32{0}, map[int32]int32{0: 0}
	var edges []lattice.Edge
	for v := int32(0); int(v) < len(sites); v++ {
		if sites[v] == s.apex {
			continue
		}
		for _, u := range s.g.Neighbours(sites[v]) {
			if _, seen := local[u]; !seen && len(sites) < size && u != s.apex {
				local[u], sites = int32(len(sites)), append(sites, u)
			}
			if local[u] > v {
				edges = append(edges, lattice.Edge{U: v, V: local[u]})
			}
		}
	}
	sample, err := lattice.NewGraph(len(sites), edges)
	if err == nil {
		_, _, err = Find(s.ctx, sample, 2*maxWidth, true)
	}
	return errors.Is(err, ErrTooWide)
}
