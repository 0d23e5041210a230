package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"gonum.org/v1/plot/plotter"

	"github.com/spinglass/spinglass/experiments"
	"github.com/spinglass/spinglass/plots"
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

// A sweep's figures are values, and take any plotter of gonum/plot.
func ExampleReport_figures() {
	config, err := experiments.Parse(`
samples: 20
lattice: {kind: square, size: [4, 6, 8]}
couplings: pmj
figures: [{name: energy, x: size, y: energy_per_spin, formats: [pdf]}]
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
	figure := report.Figures["energy"]
	law := plotter.NewFunction(func(size float64) float64 { return -1.4015 + 0.95/size })
	figure.Panels[0].Overlays = []plots.Overlay{{Name: `$e_\infty + a/L$`, Plotter: law}}
	if err := figure.Save(filepath.Join(dir, "energy-with-law.pdf")); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(figure.Panels[0].Series[0].Points), "sizes under one curve")
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output: 3 sizes under one curve
}
