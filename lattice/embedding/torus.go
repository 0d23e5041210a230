package embedding

import (
	"context"

	"github.com/spinglass/spinglass/internal/pace"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

const (
	// A search for a drawing starts from at least leastRoots sites. On a small
	// graph, where much is left to chance, it goes on until it has handled smallWork edges.
	leastRoots = 4
	smallWork  = 1 << 16
	// thin is the most sites across for which the short way round may be no longer than a face.
	thin = 8
)

// Torus returns a drawing of g on the plane if there is one, or else on the
// torus. It returns false if it finds none, g is nil or ctx ends. It takes linear time,
// and the drawing depends on g alone.
//
// A drawing is always checked by Euler's formula, but a refusal is no proof. It
// finds every grid that is numbered row by row. Whatever the numbering, it finds
// graphs whose faces are small beside the way round the torus, and whole
// lattices with sides of 3 or more. It looks for a cycle that goes round (see
// loops), cuts the torus open there, and draws the cylinder on the plane (see seam).
func Torus(ctx context.Context, g *lattice.Graph) (*Embedding, bool) {
	if g == nil || g.M() > 3*g.N() || pace.Cut(ctx, g.M()) {
		return nil, false
	}
	random := rng.New(0, "torus drawing")
	randomSite := func() int32 { return g.Edges()[random.IntN(g.M())].U }
	inRows := drawInRows(ctx, g)
	if inRows == nil && g.M() > 0 && !planarNear(ctx, g, randomSite()) {
		return nil, false
	}
	if e, ok := Plane(ctx, g); ok {
		return e, true
	}
	if pace.Cut(ctx, g.M()) {
		return nil, false
	}
	if inRows != nil {
		return inRows, true
	}
	for roots, work := 0, 0; roots < leastRoots || work < smallWork; roots++ {
		cycles, ok := loops(ctx, g, randomSite())
		if !ok {
			return nil, false
		}
		work += g.M()
		for _, cycle := range cycles {
			if ctx.Err() != nil {
				return nil, false
			}
			work += g.M()
			if e, ok := drawAcross(ctx, g, cycle, random); ok && e.Genus(g) == 1 {
				return e, true
			}
		}
	}
	return nil, false
}

// planarNear reports whether the eighth of g nearest to root is planar, as it is
// on a torus. It looks at small balls first, so most graphs fail at once.
func planarNear(ctx context.Context, g *lattice.Graph, root int32) bool {
	place := make([]int32, g.N()) // 1 + the position in ball
	ball := []int32{root}
	place[root] = 1
	var edges []lattice.Edge
	for size, head := 32, 0; size <= g.N()/8; size *= 4 {
		for ; head < min(size, len(ball)); head++ {
			for _, w := range g.Neighbours(ball[head]) {
				if place[w] == 0 {
					ball = append(ball, w)
					place[w] = int32(len(ball))
				} else if int(place[w]) <= head {
					edges = append(edges, lattice.Edge{U: place[w] - 1, V: int32(head)})
				}
			}
		}
		if _, ok := Plane(ctx, graphOf(head, edges)); !ok {
			return false
		}
	}
	return true
}
