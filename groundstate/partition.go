package groundstate

import "github.com/spinglass/spinglass/groundstate/internal/scheme"

var partitionSolver = Solver{
	Name:    "partition",
	Summary: "exact on narrow pieces; proves 1 − epsilon, also with apexes and in 3D (Theorem 7)",
	takes:   []string{"epsilon", "k"},
	prepare: prepareScheme(scheme.Partition),
}
