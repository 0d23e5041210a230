package cuts

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/bnb"
	"github.com/spinglass/spinglass/groundstate/internal/dp"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

// families are the awkward weights, and whole ones that tie in all but the last of 54 bits.
var families = func() (all []func(*rng.Source, int, []lattice.Edge) *qp.Problem) {
	for _, weights := range testkit.AwkwardWeights {
		all = append(all, func(random *rng.Source, n int, edges []lattice.Edge) *qp.Problem {
			w := make([]float64, len(edges))
			for e := range w {
				w[e] = weights.Draw(random)
			}
			return qp.New(n, edges, w).Rounded()
		})
	}
	return append(all, func(random *rng.Source, n int, edges []lattice.Edge) *qp.Problem {
		w := make([]int64, len(edges))
		for e := range w {
			w[e] = int64(random.Sign()) * ((1<<62-1)/int64(len(w)) - int64(random.IntN(3)))
		}
		return qp.FromWhole(n, edges, w)
	})
}()

// smallProblem draws a random graph or a torus. A third of them have a site for the fields.
func smallProblem(t *testing.T, seed uint64) *qp.Problem {
	random := rng.New(seed, "small problem")
	var edges []lattice.Edge
	n := 5 + random.IntN(12)
	if shape := random.IntN(8); shape < 2 {
		g := testkit.Lattice(t, []string{"cubic size=3", "square size=6"}[shape]+" boundary=periodic", 0).Graph
		n, edges = g.N(), slices.Clone(g.Edges())
	} else {
		for u := range int32(n) {
			for v := range u {
				if random.IntN(7) < shape {
					edges = append(edges, lattice.Edge{U: v, V: u})
				}
			}
		}
	}
	if random.IntN(3) == 0 {
		for v := range int32(n) {
			edges = append(edges, lattice.Edge{U: v, V: int32(n)})
		}
		n++
	}
	return families[seed%uint64(len(families))](random, n, edges)
}

func valueOf(p *qp.Problem, spins []int8) (value int64) {
	for e, w := range p.Whole() {
		value += w * int64(spins[p.Edges()[e].U]*spins[p.Edges()[e].V])
	}
	return value
}

// bestState solves p by the dynamic program.
func bestState(t *testing.T, p *qp.Problem) []int8 {
	plan, err := dp.NewPlan(t.Context(), p.Graph, dp.PlanOptions{Quick: true})
	testkit.Must(t, err)
	spins, err := plan.Solve(t.Context(), p, 1)
	testkit.Must(t, err)
	return spins
}

func worstState(t *testing.T, p *qp.Problem) []int8 {
	w := p.Whole()
	for e := range w {
		w[e] = -w[e]
	}
	return bestState(t, qp.OnWhole(p.Graph, w))
}

// check holds a result against the optimum, wherever it stopped.
func check(t *testing.T, name string, p *qp.Problem, r bnb.Result, optimum int64) {
	t.Helper()
	if value := valueOf(p, r.Spins); value != r.Value || r.Value > optimum || r.Upper < optimum {
		t.Fatalf("%s: a state of %d, said to be %d, and a bound of %d; the optimum is %d", name, value, r.Value, r.Upper, optimum)
	}
	if r.Optimal != (r.Value == r.Upper) || r.Optimal != (r.Stop == bnb.Proved) {
		t.Fatalf("%s: %+v", name, r)
	}
}

