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
