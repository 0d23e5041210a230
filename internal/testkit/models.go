package testkit

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Shuffled returns m with its sites relabelled and its bonds reordered at random.
func Shuffled(tb testing.TB, m *couplings.Model, seed uint64) *couplings.Model {
	tb.Helper()
	random := rng.New(seed, "shuffle")
	label := random.Perm(m.N())
	edges, j := make([]lattice.Edge, m.M()), make([]float64, m.M())
	for i, at := range random.Perm(m.M()) {
		e := m.Graph.Edges()[i]
		edges[at], j[at] = lattice.Edge{U: label[e.U], V: label[e.V]}, m.J[i]
	}
	h := slices.Clone(m.H)
	for v, field := range m.H {
		h[label[v]] = field
	}
	shuffled, err := couplings.New(m.N(), edges, j, h)
	Must(tb, err)
	return shuffled
}

// GroundEnergy is the oracle: it evaluates every state from scratch.
func GroundEnergy(m *couplings.Model) float64 {
	lowest, spins := math.Inf(1), make([]int8, m.N())
	for state := range 1 << m.N() {
		for v := range spins {
			spins[v] = int8(state>>v&1)*2 - 1
		}
		lowest = min(lowest, m.Energy(spins))
	}
	return lowest
}

// Weights is a family of couplings that is apt to break solvers.
type Weights struct {
	Name  string
	Exact bool // whole multiples of one number, which must be solved exactly
	Draw  func(random *rng.Source) float64
}

func signed(random *rng.Source, x float64) float64 { return float64(random.Sign()) * x }

// AwkwardWeights lists ties, zeros, extreme scales, and integers near each overflow.
var AwkwardWeights = []Weights{
	{"unit", true, func(r *rng.Source) float64 { return signed(r, 1) }},
	{"antiferromagnet", true, func(*rng.Source) float64 { return -1 }},
	{"unit tenths", true, func(r *rng.Source) float64 { return signed(r, 0.1) }},
	{"small integers and zeros", true, func(r *rng.Source) float64 { return float64(r.IntN(7) - 3) }},
	{"near 8 bits", true, func(r *rng.Source) float64 { return signed(r, float64(1+r.IntN(1<<(3+r.IntN(5))))) }},
	{"near 16 bits", true, func(r *rng.Source) float64 { return signed(r, float64(int(1)<<(9+r.IntN(7))-r.IntN(3))) }},
	{"near 32 bits", true, func(r *rng.Source) float64 {
		return signed(r, math.Ldexp(1, 25+r.IntN(7))-float64(r.IntN(3)))
	}},
	{"near 53 bits", true, func(r *rng.Source) float64 { return signed(r, 1<<46-float64(r.IntN(4))) }},
	{"denormal", true, func(r *rng.Source) float64 { return float64(r.IntN(9)-4) * math.SmallestNonzeroFloat64 }},
	{"near 64 bits", false, func(r *rng.Source) float64 { return signed(r, math.Ldexp(1, 62*r.IntN(2))) }},
	{"gaussian", false, (*rng.Source).Normal},
	{"near ties", false, func(r *rng.Source) float64 { return signed(r, 1+1e-7*r.Normal()) }},
	{"huge", false, func(r *rng.Source) float64 { return 1e300 * r.Normal() }},
	{"tiny", false, func(r *rng.Source) float64 { return 1e-300 * r.Normal() }},
	{"many magnitudes", false, func(r *rng.Source) float64 { return r.Normal() * math.Pow(10, 24*r.Float64()-12) }},
}

var smallLattices = []string{
	"square size=3x4", "square size=3x4 boundary=periodic", "square size=3 boundary=periodic", "square size=2x5 boundary=periodic",
	"square size=4x3 boundary=cylinder", "square size=3x4 dilution=0.4", "square size=1x9", "square size=3 apex=true",
	"triangular size=3x4", "triangular size=3x4 boundary=periodic", "honeycomb size=4x3", "cubic size=2x2x3",
	"delaunay size=3x4", "delaunay size=3 dilution=0.3", "ktree size=10 degree=2", "clique-matching size=12",
}

// SmallModel returns a model of at most 12 sites: a shuffled lattice, or a random
// graph that may be empty, complete or disconnected. A third of them have fields.
func SmallModel(tb testing.TB, weights Weights, seed uint64) *couplings.Model {
	tb.Helper()
	random := rng.New(seed, "small model "+weights.Name)
	n := random.IntN(12)
	var edges []lattice.Edge
	if random.IntN(2) == 0 {
		l := Lattice(tb, smallLattices[random.IntN(len(smallLattices))], seed)
		n, edges = l.N(), slices.Clone(l.Edges())
	} else {
		density := []float64{0, 0.1, 0.2, 0.3, 0.4, 0.6, 1}[random.IntN(7)]
		for v := range int32(n) {
			for u := range v {
				if random.Float64() < density {
					edges = append(edges, lattice.Edge{U: u, V: v})
				}
			}
		}
	}
	j := make([]float64, len(edges))
	for e := range j {
		j[e] = weights.Draw(random)
	}
	var h []float64
	if random.IntN(3) == 0 {
		h = make([]float64, n)
		for v, share := 0, random.Float64(); v < n; v++ {
			if random.Float64() < 1.5*share {
				h[v] = weights.Draw(random)
			}
		}
	}
	m, err := couplings.New(n, edges, j, h)
	Must(tb, err)
	return Shuffled(tb, m, seed)
}
