package groundstate

import (
	"context"

	"github.com/spinglass/spinglass/groundstate/internal/bound"
	"github.com/spinglass/spinglass/groundstate/internal/scheme"
)

// generalBound returns an upper bound on val that needs no particular solver.
func generalBound(ctx context.Context, t task) float64 {
	upper, _ := generalBoundWithNote(ctx, t)
	return upper
}

// generalBoundWithNote also says if the bound is not the one that was asked for.
func generalBoundWithNote(ctx context.Context, t task) (upper float64, note string) {
	upper = bound.Cycles(ctx, t.problem, bound.Quick)
	if t.Blocks == 0 {
		return upper, ""
	}
	blocks, err := scheme.Blocks(ctx, t.problem, t.Blocks, t.resources())
	if err != nil {
		return upper, "the bound does not use blocks, for want of time or memory"
	}
	return min(upper, blocks), ""
}
