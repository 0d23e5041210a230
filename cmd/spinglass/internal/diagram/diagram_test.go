package diagram

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/observables"
	"github.com/spinglass/spinglass/plots"
)

func find(t *testing.T, m *couplings.Model, shape string) *Layout {
	t.Helper()
	l, err := Find(t.Context(), instance.FromModel(m, instance.Note{Key: "lattice", Value: shape}, instance.Note{Key: "seed", Value: "1"}))
	testkit.Must(t, err)
	return l
}

func everything(l *Layout, m *couplings.Model, spins []int8, wall []int) plots.Scene {
	broken, _ := observables.BrokenBonds(m, spins) // the tests check them
	return l.Picture(m, spins, Content{Spins: true, Bonds: true, Broken: broken, Frustrated: true, Wall: wall, Slices: []int{0}}).Scenes[0]
}

// Whatever the state, a plaquette is frustrated exactly if an odd number of the bonds drawn around it are broken.
func TestGridsAreDrawnTrue(t *testing.T) {
	for _, c := range []struct {
		shape          string
		noted, shuffle bool
	}{
		{"square size=5x4 boundary=periodic", true, false}, {"square size=6x5 boundary=periodic", false, true},
		{"square size=6 boundary=cylinder dilution=0.2", true, false}, {"square size=5", false, true},
		{"triangular size=5 boundary=periodic", false, false}, {"honeycomb size=4x6 boundary=periodic", true, false},
		{"cubic size=4 boundary=periodic", false, false}, {"cubic size=4x5x3", true, false},
	} {
		m, note := testkit.Model(t, c.shape, "pmj", 1), ""
		if c.noted {
			note = c.shape
		}
		if c.shuffle {
			m = testkit.Shuffled(t, m, 1)
		}
		scene := everything(find(t, m, note), m, slices.Repeat([]int8{1}, m.N()), nil)
		broken := map[[2]plots.XY]bool{}
		for _, b := range scene.Bonds {
			if length := math.Hypot(b.To.X-b.From.X, b.To.Y-b.From.Y); math.Abs(length-1) > 1e-9 || b.Broken != b.Negative {
				t.Errorf("%s: the bond %+v has the length %v", c.shape, b, length)
			}
			broken[[2]plots.XY{b.From, b.To}], broken[[2]plots.XY{b.To, b.From}] = b.Broken, b.Broken
		}
		for _, corners := range scene.Frustrated {
			odd := false
			for i, a := range corners {
				odd = odd != broken[[2]plots.XY{a, corners[(i+1)%len(corners)]}]
			}
			if !odd {
				t.Errorf("%s: the frustrated plaquette %v has an even number of broken bonds", c.shape, corners)
			}
		}
		if len(scene.Frustrated) == 0 {
			t.Errorf("%s: no plaquette is frustrated", c.shape)
		}
	}
}

func TestPlanarGraphsHaveNoCrossings(t *testing.T) {
	side := func(a, b, c lattice.Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }
	for _, shape := range []string{"delaunay size=9", "delaunay size=9 dilution=0.4", "delaunay size=9 dilution=0.7", "ktree size=30 degree=2", "ktree size=40 degree=1"} {
		m := testkit.Shuffled(t, testkit.Model(t, shape, "pmj", 1), 1)
		p := find(t, m, "").points
		for i, e := range m.Graph.Edges() {
			if a, b := p[e.U], p[e.V]; !(math.Hypot(a.X-b.X, a.Y-b.Y) > 1e-4) {
				t.Fatalf("%s: edge %v has no length", shape, e)
			}
			for _, f := range m.Graph.Edges()[:i] {
				if side(p[e.U], p[e.V], p[f.U])*side(p[e.U], p[e.V], p[f.V]) < -1e-14 && side(p[f.U], p[f.V], p[e.U])*side(p[f.U], p[f.V], p[e.V]) < -1e-14 {
					t.Fatalf("%s: edges %v and %v cross", shape, e, f)
				}
			}
		}
	}
}

// Loose clusters of ±J spins would add closed loops to the wall, or branches.
func TestAWallCrossesACylinderInOnePiece(t *testing.T) {
	const shape = "square size=12 boundary=cylinder"
	for seed := range uint64(10) {
		m := testkit.Model(t, shape, "pmj", seed)
		l := find(t, m, shape)
		solver, err := groundstate.Lookup("exact")
		testkit.Must(t, err)
		own, err := solver.Solve(t.Context(), m, groundstate.Options{})
		testkit.Must(t, err)
		wall, err := (&observables.Ground{Model: m, Solver: solver, Found: own}).Wall(t.Context(), l.Seam())
		testkit.Must(t, err)
		next := map[plots.XY][]plots.XY{}
		for _, piece := range everything(l, m, own.Spins, wall.Bonds).Wall {
			a, b := piece[0], piece[1]
			a.X, b.X = math.Mod(a.X+12, 12), math.Mod(b.X+12, 12)
			next[a], next[b] = append(next[a], b), append(next[b], a)
		}
		var reached []plots.XY
		for xy := range next {
			if xy.Y < 0 {
				reached = append(reached, xy)
			}
		}
		starts := len(reached)
		for i := 0; i < len(reached); i++ {
			for _, xy := range next[reached[i]] {
				if !slices.Contains(reached, xy) {
					reached = append(reached, xy)
				}
			}
		}
		if starts != 1 || len(reached) != len(next) || !slices.ContainsFunc(reached, func(xy plots.XY) bool { return xy.Y > 11 }) {
			t.Errorf("seed %d: the wall leaves the bottom %d times, and reaches %d of its %d corners", seed, starts, len(reached), len(next))
		}
	}
}
