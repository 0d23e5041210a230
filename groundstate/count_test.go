package groundstate_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func countByEnumeration(m *couplings.Model) (count int64) {
	ground, spins := testkit.GroundEnergy(m), make([]int8, m.N())
	for state := range 1 << m.N() {
		for v := range spins {
			spins[v] = int8(state>>v&1)*2 - 1
		}
		if m.Energy(spins) == ground {
			count++
		}
	}
	return count
}

func checkCount(t *testing.T, what string, m *couplings.Model, want *big.Int) groundstate.Degeneracy {
	t.Helper()
	d, err := groundstate.Count(t.Context(), m, groundstate.Options{})
	testkit.Must(t, err)
	if d.Count.Cmp(want) != 0 {
		t.Fatalf("%s has %v ground states, want %v", what, d.Count, want)
	}
	return d
}

func TestCountMatchesEnumeration(t *testing.T) {
	for _, weights := range testkit.AwkwardWeights {
		if weights.Exact || weights.Name == "gaussian" {
			for seed := range uint64(40) {
				m := testkit.SmallModel(t, weights, seed)
				checkCount(t, weights.Name, m, big.NewInt(countByEnumeration(m)))
			}
		}
	}
}

func TestCountSeesTiesAmongFractions(t *testing.T) {
	whole := testkit.Weights{Draw: func(r *rng.Source) float64 { return float64(r.IntN(7) - 3) }}
	for seed := range uint64(150) {
		m := testkit.SmallModel(t, whole, seed)
		want, divisor := countByEnumeration(m), []float64{10, 3, 7e9}[seed%3]
		for _, list := range [][]float64{m.J, m.H} {
			for i := range list {
				list[i] /= divisor
			}
		}
		checkCount(t, "a model of fractions", m, big.NewInt(want))
	}
}

func TestFerromagnetHasTwoGroundStates(t *testing.T) {
	checkCount(t, "a ferromagnet", testkit.Model(t, "square size=20", "pmj p=0", 1), big.NewInt(2))
	checkCount(t, "a ferromagnet in a field", testkit.Model(t, "cubic size=4", "pmj p=0 field=0.3", 1), big.NewInt(1))
}

// Each triangle of a chain breaks any one of its three bonds.
func TestCountDoesNotOverflow(t *testing.T) {
	const triangles = 1000
	var edges []lattice.Edge
	for v := int32(0); v < 2*triangles; v += 2 {
		edges = append(edges, lattice.Edge{U: v, V: v + 1}, lattice.Edge{U: v + 1, V: v + 2}, lattice.Edge{U: v, V: v + 2})
	}
	m, err := couplings.New(2*triangles+1, edges, slices.Repeat([]float64{-1}, len(edges)), nil)
	testkit.Must(t, err)
	want := new(big.Int).Exp(big.NewInt(3), big.NewInt(triangles), nil)
	d := checkCount(t, "a chain of triangles", m, want.Lsh(want, 1))
	if entropy := (math.Ln2 + triangles*math.Log(3)) / float64(m.N()); math.Abs(d.EntropyPerSpin-entropy) > 1e-14 {
		t.Errorf("the entropy per spin is %v, want %v", d.EntropyPerSpin, entropy)
	}
}

func TestCountRefuses(t *testing.T) {
	faint := testkit.Model(t, "square size=4", "gaussian", 1)
	faint.J[0] = 1e-17
	varied := testkit.Model(t, "triangular size=6 boundary=periodic", "pmj p=1", 1)
	least, err := groundstate.EstimateCount(t.Context(), varied, groundstate.Options{})
	testkit.Must(t, err)
	for what, c := range map[string]struct {
		model  *couplings.Model
		memory int64
	}{
		"a bond lost in rounding": {faint, 0},
		"a wide graph":            {testkit.Model(t, "cubic size=8", "pmj", 1), 0},
		"too many states":         {varied, int64(least.Memory) + 1},
	} {
		if _, err := groundstate.Count(t.Context(), c.model, groundstate.Options{Memory: c.memory}); !errors.Is(err, groundstate.ErrRefused) {
			t.Errorf("%s: the error is %v, want a refusal", what, err)
		}
	}
}
