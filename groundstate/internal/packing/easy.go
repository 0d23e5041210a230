package packing

import "github.com/spinglass/spinglass/groundstate/internal/qp"

// Easy is the algorithm EasyPack of Theorem 4, in linear time. It reads only the signs of the weights.
func Easy(p *qp.Problem) Packing {
	mate := maximalMatching(p.Graph)
	// Step 3: a matched edge in triangles with two free sites gives way to two edges.
	// A new edge has an end with no free neighbour, so it is in no such triangle.
	touches := make([]int32, p.N()) // 1 + the last matched site that a free site was seen to touch
	for x := range int32(p.N()) {
		y := mate[x]
		if y < x {
			continue
		}
		for _, u := range p.Neighbours(x) {
			if mate[u] == none {
				touches[u] = x + 1
			}
		}
		u := int32(none)
		for _, v := range p.Neighbours(y) {
			if mate[v] != none || touches[v] != x+1 {
				continue
			}
			if u != none {
				mate[u], mate[x], mate[v], mate[y] = x, u, y, v
				break
			}
			u = v
		}
	}
	return attach(p, mate, true)
}
