package couplings_test

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
)

func TestDistributionsHaveTheirMoments(t *testing.T) {
	for _, c := range []struct {
		spec           string
		mean, variance float64
	}{
		{"pmj p=0.2", 0.6, 0.64},
		{"Bimodal", 0, 1},
		{"gaussian mean=1 sigma=2", 1, 4},
		{"uniform mean=-1 half_width=3", -1, 3},
		{"gaussian mean=1 sigma=2 chaos=0.3", 1, 4},
		{"pmj p=0.2 chaos=0.5", 0.6, 0.64},
		{"pmj p=0.2 divide_by=sqrt_n", 0.6 / 200, 0.64 / 40000},
		{"gaussian divide_by=sqrt_degree", 0, 1 / 3.98},
		{"±J field=2 divide_by=sqrt_n", 2, 0},
		{"pmj field=2 field_kind=pmj", 0, 4},
		{"pmj field=2 field_kind=gaussian", 0, 4},
		{"pmj field=3 field_kind=box", 0, 3},
	} {
		m := testkit.Model(t, "square size=200", c.spec, 1)
		values := m.J
		if m.H != nil {
			values = m.H
		}
		mean, variance := stat.MeanVariance(values, nil)
		if slack := 4 / math.Sqrt(float64(len(values))); math.Abs(mean-c.mean) > slack*math.Sqrt(c.variance) ||
			math.Abs(variance-c.variance) > slack*1.5*c.variance {
			t.Errorf("%s: mean %v and variance %v, want %v and %v", c.spec, mean, variance, c.mean, c.variance)
		}
	}
}

func TestPeriodicLengthTwoDoublesItsBonds(t *testing.T) {
	if j := testkit.Model(t, "square size=2 boundary=periodic", "pmj p=0", 1).J; !slices.Equal(j, []float64{2, 2, 2, 2}) {
		t.Errorf("J = %v", j)
	}
}

func TestSubdivisionDoublesTheMaximumCut(t *testing.T) {
	for seed := range uint64(20) {
		const graph = "erdos-renyi size=5 degree=3.2"
		maxCut := 0
		for side := range 1 << 5 {
			cut := 0
			for _, e := range testkit.Lattice(t, graph, seed).Edges() {
				cut += (side>>e.U ^ side>>e.V) & 1
			}
			maxCut = max(maxCut, cut)
		}
		if opt := -testkit.GroundEnergy(testkit.Model(t, graph+" subdivide=true", "pmj", seed)); opt != float64(2*maxCut) {
			t.Errorf("seed %d: opt is %v and the maximum cut %d", seed, opt, maxCut)
		}
	}
}

func TestBadSpecsNameTheCause(t *testing.T) {
	l := testkit.Lattice(t, "triangular size=4", 1)
	for want, spec := range map[string]couplings.Spec{
		`did you mean "gaussian"`: {Kind: "gausian"},
		"from 0 to 1":             {Kind: "pmj", P: 1.5},
		"not a finite number":     {Kind: "gaussian", Mean: math.NaN()},
		"takes no p":              {Kind: "gaussian", P: 0.5},
		"use square or cubic":     {Kind: "planted"},
	} {
		if _, err := spec.Draw(l, 1); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Users store seeds, so none of these fingerprints may ever change.
func TestSeedsGiveTheSameInstancesForEver(t *testing.T) {
	for _, c := range []struct {
		lattice, couplings string
		fingerprint        uint64
	}{
		{"square size=6x5 boundary=cylinder", "pmj p=0.3 field=1 field_kind=pmj", 0x2b197d2038964073},
		{"square size=2x3 boundary=periodic", "gaussian field=0.5 field_kind=gaussian", 0xd8684a57052338e3},
		{"square size=6 boundary=periodic", "planted", 0x2366dc49e42f272b},
		{"triangular size=5 dilution=0.2", "uniform mean=0.1 field=2 field_kind=box", 0x49dc7a88aebeab8c},
		{"honeycomb size=6 boundary=periodic", "gaussian mean=0.3 sigma=1.7", 0xb392f6489e35b026},
		{"cubic size=4 boundary=periodic", "planted p=0.8", 0xa18fcbf937fa0189},
		{"hypercubic size=3", "pmj", 0x32d2124995717fb9},
		{"delaunay size=7", "gaussian", 0x94780fb019c0582d},
		{"regular size=30", "pmj", 0xca370bf37c23f5d4},
		{"regular size=10 degree=7", "pmj", 0xef01d6f9e9e0259b},
		{"degenerate size=30 apex=true", "pmj", 0xca3c06066d05938b},
		{"erdos-renyi size=30 subdivide=true", "gaussian", 0x221215784b4d9edb},
		{"erdos-renyi size=10 degree=7", "pmj", 0x41148f750e643587},
		{"ktree size=30", "pmj", 0xc959a53c01ef3b6e},
		{"clique-matching size=30", "pmj", 0x4cbffc48d38ed9f7},
		{"complete size=9", "gaussian divide_by=sqrt_n chaos=0.3 field=1 field_kind=gaussian", 0x5cc203f333c478b4},
		{"cubic size=3 site_dilution=0.3 dilution=0.1", "pmj divide_by=sqrt_degree chaos=0.3 field=1 field_kind=box", 0x475b6537da2553da},
	} {
		m, hash := testkit.Model(t, c.lattice, c.couplings, 20260101), fnv.New64a()
		fmt.Fprint(hash, m.N(), m.Graph.Edges(), m.J, m.H)
		if hash.Sum64() != c.fingerprint {
			t.Errorf("%s, %s: the fingerprint is %#x", c.lattice, c.couplings, hash.Sum64())
		}
	}
}
