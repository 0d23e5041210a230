package thermal_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/thermal"
)

// The periodic 8×8 ferromagnet at its critical temperature, exactly and by simulation.
func Example() {
	grid, err := lattice.Spec{Kind: "square", Size: []int{8}, Boundary: lattice.Periodic}.Build(0)
	if err != nil {
		log.Fatal(err)
	}
	model, err := couplings.Spec{Kind: "pmj", P: 0}.Draw(grid, 1)
	if err != nil {
		log.Fatal(err)
	}
	critical := 2 / math.Log(1+math.Sqrt2)
	for _, method := range []thermal.Method{thermal.Exact, thermal.Tempering} {
		result, err := thermal.Run(context.Background(), model, thermal.Options{
			Temperatures: []float64{critical}, Method: method, Sweeps: 20000, Bridge: true, Seed: 1,
		})
		if err != nil {
			log.Fatal(err)
		}
		row := result.Rows[0]
		fmt.Printf("%s: energy %.4f ± %.4f, equilibrated: %v\n", result.Method, row.Energy.Mean, row.Energy.Err, row.Equilibrated())
	}
	// Output:
	// exact: energy -1.4916 ± 0.0000, equilibrated: true
	// tempering: energy -1.4887 ± 0.0057, equilibrated: true
}
