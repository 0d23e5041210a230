package packing

import (
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/lattice"
)

// Stars is the star packing of Theorem 5. The matching must have no augmenting
// path of one or three edges. Two free sites then never hang on different ends
// of a matched edge, so each piece is a star.
func Stars(p *qp.Problem, mate []int32) Packing { return attach(p, mate, false) }

// ShortPathFreeMatching returns, in linear time, a matching with no augmenting
// path of one or three edges. One pass is enough: sites never become free, and
// each new edge has an end with no free neighbour.
func ShortPathFreeMatching(g *lattice.Graph) (mate []int32) {
	mate = maximalMatching(g)
	freeNeighbour := func(x, except int32) int32 {
		for _, u := range g.Neighbours(x) {
			if mate[u] == none && u != except {
				return u
			}
		}
		return none
	}
	for x := range int32(g.N()) {
		y := mate[x]
		if y < x {
			continue
		}
		u := freeNeighbour(x, none)
		if u == none {
			continue
		}
		v := freeNeighbour(y, u)
		if v == none { // y may still touch u, and x another
			v = freeNeighbour(y, none)
			u = freeNeighbour(x, v)
		}
		if u != none && v != none {
			mate[u], mate[x], mate[v], mate[y] = x, u, y, v
		}
	}
	return mate
}
