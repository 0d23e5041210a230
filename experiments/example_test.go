package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/spinglass/spinglass/experiments"
)

func Example() {
	config, err := experiments.Parse(`
samples: 100
lattice: {kind: square, size: [4, 8]}
couplings: gaussian
`)
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "sweep")
	if err != nil {
		log.Fatal(err)
	}
	report, err := experiments.Run(context.Background(), config, experiments.Options{Dir: dir})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range report.Rows {
		e := row.Stat("energy_per_spin")
		fmt.Printf("L = %s: %.3f ± %.3f\n", row.Parameter("size"), e.Mean, e.Err)
	}
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output:
	// L = 4: -1.071 ± 0.016
	// L = 8: -1.188 ± 0.009
}
