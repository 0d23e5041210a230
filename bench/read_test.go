//go:build unix

package bench

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/testkit"
)

// BenchmarkRead reads edge lists of 10⁷ bonds into a model, beside a loop over the
// standard library that only parses them. The target is 100 MB/s.
func BenchmarkRead(b *testing.B) {
	const side = 2237
	for _, c := range []struct {
		couplings string
		shuffled  bool
	}{{"pmj", false}, {"gaussian", false}, {"pmj", true}} {
		b.Run(fmt.Sprintf("%s/shuffled=%v", c.couplings, c.shuffled), func(b *testing.B) {
			file := generate(b, "--lattice", "square", "--size", strconv.Itoa(side), "--couplings", c.couplings)
			if c.shuffled {
				shuffleLabels(b, file)
			}
			info, err := os.Stat(file)
			testkit.Must(b, err)
			runtime.GC()
			start := time.Now()
			in, err := instance.ReadFile(file, instance.Options{})
			seconds := time.Since(start).Seconds()
			testkit.Must(b, err)
			bonds := in.Model.M()
			if bonds != 2*side*(side-1) {
				b.Fatalf("read %d bonds", bonds)
			}
			report(b, float64(info.Size())/1e6/seconds, "MB/s")
			report(b, seconds/parsePlainly(b, file), "x-stdlib")

			spins := filepath.Join(b.TempDir(), "spins")
			testkit.Must(b, os.WriteFile(spins, bytes.Repeat([]byte("++\n"), side*side/2+1)[1:], 0o600))
			report(b, spinglass(b, "check", file, spins).peakMiB*(1<<20)/float64(bonds), "B/bond")
		})
	}
}

// shuffleLabels renames the sites at random, so that building the graph misses the cache.
func shuffleLabels(b *testing.B, file string) {
	in, err := instance.ReadFile(file, instance.Options{})
	testkit.Must(b, err)
	m := in.Model
	label := rand.New(rand.NewPCG(1, 1)).Perm(m.N())
	text := fmt.Appendln(nil, m.N(), m.M())
	for k, e := range m.Graph.Edges() {
		text = fmt.Appendln(text, label[e.U]+1, label[e.V]+1, m.J[k])
	}
	testkit.Must(b, os.WriteFile(file, text, 0o600))
}

// parsePlainly returns the seconds that bufio, strings and strconv take over the numbers of a file.
func parsePlainly(b *testing.B, path string) float64 {
	start := time.Now()
	file, err := os.Open(path)
	testkit.Must(b, err)
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		if cells := strings.Fields(lines.Text()); len(cells) == 3 && cells[0] != "#" {
			_, errI := strconv.Atoi(cells[0])
			_, errJ := strconv.Atoi(cells[1])
			if _, err := strconv.ParseFloat(cells[2], 64); err != nil || errI != nil || errJ != nil {
				b.Fatalf("cannot parse %q", cells)
			}
		}
	}
	testkit.Must(b, lines.Err())
	testkit.Must(b, file.Close())
	return time.Since(start).Seconds()
}
