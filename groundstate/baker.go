package groundstate

import "github.com/spinglass/spinglass/groundstate/internal/scheme"

var bakerSolver = Solver{
	Name:    "baker",
	Summary: "exact on strips of layers; proves 1 − epsilon on planar graphs and tori (Theorem 6)",
	takes:   []string{"epsilon", "k"},
	prepare: prepareScheme(scheme.Baker),
}
