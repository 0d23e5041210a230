//go:build unix

package bench

import (
	"math"
	"strconv"
	"testing"
)

// BenchmarkMincut solves a cubic ferromagnet at its critical random field on one
// thread, beside Boykov and Kolmogorov's augmenting paths.
func BenchmarkMincut(b *testing.B) {
	for _, size := range []int{64, 100} {
		b.Run("L="+strconv.Itoa(size), func(b *testing.B) {
			file := generate(b, "--lattice", "cubic", "--size", strconv.Itoa(size), "--boundary", "periodic",
				"--p", "0", "--field", "2.27", "--field-kind", "gaussian")
			our, their := spinglass(b, "solve", file, "--json", "--solver", "exact", "--threads", "1"), baseline(b, "flow", file)
			if !our.Optimal || math.Abs(our.Energy/their.Energy-1) > 1e-10 {
				b.Fatalf("the energy is %v, proved: %v, and the baseline's is %v", our.Energy, our.Optimal, their.Energy)
			}
			report(b, our.Seconds, "s")
			report(b, our.Seconds/their.Seconds, "of-baseline")
			report(b, our.peakMiB, "MiB")
		})
	}
}
