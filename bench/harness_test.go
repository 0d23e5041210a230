//go:build unix

package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/testkit"
)

// measurement is what a program printed as JSON, and what the system saw of it.
type measurement struct {
	Energy    float64
	Objective float64
	Bound     float64
	Optimal   bool
	Guarantee float64
	Steps     float64
	Nodes     float64
	Seconds   float64 // as the program reports it: solving, without reading

	output  []byte
	wall    float64 // in seconds
	cpu     float64 // processor time in seconds, user and system
	peakMiB float64
}

// measure runs a program. If it prints a JSON object, that fills the exported fields.
// One that outlasts ctx is ended, and has only the seconds that it ran.
func measure(ctx context.Context, b *testing.B, program string, args ...string) measurement {
	b.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	// The user's own settings must not shape a figure.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SPINGLASS_") })
	cmd.Env = append(cmd.Env, "SPINGLASS_CONFIG="+os.DevNull)
	start := time.Now()
	if err := cmd.Run(); err != nil && ctx.Err() != nil && cmd.ProcessState != nil {
		return measurement{Seconds: cmd.ProcessState.UserTime().Seconds()}
	} else if err != nil {
		b.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	m := measurement{output: stdout.Bytes(), wall: time.Since(start).Seconds(), cpu: (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		m.peakMiB = float64(usage.Maxrss) / 1024
		if runtime.GOOS == "darwin" { // which counts bytes, not KiB
			m.peakMiB /= 1024
		}
	}
	if bytes.HasPrefix(m.output, []byte("{")) {
		testkit.Must(b, json.Unmarshal(m.output, &m))
	}
	return m
}

var buildCommand sync.Once

// spinglass runs the command, built afresh from this tree.
func spinglass(b *testing.B, args ...string) measurement {
	b.Helper()
	program := filepath.Join(testkit.Root(b), "bin", "spinglass")
	buildCommand.Do(func() { measure(b.Context(), b, "go", "build", "-o", program, "../cmd/spinglass") })
	return measure(b.Context(), b, program, args...)
}

// buildCommit builds the command as it was at an earlier commit.
func buildCommit(b *testing.B, commit string) (program string) {
	b.Helper()
	dir := b.TempDir()
	archive, program := filepath.Join(dir, "source.tar"), filepath.Join(dir, "earlier")
	measure(b.Context(), b, "git", "-C", testkit.Root(b), "archive", "-o", archive, commit)
	measure(b.Context(), b, "tar", "-xf", archive, "-C", dir)
	measure(b.Context(), b, "go", "build", "-C", dir, "-o", program, "./cmd/spinglass")
	return program
}

// baseline runs one of the C++ programs.
func baseline(b *testing.B, name string, args ...string) measurement {
	b.Helper()
	return measure(b.Context(), b, buildBaseline(b, name), args...)
}

func buildBaseline(b *testing.B, name string) (program string) {
	b.Helper()
	dir := filepath.Join(testkit.Root(b), "bin", "baselines")
	measure(b.Context(), b, "make", "-s", "-C", "baselines", "OUT="+dir, filepath.Join(dir, name))
	return filepath.Join(dir, name)
}

// generate writes an instance with the given flags of "spinglass generate", and returns its path.
func generate(b *testing.B, flags ...string) string {
	b.Helper()
	file := filepath.Join(b.TempDir(), "instance.txt")
	spinglass(b, slices.Concat([]string{"generate", "-o", file}, flags)...)
	return file
}

// save writes a model as an edge list, and returns its path.
func save(b *testing.B, m *couplings.Model) string {
	b.Helper()
	var text bytes.Buffer
	testkit.Must(b, instance.Write(&text, instance.FromModel(m), instance.Edges))
	file := filepath.Join(b.TempDir(), "instance.txt")
	testkit.Must(b, os.WriteFile(file, text.Bytes(), 0o600))
	return file
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// report replaces the meaningless time per operation by a figure with its unit.
func report(b *testing.B, value float64, unit string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(value, unit)
}
