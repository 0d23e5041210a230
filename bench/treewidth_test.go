//go:build unix

package bench

import (
	"math"
	"path"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
)

// BenchmarkTreewidth solves open 24×24 grids with shuffled labels, beside a transfer
// matrix that knows the lattice and returns no spins. The targets are at most half its
// time and 1024 MiB on one thread, and 1.6 times the speed on two.
func BenchmarkTreewidth(b *testing.B) {
	const seeds, repeats = 3, 5
	for _, couplings := range []string{"pmj", "gaussian"} {
		b.Run(couplings, func(b *testing.B) {
			var seconds, shares, speedups []float64
			var peak float64
			for seed := range uint64(seeds) {
				grid := testkit.Model(b, "square size=24", couplings, seed+1)
				theirs := baseline(b, "transfer", save(b, grid))
				shuffled := save(b, testkit.Shuffled(b, grid, seed+1))
				for range repeats {
					one := spinglass(b, "solve", shuffled, "--solver", "treewidth", "--threads", "1", "--json")
					two := spinglass(b, "solve", shuffled, "--solver", "treewidth", "--threads", "2", "--json")
					if math.Abs(one.Energy-theirs.Energy) > 1e-9*math.Abs(theirs.Energy) || two.Energy != one.Energy {
						b.Fatalf("the energies are %v and %v, and the baseline's is %v", one.Energy, two.Energy, theirs.Energy)
					}
					seconds, shares = append(seconds, one.Seconds), append(shares, one.Seconds/theirs.Seconds)
					speedups, peak = append(speedups, one.Seconds/two.Seconds), max(peak, one.peakMiB)
				}
			}
			report(b, median(seconds), "s")
			report(b, median(shares), "of-transfer")
			report(b, median(speedups), "x-two-threads")
			report(b, peak, "MiB")
		})
	}
}

// BenchmarkTreewidthPublic times the whole process on public instances. The target is 2 s each.
func BenchmarkTreewidthPublic(b *testing.B) {
	for _, name := range []string{
		"biqmac/t2g10_5555", "gset/G11.txt", "chimera/128-001.txt", "chimera/128-002.txt", "chimera/128-003.txt", "signed/out.ucidata-gama",
	} {
		b.Run(path.Base(name), func(b *testing.B) {
			_, listed := testkit.Load(b, name)
			m := spinglass(b, slices.Concat([]string{"solve", listed.Path, "--solver", "treewidth", "--json"}, listed.Flags)...)
			if math.Abs(m.Objective-listed.Objective) > 0.001 {
				b.Fatalf("the objective is %v, want %v", m.Objective, listed.Objective)
			}
			report(b, m.wall, "s")
		})
	}
}
