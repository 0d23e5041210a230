package groundstate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/lattice"
)

func ExampleSolve() {
	l, err := lattice.Spec{Kind: "square", Size: []int{100}}.Build(1)
	if err != nil {
		log.Fatal(err)
	}
	m, err := couplings.Spec{Kind: "pmj", P: 0.5}.Draw(l, 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, solver := range []string{"exact", "easypack"} {
		r, err := groundstate.Solve(context.Background(), solver, m, groundstate.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: energy %v, optimal %v, guarantee %v\n", solver, r.Energy, r.Optimal, r.Guarantee)
	}
	// Output:
	// exact: energy -14038, optimal true, guarantee 1
	// easypack: energy -12464, optimal false, guarantee 0.25
}
