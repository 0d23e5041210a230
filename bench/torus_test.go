//go:build unix

package bench

import (
	"math"
	"path"
	"slices"
	"strconv"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
)

// BenchmarkPublicTori gives the default solver each public 2D torus, with three
// seeds. Every run must reach the listed value within 20 s, and prove those that a bound can.
func BenchmarkPublicTori(b *testing.B) {
	const limit = 20
	proved := []string{"G11.txt", "G12.txt", "G13.txt", "G50.txt", "G57.txt", "G67.txt", "G72.txt", "G81.txt"}
	others := []string{"t2g10_5555", "t2g15_5555", "t2g20_5555", "G32.txt", "santoro_80x80.txt"}
	for _, listed := range testkit.Index(b) {
		name := path.Base(listed.Name)
		if !slices.Contains(proved, name) && !slices.Contains(others, name) {
			continue
		}
		b.Run(name, func(b *testing.B) {
			slowest := 0.0
			for seed := range 3 {
				m := spinglass(b, slices.Concat([]string{"solve", listed.Path, "--json", "--seed", strconv.Itoa(seed)}, listed.Flags)...)
				if math.Abs(m.Objective-listed.Objective) > 1e-3 || m.wall > limit {
					b.Errorf("seed %d: %v in %.1f s, want %v in %d s", seed, m.Objective, m.wall, listed.Objective, limit)
				}
				if slices.Contains(proved, name) && !m.Optimal {
					b.Errorf("seed %d: no proof", seed)
				}
				slowest = max(slowest, m.wall)
			}
			report(b, slowest, "s-slowest")
		})
	}
}

// BenchmarkTorusBesidePlanar measures what periodic boundaries cost, on one thread.
func BenchmarkTorusBesidePlanar(b *testing.B) {
	for _, couplings := range []string{"gaussian", "pmj"} {
		b.Run(couplings, func(b *testing.B) {
			total := map[string]float64{}
			for seed := range 4 {
				for solver, boundary := range map[string]string{"torus": "periodic", "planar": "open"} {
					file := generate(b, "--lattice", "square", "--size", "128", "--boundary", boundary,
						"--couplings", couplings, "--seed", strconv.Itoa(seed))
					total[solver] += spinglass(b, "solve", file, "--json", "--solver", solver, "--threads", "1").Seconds
				}
			}
			report(b, total["torus"]/total["planar"], "x-planar")
		})
	}
}
