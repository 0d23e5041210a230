//go:build unix

package bench

import (
	"context"
	"encoding/json"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spinglass/spinglass/internal/testkit"
)

// class is a kind of periodic instance, and the flags that generate it.
type class struct{ name, flags string }

func (c class) generate(b *testing.B, seed int) string {
	return generate(b, append(strings.Fields(c.flags), "--boundary", "periodic", "--seed", strconv.Itoa(seed))...)
}

// listed returns the public instance of a name.
func listed(b *testing.B, name string) testkit.Listed {
	index := testkit.Index(b)
	at := slices.IndexFunc(index, func(l testkit.Listed) bool { return path.Base(l.Name) == name })
	if at < 0 {
		b.Fatalf("%s is not among the public instances", name)
	}
	return index[at]
}

// solveWithin runs a solver on two threads for at most so many seconds.
func solveWithin(b *testing.B, solver string, seconds int, file string, flags ...string) measurement {
	return spinglass(b, slices.Concat([]string{"solve", file, "--json", "--solver", solver, "--threads", "2", "--time", strconv.Itoa(seconds) + "s"}, flags)...)
}

// gapOf returns how far the bound is from the energy, in percent.
func gapOf(m measurement) float64 { return 100 * math.Abs(m.Bound/m.Energy-1) }

// BenchmarkCutsPublic has exact prove public instances, each within its time.
func BenchmarkCutsPublic(b *testing.B) {
	for _, c := range []struct {
		name  string
		limit float64
	}{
		{"t3g5_5555", 2}, {"t3g6_5555", 2}, {"t3g7_5555", 2},
		{"torusg3-8.mc", 10}, {"G32.txt", 10}, {"bqp100-1.sparse", 10}, {"santoro_80x80.txt", 30},
	} {
		b.Run(c.name, func(b *testing.B) {
			l := listed(b, c.name)
			m := spinglass(b, slices.Concat([]string{"solve", l.Path, "--json", "--solver", "exact", "--threads", "2"}, l.Flags)...)
			if !m.Optimal || math.Abs(m.Objective-l.Objective) > 1e-3 || m.wall > c.limit {
				b.Errorf("%v in %.1f s, proved: %v; want a proof of %v in %v s", m.Objective, m.wall, m.Optimal, l.Objective, c.limit)
			}
			report(b, m.wall, "s")
		})
	}
}

// BenchmarkCutsClasses has exact prove twenty samples of each class: enough of them within 30 s, and half within a median.
func BenchmarkCutsClasses(b *testing.B) {
	const samples, limit = 20, 30
	for _, c := range []struct {
		class
		enough int
		median float64
	}{
		{class{"cubic-6-pmj", "--lattice cubic --size 6 --couplings pmj"}, samples, 1},
		{class{"cubic-8-gaussian", "--lattice cubic --size 8 --couplings gaussian"}, 17, limit},
		{class{"square-64-gaussian", "--lattice square --size 64 --couplings gaussian"}, samples, 4},
		{class{"square-50-field", "--lattice square --size 50 --couplings gaussian --field 0.2"}, samples, 4},
	} {
		b.Run(c.name, func(b *testing.B) {
			var times []float64
			proved := 0
			for seed := 1; seed <= samples; seed++ {
				m := spinglass(b, "solve", c.generate(b, seed), "--json", "--solver", "exact", "--threads", "2")
				times = append(times, m.wall)
				if m.Optimal && m.wall <= limit {
					proved++
				}
			}
			if proved < c.enough || median(times) > c.median {
				b.Errorf("%d proved, in a median of %.2f s; want %d, in %v s", proved, median(times), c.enough, c.median)
			}
			report(b, float64(proved), "proved")
			report(b, median(times), "s-median")
			report(b, slices.Max(times), "s-slowest")
		})
	}
}

// BenchmarkCutsBesideSimplex times cuts on one thread beside the textbook method, which is told the energy.
// The figure is the geometric mean over the samples, and must be 20 over all three classes.
// A baseline that is stopped counts with its time so far, which understates the figure.
func BenchmarkCutsBesideSimplex(b *testing.B) {
	const samples, target = 20, 20
	var logs []float64
	for _, c := range []struct {
		class
		patience time.Duration
	}{
		{class{"cubic-6-gaussian", "--lattice cubic --size 6 --couplings gaussian"}, 10 * time.Minute},
		{class{"square-32-gaussian", "--lattice square --size 32 --couplings gaussian"}, 10 * time.Minute},
		{class{"square-40-pmj", "--lattice square --size 40 --couplings pmj"}, 20 * time.Second}, // it can take many minutes
	} {
		b.Run(c.name, func(b *testing.B) {
			simplex, stopped := buildBaseline(b, "cuts"), 0.0
			for seed := 1; seed <= samples; seed++ {
				file := c.generate(b, seed)
				ours := spinglass(b, "solve", file, "--json", "--solver", "cuts", "--threads", "1")
				if !ours.Optimal {
					b.Fatalf("seed %d: no proof", seed)
				}
				ctx, cancel := context.WithTimeout(b.Context(), c.patience)
				theirs := measure(ctx, b, simplex, file, strconv.FormatFloat(ours.Energy, 'g', -1, 64)) // fails if it finds a lower state
				cancel()
				if theirs.output == nil {
					stopped++
				}
				logs = append(logs, math.Log(theirs.Seconds/ours.Seconds))
			}
			report(b, geometricMean(logs[len(logs)-samples:]), "x-faster")
			report(b, stopped, "baselines-stopped")
		})
	}
	if len(logs) > 0 && geometricMean(logs) < target {
		b.Errorf("%.1f times as fast, want %d", geometricMean(logs), target)
	}
}

