//go:build unix

package bench

import (
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
)

// certified solves on one thread with a certificate, and verifies that. It returns both runs and the certificate's size.
func certified(b *testing.B, solver, file string, flags ...string) (solve, verify measurement, mebibytes float64) {
	proof := filepath.Join(b.TempDir(), "proof.zst")
	solve = spinglass(b, slices.Concat([]string{"solve", file, "--json", "--solver", solver, "--threads", "1", "--proof", proof}, flags)...)
	verify = spinglass(b, slices.Concat([]string{"verify", file, proof, "--json"}, flags)...)
	if !verify.Optimal || verify.Objective != solve.Objective {
		b.Errorf("solve found %v, and verify says %v, optimal: %v", solve.Objective, verify.Objective, verify.Optimal)
	}
	info, err := os.Stat(proof)
	testkit.Must(b, err)
	return solve, verify, float64(info.Size()) / (1 << 20)
}

// BenchmarkCertificates certifies every public instance that exact proves within a minute. It compares the processor times
// of a solve with a compressed certificate, and of its check, with that of the solve without one. The targets are for the geometric means.
func BenchmarkCertificates(b *testing.B) {
	const shortest = 0.1 // seconds, below which a solve is left out of the means
	outOfReach := regexp.MustCompile(`G1\.|G14|G70|-15|sg3dl14|sg3dl105|\.xz$`)
	var writing, checking []float64
	for _, l := range slices.Concat(testkit.Index(b), testkit.IndexOf(b, "dense")) {
		if outOfReach.MatchString(l.Name) {
			continue
		}
		b.Run(path.Base(l.Name), func(b *testing.B) {
			plain := spinglass(b, slices.Concat([]string{"solve", l.Path, "--json", "--solver", "exact", "--threads", "1"}, l.Flags)...)
			solve, verify, size := certified(b, "exact", l.Path, l.Flags...)
			if plain.cpu > shortest {
				writing, checking = append(writing, math.Log(solve.cpu/plain.cpu)), append(checking, math.Log(verify.cpu/plain.cpu))
			}
			report(b, plain.cpu, "s")
			report(b, solve.cpu/plain.cpu, "x-writing")
			report(b, verify.cpu/plain.cpu, "x-checking")
			report(b, size, "MiB")
		})
	}
	fmt.Printf("Over %d instances, writing takes %.2f times the solve, and checking %.2f.\n", len(writing), geometricMean(writing), geometricMean(checking))
	if geometricMean(writing) > 1.3 || geometricMean(checking) > 1 {
		b.Error("want at most 1.3 and 1")
	}
}

// BenchmarkLongProofs certifies the hardest public cubes that are within reach.
func BenchmarkLongProofs(b *testing.B) {
	for _, name := range []string{"sg3dl101000", "sg3dl102000", "sg3dl103000", "sg3dl104000", "sg3dl105000", "torusg3-15"} {
		b.Run(name, func(b *testing.B) {
			l := listed(b, name+".mc")
			solve, verify, size := certified(b, "cuts", l.Path, l.Flags...)
			if solve.Objective != l.Objective {
				b.Errorf("proved %v, but %v is listed", solve.Objective, l.Objective)
			}
			report(b, solve.cpu, "s-solving")
			report(b, solve.Nodes, "nodes")
			report(b, solve.peakMiB, "MiB-memory")
			report(b, verify.cpu, "s-checking")
			report(b, size, "MiB")
		})
	}
}

// BenchmarkCertificatesLarge checks the certificates of the polynomial methods, each within a minute.
func BenchmarkCertificatesLarge(b *testing.B) {
	for solver, flags := range map[string]string{
		"planar": "--lattice square --size 512 --couplings gaussian",
		"mincut": "--lattice cubic --size 32 --boundary periodic --p 0 --field 2.27 --field-kind gaussian",
	} {
		b.Run(solver, func(b *testing.B) {
			solve, verify, size := certified(b, solver, generate(b, strings.Fields(flags)...))
			if verify.cpu > 60 {
				b.Errorf("the check took %.0f s", verify.cpu)
			}
			report(b, solve.cpu, "s-solving")
			report(b, verify.cpu, "s-checking")
			report(b, size, "MiB")
		})
	}
}
