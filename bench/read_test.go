//go:build unix

package bench

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/internal/textio"
)

// BenchmarkRead times "spinglass check" from start to end on edge lists of 10⁷ bonds,
// beside a loop over the standard library that only parses them. The target is 100 MB/s.
func BenchmarkRead(b *testing.B) {
	const (
		side         = 2237
		sites, bonds = side * side, 2 * side * (side - 1)
	)
	for _, name := range []string{"pmj", "gaussian", "pmj-shuffled"} {
		b.Run(name, func(b *testing.B) {
			kind, shuffled := strings.CutSuffix(name, "-shuffled")
			file := generate(b, "--lattice", "square", "--size", strconv.Itoa(side), "--couplings", kind)
			if shuffled { // so that building the graph misses the cache
				label := rand.New(rand.NewPCG(1, 1)).Perm(sites)
				testkit.Must(b, textio.WriteFile(file, func(w io.Writer) error {
					fmt.Fprintln(w, sites, bonds)
					return parsePlainly(file, func(i, j int, value float64) { fmt.Fprintln(w, label[i-1]+1, label[j-1]+1, value) })
				}))
			}
			allUp := filepath.Join(b.TempDir(), "spins")
			testkit.Must(b, os.WriteFile(allUp, bytes.Repeat([]byte("+"), sites), 0o600))
			ours := spinglass(b, "check", file, allUp, "--json")

			start, energy := time.Now(), 0.0
			testkit.Must(b, parsePlainly(file, func(_, _ int, value float64) { energy -= value }))
			plain := time.Since(start).Seconds()
			if off := ours.Energy - energy; off*off > 1e-10 {
				b.Fatalf("the energy is %v, but the couplings give %v", ours.Energy, energy)
			}
			info, err := os.Stat(file)
			testkit.Must(b, err)
			report(b, float64(info.Size())/1e6/ours.wall, "MB/s")
			report(b, ours.wall/plain, "x-stdlib")
			report(b, ours.peakMiB*(1<<20)/bonds, "B/bond")
		})
	}
}

// parsePlainly passes on the bonds of a file, as bufio, strings and strconv read them.
func parsePlainly(path string, bond func(i, j int, value float64)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	lines := bufio.NewScanner(file)
	for err == nil && lines.Scan() {
		if cells := strings.Fields(lines.Text()); len(cells) == 3 && cells[0] != "#" {
			i, errI := strconv.Atoi(cells[0])
			j, errJ := strconv.Atoi(cells[1])
			value, errValue := strconv.ParseFloat(cells[2], 64)
			if err = cmp.Or(errI, errJ, errValue); err == nil {
				bond(i, j, value)
			}
		}
	}
	return cmp.Or(err, lines.Err(), file.Close())
}