// BenchmarkCutsOnCubes times cuts on one thread beside an earlier release, which branched on single bonds.
// The figure is the geometric mean over the samples. A baseline that is stopped counts with its time so far.
func BenchmarkCutsOnCubes(b *testing.B) {
	const samples, patience, target = 20, "60s", 2
	earlier := buildCommit(b, "30362a5")
	for _, c := range []class{
		{"8-pmj", "--lattice cubic --size 8 --couplings pmj"},
		{"10-gaussian", "--lattice cubic --size 10 --couplings gaussian"},
	} {
		b.Run(c.name, func(b *testing.B) {
			var times, logs []float64
			stopped := 0.0
			for seed := 1; seed <= samples; seed++ {
				args := []string{"solve", c.generate(b, seed), "--json", "--solver", "cuts", "--threads", "1"}
				ours, theirs := spinglass(b, args...), measure(b.Context(), b, earlier, append(args, "--time", patience)...)
				if !ours.Optimal || theirs.Energy < ours.Energy || theirs.Optimal && theirs.Energy != ours.Energy {
					b.Fatalf("seed %d: %v, proved: %v; the baseline has %v", seed, ours.Energy, ours.Optimal, theirs.Energy)
				}
				if !theirs.Optimal {
					stopped++
				}
				times, logs = append(times, ours.cpu), append(logs, math.Log(theirs.cpu/ours.cpu))
			}
			report(b, geometricMean(logs), "x-faster")
			report(b, stopped, "baselines-stopped")
			report(b, median(times), "s-median")
			report(b, slices.Max(times), "s-slowest")
			if geometricMean(logs) < target {
				b.Errorf("%.1f times as fast, want %d", geometricMean(logs), target)
			}
		})
	}
}

func geometricMean(logs []float64) float64 {
	sum := 0.0
	for _, x := range logs {
		sum += x
	}
	return math.Exp(sum / float64(len(logs)))
}

// BenchmarkAutoBounds gives auto ten seconds on instances that it cannot prove.
func BenchmarkAutoBounds(b *testing.B) {
	for _, size := range []string{"10", "14"} {
		b.Run("sg3dl"+size, func(b *testing.B) {
			widest := 0.0
			for sample := 1; sample <= 5; sample++ {
				l := listed(b, "sg3dl"+size+strconv.Itoa(sample)+"000.mc")
				widest = max(widest, gapOf(solveWithin(b, "auto", 10, l.Path, l.Flags...)))
			}
			report(b, widest, "%-widest-gap")
			if widest > 4 {
				b.Errorf("a bound is %.2f%% from the energy, want 4%%", widest)
			}
		})
	}
	b.Run("G1", func(b *testing.B) {
		l := listed(b, "G1.txt")
		m := solveWithin(b, "auto", 10, l.Path, l.Flags...)
		var answer struct {
			Bound float64 `json:"objective_bound"`
		}
		testkit.Must(b, json.Unmarshal(m.output, &answer))
		gap := 100 * (answer.Bound/m.Objective - 1)
		report(b, gap, "%-gap")
		if gap > 5 {
			b.Errorf("the bound is %.2f%% above the cut, want 5%%", gap)
		}
	})
}

// BenchmarkCutsHard reports the time of a proof, or the gap after ten minutes.
func BenchmarkCutsHard(b *testing.B) {
	const samples, limit = 5, 600
	for _, name := range []string{"toruspm3-8-50.mc", "torusg3-15.mc", "512-001.txt", "512-002.txt"} {
		b.Run(name, func(b *testing.B) {
			l := listed(b, name)
			m := solveWithin(b, "cuts", limit, l.Path, l.Flags...)
			if m.Optimal && math.Abs(m.Objective-l.Objective) > 1e-3 {
				b.Errorf("proved %v, but %v is listed", m.Objective, l.Objective)
			}
			report(b, m.wall, "s")
			report(b, gapOf(m), "%-gap")
		})
	}
	for _, c := range []class{
		{"cubic-8-pmj", "--lattice cubic --size 8 --couplings pmj"},
		{"cubic-10-gaussian", "--lattice cubic --size 10 --couplings gaussian"},
		{"square-100-field", "--lattice square --size 100 --couplings gaussian --field 0.2"},
	} {
		b.Run(c.name, func(b *testing.B) {
			var times, gaps []float64
			for seed := 1; seed <= samples; seed++ {
				m := solveWithin(b, "cuts", limit, c.generate(b, seed))
				times, gaps = append(times, m.wall), append(gaps, gapOf(m))
			}
			report(b, median(times), "s-median")
			report(b, slices.Max(times), "s-slowest")
			report(b, slices.Max(gaps), "%-widest-gap")
		})
	}
}
