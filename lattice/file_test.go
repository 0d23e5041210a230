package lattice_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func withEdges(t *testing.T, s lattice.Spec, edges ...lattice.Edge) (lattice.Spec, error) {
	t.Helper()
	g, err := lattice.NewGraph(3, edges)
	testkit.Must(t, err)
	return s.WithGraph(g)
}

func TestAGivenGraphIsKnownByItsContent(t *testing.T) {
	const name = "file size=3 digest=d5a84e338beaad09" // seeds are hashes of it
	path := []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}}
	for file, edges := range map[string][]lattice.Edge{"a.txt": path, "b.csv": {{U: 2, V: 1}, {U: 1, V: 0}}} {
		s, err := withEdges(t, lattice.Spec{Kind: "file", Path: file}, edges...)
		testkit.Must(t, err)
		diluted := s
		diluted.Dilution = 0.9
		_, err = diluted.Build(1) // which must leave the shared graph whole
		testkit.Must(t, err)
		l, err := s.Build(1)
		testkit.Must(t, err)
		if s.String() != name || s.Random() || !slices.Equal(l.Edges(), path) {
			t.Errorf("%s is %q, with the edges %v", file, s, l.Edges())
		}
	}
}

func TestAStoredSpecAcceptsOnlyItsOwnGraph(t *testing.T) {
	s, err := withEdges(t, lattice.Spec{Kind: "file"}, lattice.Edge{U: 0, V: 1})
	testkit.Must(t, err)
	stored, err := lattice.Spec{Kind: "file", Size: s.Size, Digest: s.Digest}.Resolve()
	if err != nil || stored.String() != s.String() {
		t.Errorf("without its graph %q is %q, with the error %v", s, stored, err)
	}
	_, unbuilt := stored.Build(1)
	_, changed := withEdges(t, stored, lattice.Edge{U: 0, V: 2})
	_, resized := withEdges(t, lattice.Spec{Kind: "file", Size: []int{8}})
	_, own := withEdges(t, lattice.Spec{Kind: "square"})
	_, empty := stored.WithGraph(nil)
	for want, err := range map[string]error{
		"has no graph": unbuilt, "has changed": changed, "has 3 sites, not 8": resized, "makes its own graph": own, "has no sites": empty,
	} {
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
