package groundstate_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/testkit"
)

func TestTreewidthGivesPublishedValues(t *testing.T) {
	for _, name := range []string{
		"biqmac/t2g10_5555", "gset/G11.txt", "chimera/128-001.txt", "chimera/128-002.txt", "chimera/128-003.txt", "signed/out.ucidata-gama",
	} {
		in, listed := testkit.Load(t, name)
		r, err := groundstate.Solve(t.Context(), "treewidth", in.Model, groundstate.Options{})
		testkit.Must(t, err)
		if got := in.Objective(r.Spins); math.Abs(got-listed.Objective) > 0.001 || !r.Optimal {
			t.Errorf("%s: objective %v, want %v", name, got, listed.Objective)
		}
	}
}

// These are large enough for brute to have outer sites, and to share them among threads.
func TestBruteAgreesWithTreewidth(t *testing.T) {
	for _, shape := range []string{"square size=4", "square size=5 boundary=periodic", "erdos-renyi size=19 degree=15", "cubic size=3"} {
		for _, disorder := range []string{"pmj", "gaussian", "pmj field=1"} {
			m := testkit.Shuffled(t, testkit.Model(t, shape, disorder, 1), 1)
			solve := func(solver string, threads int) groundstate.Result {
				r, err := groundstate.Solve(t.Context(), solver, m, groundstate.Options{Threads: threads})
				testkit.Must(t, err)
				return r
			}
			got, want := solve("brute", 2), solve("treewidth", 1)
			if got.Energy != want.Energy || m.N() < 26 && !slices.Equal(got.Spins, solve("brute", 1).Spins) {
				t.Errorf("%s, %s: energy %v, want %v, and the same spins on one thread", shape, disorder, got.Energy, want.Energy)
			}
		}
	}
}

func TestExponentialSolversRefuseWithTheirCost(t *testing.T) {
	m := testkit.Model(t, "square size=60", "gaussian", 1)
	for solver, cost := range map[string]string{"treewidth": "of memory at width 6", "brute": "2^3599 states"} {
		_, err := groundstate.Solve(t.Context(), solver, m, groundstate.Options{})
		if !errors.Is(err, groundstate.ErrRefused) || !strings.Contains(err.Error(), cost) {
			t.Errorf("%s: the error is %v, want a refusal that says %q", solver, err, cost)
		}
	}
}
