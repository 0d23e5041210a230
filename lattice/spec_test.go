package lattice_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func TestBadSpecsNameTheCause(t *testing.T) {
	for want, spec := range map[string]lattice.Spec{
		`did you mean "square"`:   {Kind: "sqare", Size: []int{4}},
		"has no size":             {Kind: "square"},
		"0 is out of range":       {Kind: "square", Size: []int{0}},
		"has 3 sides":             {Kind: "square", Size: []int{2, 3, 4}},
		"stay within":             {Kind: "cubic", Size: []int{1 << 27}},
		`did you mean "periodic"`: {Kind: "square", Size: []int{4}, Boundary: "perodic"},
		"takes no boundary":       {Kind: "delaunay", Size: []int{4}, Boundary: lattice.Periodic},
		"use an even length":      {Kind: "honeycomb", Size: []int{5}, Boundary: lattice.Periodic},
		"make one of the two":     {Kind: "regular", Size: []int{5}},
		"too high for 3 sites":    {Kind: "ktree", Size: []int{3}},
		"not a whole number":      {Kind: "ktree", Size: []int{9}, Degree: 2.5},
		"from 0 to below 1":       {Kind: "square", Size: []int{4}, SiteDilution: 1},
		"has no graph":            {Kind: "file", Path: "chip.txt"},
		"takes no path":           {Kind: "square", Size: []int{4}, Path: "chip.txt"},
		"from 0 to 1":             {Kind: "square", Size: []int{4}, Dilution: 1.5},
	} {
		if _, err := spec.Build(1); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEqualSpecsHaveOneName(t *testing.T) {
	spec := lattice.Spec{Kind: " Square", Size: []int{8, 8}, Boundary: "OPEN", Dilution: 0.10}
	if got, want := spec.String(), "square size=8 dilution=0.1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExtentAndRandomDescribeWhatIsBuilt(t *testing.T) {
	for _, kind := range lattice.Kinds() {
		for _, extra := range []string{"", "apex=true subdivide=true", "dilution=0.5", "site_dilution=0.5"} {
			if kind.Name == "file" { // it needs a graph, and has tests of its own
				continue
			}
			text := fmt.Sprintf("%s size=6 %s", kind.Name, extra)
			l := testkit.Lattice(t, text, 1)
			sites, bonds, err := l.Spec().Extent()
			testkit.Must(t, err)
			if sites < l.N() || bonds < len(l.Bonds()) {
				t.Errorf("%s: the extent %d, %d is below %d, %d", text, sites, bonds, l.N(), len(l.Bonds()))
			}
			if varies := !slices.Equal(l.Edges(), testkit.Lattice(t, text, 2).Edges()); varies != l.Spec().Random() {
				t.Errorf("%s: depends on the seed: %v, but Random says otherwise", text, varies)
			}
		}
	}
}
