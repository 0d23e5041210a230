//go:build unix

package bench

import (
	"strings"
	"testing"
)

// BenchmarkApproximators solves open square lattices of 10⁶ and 10⁷ spins. The
// time includes the bound, and the memory includes reading the file.
func BenchmarkApproximators(b *testing.B) {
	for _, couplings := range []string{"pmj", "gaussian"} {
		b.Run(couplings, func(b *testing.B) {
			small := generate(b, "--size", "1000", "--couplings", couplings)
			large := generate(b, "--size", "3163", "--couplings", couplings)
			for _, solver := range []string{"matching", "easypack", "starpack --linear"} {
				b.Run(strings.Fields(solver)[0], func(b *testing.B) {
					solve := func(file string) (seconds, peakMiB float64) {
						var times []float64
						for range 3 {
							m := spinglass(b, append([]string{"solve", file, "--json", "--solver"}, strings.Fields(solver)...)...)
							times, peakMiB = append(times, m.Seconds), max(peakMiB, m.peakMiB)
						}
						return median(times), peakMiB
					}
					tenth, _ := solve(small)
					seconds, peakMiB := solve(large)
					report(b, seconds, "s")
					report(b, seconds/tenth, "x-time-of-a-tenth")
					report(b, peakMiB, "MiB")
				})
			}
		})
	}
}
