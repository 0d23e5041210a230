package lattice_test

import (
	"fmt"
	"log"

	"github.com/spinglass/spinglass/lattice"
)

func ExampleSpec_Build() {
	l, err := lattice.Spec{Kind: "triangular", Size: []int{8}, Boundary: lattice.Periodic}.Build(1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(l.N(), "sites,", l.M(), "bonds; site 0 touches", l.Neighbours(0))
	// Output: 64 sites, 192 bonds; site 0 touches [1 8 9 7 56 63]
}

// A graph of your own. instance.ReadGraph reads one from a file.
func ExampleSpec_WithGraph() {
	ring, err := lattice.NewGraph(4, []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}})
	if err != nil {
		log.Fatal(err)
	}
	spec, err := lattice.Spec{Kind: "file", Apex: true}.WithGraph(ring)
	if err != nil {
		log.Fatal(err)
	}
	wheel, err := spec.Build(1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(wheel.N(), "sites,", wheel.M(), "bonds")
	// Output: 5 sites, 8 bonds
}
