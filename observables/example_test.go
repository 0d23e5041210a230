package observables_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/observables"
)

func ExampleGround() {
	ctx := context.Background()
	l, err := lattice.Spec{Kind: "square", Size: []int{16}, Boundary: lattice.Cylinder}.Build(1)
	if err != nil {
		log.Fatal(err)
	}
	spec, err := couplings.NewSpec("pmj")
	if err != nil {
		log.Fatal(err)
	}
	spec.P = 0.1
	m, err := spec.Draw(l, 1)
	if err != nil {
		log.Fatal(err)
	}

	ground := &observables.Ground{Model: m}
	spins, err := ground.State(ctx)
	if err != nil {
		log.Fatal(err)
	}
	magnetisation, err := observables.Magnetisation(spins)
	if err != nil {
		log.Fatal(err)
	}
	wall, err := ground.Wall(ctx, func(e lattice.Edge) bool { return l.Wraps(e, 0) })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("m = %.3f; a wall of %d bonds costs %v\n", magnetisation, len(wall.Bonds), wall.Energy)
	// Output: m = -0.906; a wall of 25 bonds costs 6
}
