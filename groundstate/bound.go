package groundstate

import "context"

// generalBound returns an upper bound on val that needs no particular solver.
func generalBound(_ context.Context, t task) float64 { return t.problem.Total }
