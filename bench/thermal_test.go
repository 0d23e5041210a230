//go:build unix

package bench

import (
	"strconv"
	"testing"
)

// The runs of tempering, on periodic 8³.
const thermalSites, thermalRungs, thermalSweeps = 8 * 8 * 8, 11, 16384

// temper times a whole sweep, from the config to the tables.
func temper(b *testing.B, couplings string, samples, workers int) (attemptsPerNs float64) {
	b.Helper()
	m := spinglass(b, "run", "critical-temperature", "--out", b.TempDir(), "--workers", strconv.Itoa(workers),
		"--set", "size=8", "--set", "couplings="+couplings, "--set", "samples="+strconv.Itoa(samples),
		"--set", "thermal.temperature={from: 1, to: 2, step: 0.1}", "--set", "thermal.sweeps="+strconv.Itoa(thermalSweeps),
		"--set", "fits=[]", "--set", "figures=none")
	return 2 * thermalSites * thermalRungs * thermalSweeps * float64(samples) / (1e9 * m.wall)
}

// BenchmarkTempering should show 40 times the baseline's attempts for ±J and 5 times
// for Gaussian couplings, on one thread, and at least 1.8 for two workers against one.
func BenchmarkTempering(b *testing.B) {
	for _, c := range []struct {
		couplings string
		samples   int
	}{{"pmj", 1024}, {"gaussian", 32}} {
		b.Run(c.couplings, func(b *testing.B) {
			const sweeps, runs = 1000, 500
			file := generate(b, "--lattice", "cubic", "--size", "8", "--boundary", "periodic", "--couplings", c.couplings)
			theirs := thermalSites * sweeps * runs * 1e-9 / baseline(b, "anneal", file, strconv.Itoa(sweeps), strconv.Itoa(runs)).Seconds
			one, two := temper(b, c.couplings, c.samples, 1), temper(b, c.couplings, c.samples, 2)
			report(b, one, "attempts/ns")
			report(b, one/theirs, "x-baseline")
			report(b, two/one, "speedup")
		})
	}
}

// BenchmarkThermalExact should show at most 1 s for a temperature on an open 20×20 grid, on one thread.
func BenchmarkThermalExact(b *testing.B) {
	file := generate(b, "--size", "20", "--couplings", "gaussian")
	for _, temperatures := range []struct {
		list  string
		count float64
	}{{"1", 1}, {"0.01,0.3,3,100", 4}} {
		b.Run(temperatures.list, func(b *testing.B) {
			m := spinglass(b, "thermal", file, "--method", "exact", "--temperature", temperatures.list, "--threads", "1")
			report(b, m.wall/temperatures.count, "s-each")
			report(b, m.peakMiB, "MiB")
		})
	}
}
