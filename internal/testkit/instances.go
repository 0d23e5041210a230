// Package testkit holds what the tests and benchmarks of several packages share.
package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/lattice"
)

// Root returns the folder that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
	}
	tb.Fatalf("no go.mod above the working directory (%v)", err)
	return ""
}

// Public returns the path of a public instance, which lives beside the project
// and not in it. If the folder is absent the test skips, or fails when CI=true.
func Public(tb testing.TB, name string) string {
	tb.Helper()
	dir := filepath.Join(Root(tb), "..", "shared", "instances")
	if _, err := os.Stat(dir); err != nil {
		if os.Getenv("CI") == "true" {
			tb.Fatalf("the public instances are missing: %v", err)
		}
		tb.Skip("the public instances are not in ../shared/instances")
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// Lattice builds a lattice from a text such as "square size=8 boundary=periodic".
func Lattice(tb testing.TB, text string, seed uint64) *lattice.Lattice {
	tb.Helper()
	spec, err := lattice.NewSpec(strings.Fields(text)[0])
	Must(tb, err)
	Apply(tb, text, spec.Set)
	l, err := spec.Build(seed)
	Must(tb, err)
	return l
}

// Model draws a model from texts such as "square size=8" and "pmj p=0.1 field=1".
func Model(tb testing.TB, latticeText, couplingsText string, seed uint64) *couplings.Model {
	tb.Helper()
	spec, err := couplings.NewSpec(strings.Fields(couplingsText)[0])
	Must(tb, err)
	Apply(tb, couplingsText, spec.Set)
	m, err := spec.Draw(Lattice(tb, latticeText, seed), seed)
	Must(tb, err)
	return m
}

// Apply passes each name=value after the first word of text to set.
func Apply(tb testing.TB, text string, set func(name, value string) error) {
	tb.Helper()
	for _, setting := range strings.Fields(text)[1:] {
		name, value, _ := strings.Cut(setting, "=")
		Must(tb, set(name, value))
	}
}

// Must ends the test on an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
