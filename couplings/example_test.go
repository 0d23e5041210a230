package couplings_test

import (
	"fmt"
	"log"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/lattice"
)

func ExampleSpec_Draw() {
	l, err := lattice.Spec{Kind: "cubic", Size: []int{4}, Boundary: lattice.Periodic}.Build(1)
	if err != nil {
		log.Fatal(err)
	}
	spec, err := couplings.NewSpec("planted")
	if err != nil {
		log.Fatal(err)
	}
	spec.P = 1
	m, err := spec.Draw(l, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.N(), "spins; the hidden ground state has energy", m.Energy(m.Planted))
	// Output: 64 spins; the hidden ground state has energy -96
}

// NewSpec sets the defaults. A literal leaves P at zero, which is a pure ferromagnet.
func ExampleNewSpec() {
	glass, err := couplings.NewSpec("pmj")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(glass.P, couplings.Spec{Kind: "pmj"}.P)
	// Output: 0.5 0
}

func ExampleNew() {
	triangle := []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 0, V: 2}}
	m, err := couplings.New(3, triangle, []float64{1, 1, -1}, []float64{0.5, 0, 0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Energy([]int8{1, 1, 1}))
	// Output: -1.5
}
