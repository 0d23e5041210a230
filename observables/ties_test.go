package observables

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func TestPickKeepsAGroundState(t *testing.T) {
	for _, name := range []string{"exact", "auto", "greedy"} {
		solver, err := groundstate.Lookup(name)
		testkit.Must(t, err)
		// The weak fields are drowned by the first noise that is tried, or by both.
		for _, disorder := range []string{"pmj", "pmj field=1", "pmj field=1e-4", "pmj field=1e-7", "gaussian sigma=1e-30", "pmj p=0"} {
			for seed := range uint64(10) {
				m := testkit.Model(t, "triangular size=4x3 dilution=0.2", disorder, seed)
				own, err := groundstate.Solve(t.Context(), "exact", m, groundstate.Options{})
				testkit.Must(t, err)
				spins, err := Picker{Solver: solver, Options: groundstate.Options{Seed: seed}}.Pick(t.Context(), m, own)
				testkit.Must(t, err)
				if got, want := m.Energy(spins), testkit.GroundEnergy(m); math.Abs(got/want-1) > 1e-9 {
					t.Errorf("%s, %s, seed %d: the energy is %v, want %v", name, disorder, seed, got, want)
				}
			}
		}
	}
}

func TestPickReachesEveryGroundStateOfATriangle(t *testing.T) {
	m := testkit.Model(t, "ktree size=3 degree=2", "pmj p=1", 1)
	solver, err := groundstate.Lookup("exact")
	testkit.Must(t, err)
	own, err := solver.Solve(t.Context(), m, groundstate.Options{})
	testkit.Must(t, err)
	picks := map[[3]int8]int{}
	for seed := range uint64(600) {
		spins, err := Picker{Solver: solver, Options: groundstate.Options{Seed: seed}}.Pick(t.Context(), m, own)
		testkit.Must(t, err)
		picks[[3]int8(spins)]++
	}
	for state, count := range picks {
		if len(picks) != 6 || count < 64 || count > 136 { // four standard deviations
			t.Errorf("%v is picked %d times in 600, among %d states", state, count, len(picks))
		}
	}
}

// Continuous couplings do not settle the direction of a pair in opposite fields.
func TestPickFlipsComponentsWhoseFieldsCancel(t *testing.T) {
	const pairs = 200
	var edges []lattice.Edge
	var j, h []float64
	for i := range int32(pairs) {
		edges, j, h = append(edges, lattice.Edge{U: 2 * i, V: 2*i + 1}), append(j, 1.5+float64(i)), append(h, 0.1, -0.1)
	}
	m, err := couplings.New(2*pairs, edges, j, h)
	testkit.Must(t, err)
	own := groundstate.Result{Spins: slices.Repeat([]int8{1}, m.N()), Optimal: true}
	spins, err := Picker{Unique: true}.Pick(t.Context(), m, own)
	testkit.Must(t, err)
	total := 0.0
	for _, s := range spins {
		total += float64(s) / 2
	}
	if math.Abs(total) > 4*math.Sqrt(pairs) || m.Energy(spins) != m.Energy(own.Spins) {
		t.Errorf("%v more pairs are up than down, at the energy %v", total, m.Energy(spins))
	}
}
