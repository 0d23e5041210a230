package groundstate

import (
	"context"

	"github.com/spinglass/spinglass/groundstate/internal/bound"
	"github.com/spinglass/spinglass/groundstate/internal/scheme"
)

// generalBound returns an upper bound on val that needs no particular solver.
func generalBound(ctx context.Context, t task) float64 {
	upper := bound.Cycles(ctx, t.problem, bound.Quick)
	if t.Blocks > 0 && ctx.Err() == nil {
		// Blocks fail only for want of time or memory, and then the cycles' bound stands.
		if blocks, err := scheme.Blocks(ctx, t.problem, t.Blocks, t.resources()); err == nil {
			upper = min(upper, blocks)
		}
	}
	return upper
}
