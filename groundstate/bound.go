package groundstate

import (
	"context"

	"github.com/spinglass/spinglass/groundstate/internal/bound"
)

// generalBound returns an upper bound on val that needs no particular solver.
func generalBound(ctx context.Context, t task) float64 {
	return bound.Cycles(ctx, t.problem, bound.Quick)
}