func TestAgreesWithDynamicProgram(t *testing.T) {
	count, branched, stopped := 2000, 0, 0
	if testing.Short() {
		count = 200
	}
	for seed := range uint64(count) {
		p, random := smallProblem(t, seed), rng.New(seed, "options")
		optimum := valueOf(p, bestState(t, p))
		// Without its helpers, the search must itself find the optimum among what it has not pruned or fixed.
		o := Options{Seed: seed, without: program | genetics}
		if p.M() < 44 || seed%61 == 0 {
			o.without = []helpers{allHelpers, allHelpers, rounding | genetics, program | genetics, 0}[random.IntN(5)]
		}
		if random.IntN(2) == 0 {
			o.Start = worstState(t, p)
		}
		r := Solve(t.Context(), p, o)
		check(t, fmt.Sprint("seed ", seed), p, r, optimum)
		if !r.Optimal {
			t.Fatalf("seed %d: no proof: %+v", seed, r)
		}
		if r.Nodes > 1 {
			branched++
		}
		o.Work = 1 + int64(random.Float64()*random.Float64()*float64(r.Work))
		r = Solve(t.Context(), p, o)
		check(t, fmt.Sprint("stopped, seed ", seed), p, r, optimum)
		if !r.Optimal {
			stopped++
		}
	}
	t.Logf("%d branched and %d were stopped short", branched, stopped)
	if branched < count/20 || stopped < count/5 {
		t.Errorf("of %d problems, only %d branched and %d were stopped short", count, branched, stopped)
	}
}

// A ±J torus has thousands of ground states, and a faint noise ranks them. No step helps, and no tree could list them.
func TestRanksNearTies(t *testing.T) {
	if testing.Short() {
		t.Skip("slow without the vector kernels")
	}
	for seed := range uint64(10) { // on several, the ascent falls into a swing that its mean must cancel
		rankNearTies(t, seed)
	}
}

func rankNearTies(t *testing.T, seed uint64) {
	plain, random := qptest.Problem(t, "square size=24 boundary=periodic", "pmj", seed), rng.New(1, "noise")
	w := plain.Whole()
	for e := range w {
		w[e] = w[e]<<40 + int64(random.IntN(1<<16))
	}
	noisy, tied := qp.OnWhole(plain.Graph, w), Solve(t.Context(), plain, Options{})
	r := Solve(t.Context(), noisy, Options{Work: 2 * WorkPerSecond})
	if !r.Optimal || valueOf(plain, r.Spins) != tied.Value || r.Value <= valueOf(noisy, tied.Spins) {
		t.Errorf("seed %d: %d to %d after %d nodes, with %d of %d without the noise", seed, r.Value, r.Upper, r.Nodes, valueOf(plain, r.Spins), tied.Value)
	}
}

// impatient is a context that ends when it has been asked so often.
type impatient struct {
	context.Context
	looks int
}

func (c *impatient) Err() error {
	c.looks--
	if c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestBoundHoldsWhereverInterrupted(t *testing.T) {
	for seed := range uint64(20) {
		p := qptest.Problem(t, "complete size=18", []string{"gaussian", "pmj"}[seed%2], seed).Rounded()
		optimum := valueOf(p, bestState(t, p))
		for looks := int(seed); ; looks += 1 + looks/2 {
			o := Options{without: helpers(seed) & allHelpers, Progress: func(value, upper int64, _ float64) {
				if value > optimum || upper < optimum {
					t.Errorf("seed %d: reported %d to %d; the optimum is %d", seed, value, upper, optimum)
				}
			}}
			r := Solve(&impatient{context.Background(), looks}, p, o)
			check(t, fmt.Sprint("seed ", seed, " after ", looks), p, r, optimum)
			if r.Optimal {
				break
			} else if r.Stop != bnb.Interrupted {
				t.Fatalf("seed %d: stopped for reason %d", seed, r.Stop)
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	for _, c := range []struct {
		lattice, couplings string
		seconds            float64
	}{
		{"complete size=28", "gaussian", 0.1},
		{"cubic size=7 boundary=periodic", "pmj", 0.15},
		{"square size=70 boundary=periodic apex=true", "gaussian", 0.05},
	} {
		p := qptest.Problem(t, c.lattice, c.couplings, 1)
		if testing.Short() {
			c.seconds = 0.05
		}
		o := Options{Threads: 1, Work: int64(math.Round(c.seconds * WorkPerSecond))}
		alone := Solve(t.Context(), p, o)
		o.Threads = 5
		if together := Solve(t.Context(), p, o); !reflect.DeepEqual(alone, together) {
			alone.Spins, together.Spins = nil, nil
			t.Errorf("%s: one thread gives %+v, and five %+v", c.lattice, alone, together)
		}
	}
}
