package groundstate

import (
	"context"

	"github.com/spinglass/spinglass/groundstate/internal/packing"
)

var matchingSolver = Solver{
	Name:    "matching",
	Summary: "greedy matching; ratio 1/(2Δ) at largest degree Δ (Theorem 3)",
	prepare: linearTime(func(_ context.Context, t task) outcome {
		p := t.problem
		pairs := packing.OfMatching(p, packing.GreedyMatching(p))
		p.Glue(pairs.Piece, pairs.Spins)
		return outcome{spins: pairs.Spins, guarantee: 1 / float64(2*p.MaxDegree())}
	}),
}
