//go:build unix

package bench

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
)

const planarSeeds = 5

func solvePlanar(b *testing.B, flags string, seed int) (file string, result measurement) {
	b.Helper()
	file = generate(b, append(strings.Fields(flags), "--seed", strconv.Itoa(seed))...)
	return file, spinglass(b, "solve", file, "--solver", "planar", "--threads", "1", "--json")
}

func openGrid(size int, couplings string) string {
	return fmt.Sprintf("--lattice square --size %d --couplings %s", size, couplings)
}

// BenchmarkPlanarAgainstLemon gives the median speed-up over LEMON's matching
// on open grids. The targets are 6 for Gaussian couplings and 4 for ±J.
func BenchmarkPlanarAgainstLemon(b *testing.B) {
	for _, couplings := range []string{"gaussian", "pmj"} {
		for _, size := range []int{256, 512} {
			b.Run(fmt.Sprintf("%s/L=%d", couplings, size), func(b *testing.B) {
				var seconds, speedups []float64
				for seed := 1; seed <= planarSeeds; seed++ {
					file, ours := solvePlanar(b, openGrid(size, couplings), seed)
					lemon := baseline(b, "lemon", file)
					if !ours.Optimal || math.Abs(ours.Energy-lemon.Energy) > 1e-9*math.Abs(lemon.Energy) {
						b.Fatalf("seed %d: the energy is %v, and LEMON's is %v", seed, ours.Energy, lemon.Energy)
					}
					seconds, speedups = append(seconds, ours.Seconds), append(speedups, lemon.Seconds/ours.Seconds)
				}
				report(b, median(seconds), "s")
				report(b, median(speedups), "x-lemon")
			})
		}
	}
}

// BenchmarkPlanarMillion compares L = 1024 with L = 256. The targets are at most
// 30 times as long, and under 1024 MiB for the whole process.
func BenchmarkPlanarMillion(b *testing.B) {
	for _, couplings := range []string{"gaussian", "pmj"} {
		b.Run(couplings, func(b *testing.B) {
			var small, large []float64
			var peak float64
			for seed := 1; seed <= planarSeeds; seed++ {
				_, s := solvePlanar(b, openGrid(256, couplings), seed)
				_, l := solvePlanar(b, openGrid(1024, couplings), seed)
				small, large, peak = append(small, s.Seconds), append(large, l.Seconds), max(peak, l.peakMiB)
			}
			report(b, median(large), "s")
			report(b, median(large)/median(small), "x-L=256")
			report(b, peak, "MiB")
		})
	}
}

// BenchmarkPlanarShapes gives the time of other models of 160,000 sites over that of a Gaussian grid.
func BenchmarkPlanarShapes(b *testing.B) {
	_, grid := solvePlanar(b, openGrid(400, "gaussian"), 1)
	for _, shape := range []struct{ name, flags string }{
		{"triangular", "--lattice triangular --size 400 --couplings pmj"},
		{"honeycomb", "--lattice honeycomb --size 400 --couplings pmj"},
		{"delaunay", "--lattice delaunay --size 400 --couplings gaussian"},
		{"diluted", openGrid(400, "gaussian --dilution 0.45")},
		{"nearly-ferromagnetic", openGrid(400, "pmj --p 0.1")},
		{"two-huge-faces", "--lattice square --size 40000x4 --boundary cylinder --couplings gaussian"},
		{"nearly-antiferromagnetic", "--lattice triangular --size 400 --couplings gaussian --mean=-1 --sigma 0.01"},
	} {
		b.Run(shape.name, func(b *testing.B) {
			_, r := solvePlanar(b, shape.flags, 1)
			report(b, r.Seconds, "s")
			report(b, r.Seconds/grid.Seconds, "x-grid")
		})
	}
}
