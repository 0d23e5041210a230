//go:build unix

package bench

import (
	"path/filepath"
	"strconv"
	"testing"
)

// sweep runs an open ±J square lattice, with the exact reference and one approximator, to tables and figures.
func sweep(b *testing.B, dir, size string, samples, workers int) measurement {
	b.Helper()
	return spinglass(b, "run", "quickstart", "--out", dir, "--workers", strconv.Itoa(workers), "--set", "size="+size,
		"--set", "couplings=pmj", "--set", "solvers=matching", "--set", "samples="+strconv.Itoa(samples))
}

// BenchmarkSweepWorkers should show at least 1.8 for two workers against one.
func BenchmarkSweepWorkers(b *testing.B) {
	var ratios []float64
	for range 3 {
		one, two := sweep(b, b.TempDir(), "32", 10_000, 1), sweep(b, b.TempDir(), "32", 10_000, 2)
		ratios = append(ratios, one.wall/two.wall)
	}
	report(b, median(ratios), "speedup")
}

// BenchmarkSweepMillion should show, for 10⁶ small samples, under 300 MiB, a
// resumption in under 10 s, and at most 12 times the time of 10⁵.
func BenchmarkSweepMillion(b *testing.B) {
	dir := b.TempDir()
	tenth := sweep(b, filepath.Join(dir, "tenth"), "4", 100_000, 2)
	whole := sweep(b, filepath.Join(dir, "whole"), "4", 1_000_000, 2)
	again := sweep(b, filepath.Join(dir, "whole"), "4", 1_000_000, 2)
	report(b, whole.wall, "s")
	report(b, whole.wall/tenth.wall, "x-tenth")
	report(b, max(whole.peakMiB, again.peakMiB), "MiB")
	report(b, again.wall, "s-to-resume")
}
