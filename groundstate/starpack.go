package groundstate

import (
	"context"

	"github.com/spinglass/spinglass/groundstate/internal/packing"
)

var starpackSolver = Solver{
	Name:    "starpack",
	Summary: "star packing; ratio 1/(3δ) for equal |J| at δ bonds per site (Theorem 5)",
	takes:   []string{"linear"},
	prepare: linearTime(func(ctx context.Context, t task) outcome {
		p := t.problem
		mate := packing.ShortPathFreeMatching(p.Graph)
		if !t.Linear {
			// A search that is cut short may leave an augmenting path of three
			// edges, which the guarantee rules out.
			packing.Maximise(ctx, p.Graph, mate)
			if ctx.Err() != nil {
				mate = packing.ShortPathFreeMatching(p.Graph)
			}
		}
		stars := packing.Stars(p, mate)
		p.Glue(stars.Piece, stars.Spins)
		out := outcome{spins: stars.Spins}
		if p.Unit {
			bonded := 0
			for v := range int32(p.N()) {
				bonded += min(p.Degree(v), 1)
			}
			out.guarantee = float64(bonded) / (3 * float64(p.M()))
		}
		return out
	}),
}
