package dp

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
)

func mustPlan(tb testing.TB, p *qp.Problem, o PlanOptions) *Plan {
	tb.Helper()
	plan, err := NewPlan(tb.Context(), p.Graph, o)
	testkit.Must(tb, err)
	return plan
}

func mustSolve(tb testing.TB, plan *Plan, p *qp.Problem, threads int) []int8 {
	tb.Helper()
	spins, err := plan.Solve(tb.Context(), p, threads)
	testkit.Must(tb, err)
	return spins
}

func TestSolveMatchesEnumeration(t *testing.T) {
	for _, weights := range testkit.AwkwardWeights {
		for seed := range uint64(40) {
			m := testkit.SmallModel(t, weights, seed)
			p := qp.On(m.Graph, m.J)
			got, want := p.Value(mustSolve(t, mustPlan(t, p, PlanOptions{Quick: seed%2 == 0}), p, 1)), qptest.Optimum(p)
			if p.Integral && got != want || math.Abs(got-want) > 1e-14*want {
				t.Fatalf("%s, seed %d: value %v, want %v", weights.Name, seed, got, want)
			}
		}
	}
}

// level is a best value, and the number of states that have it.
type level struct{ value, count float64 }

func (a level) or(b level) level {
	if a.value == b.value {
		return level{a.value, a.count + b.count}
	} else if a.value < b.value {
		return b
	}
	return a
}

// transfer is a second method: it solves an open grid row by row, in floats.
func transfer(p *qp.Problem, width int) (top level) {
	// Bit x of an index is the latest spin of column x. Those before the first row are counted out.
	best := slices.Repeat([]level{{0, math.Ldexp(1, -width)}}, 1<<width)
	next := slices.Clone(best)
	for v := range int32(p.N()) {
		var left, up float64
		for k, u := range p.Neighbours(v) {
			if u == v-1 {
				left = p.W[p.Incident(v)[k]]
			} else if u < v {
				up = p.W[p.Incident(v)[k]]
			}
		}
		x := int(v) % width
		for state := range next {
			same, other := best[state], best[state^1<<x]
			next[state] = level{same.value + up, same.count}.or(level{other.value - up, other.count})
			if x > 0 {
				next[state].value += left * float64(1-2*(state>>x&1^state>>(x-1)&1))
			}
		}
		best, next = next, best
	}
	for _, l := range best {
		top = top.or(l)
	}
	return top
}

func TestCountMatchesTransferMatrix(t *testing.T) {
	for seed := range uint64(10) {
		p := qptest.Problem(t, "square size=12x14", "pmj", seed)
		got, _ := mustCount(t, mustPlan(t, p, PlanOptions{}), p, 2).Float64()
		if want := transfer(p, 12).count; got != want {
			t.Errorf("seed %d: %v optimal states, want %v", seed, got, want)
		}
	}
}

// reweighted draws new weights that are never zero.
func reweighted(p *qp.Problem, weights testkit.Weights, seed uint64) *qp.Problem {
	random, w := rng.New(seed, weights.Name), make([]float64, p.M())
	for e := range w {
		for w[e] == 0 {
			w[e] = weights.Draw(random)
		}
	}
	return qp.On(p.Graph, w)
}

// The totals here are far beyond what an entry holds, so entries wrap many times.
func TestSolveMatchesTransferMatrix(t *testing.T) {
	grid := qptest.Problem(t, "square size=11x40", "pmj", 1)
	plan := mustPlan(t, grid, PlanOptions{})
	sizes := map[entrySize]bool{}
	for _, weights := range testkit.AwkwardWeights {
		p := reweighted(grid, weights, 1)
		size := plan.precision(p)
		sizes[size] = true
		got, want := p.Value(mustSolve(t, plan, p, 2)), transfer(p, 11).value
		if p.Integral && got != want || math.Abs(got-want) > 1e-12*want {
			t.Errorf("%s: value %v, want %v", weights.Name, got, want)
		}
	}
	if len(sizes) < 3 {
		t.Errorf("only the entry sizes %v were tried", sizes)
	}
}

// A site's Σ|W| is the largest lead that an entry must hold.
func TestStrengthAtTheEdgeOfEachEntrySize(t *testing.T) {
	complete := qptest.Problem(t, "erdos-renyi size=7 degree=6", "pmj", 1)
	plan := mustPlan(t, complete, PlanOptions{})
	for size, most := range []int{math.MaxInt8, math.MaxInt16, math.MaxInt32} {
		for seed := range uint64(60) {
			random, w := rng.New(seed, "edge"), make([]float64, complete.M())
			for e := range w {
				w[e] = float64(random.Sign()) * float64(most/6+random.IntN(3)-1)
			}
			p := qp.On(complete.Graph, w)
			if got := plan.precision(p); int(got) != size && int(got) != size+1 {
				t.Fatalf("entry size %d for strengths near %d", got, most)
			}
			if got, want := p.Value(mustSolve(t, plan, p, 1)), qptest.Optimum(p); got != want {
				t.Fatalf("strengths near %d, seed %d: value %v, want %v", most, seed, got, want)
			}
		}
	}
}

// Small slices make small graphs take the paths of huge ones.
func TestSlicesAndThreadsChangeNothing(t *testing.T) {
	for _, shape := range []string{
		"square size=15", "square size=7 boundary=periodic", "square size=13 apex=true", "cubic size=4",
		"delaunay size=12", "regular size=80", "ktree size=60 degree=14",
	} {
		graph := qptest.Problem(t, shape, "pmj", 1)
		for _, scale := range []float64{1, 1e3, 1e7, 1e12} {
			p := reweighted(graph, testkit.Weights{Draw: func(r *rng.Source) float64 { return math.Round(scale * r.Normal()) }}, 1)
			whole := mustPlan(t, p, PlanOptions{})
			want, wantCount := mustSolve(t, whole, p, 1), mustCount(t, whole, p, 1)
			size := whole.precision(p)
			for _, most := range []uint8{7, 10} {
				sliced := mustPlan(t, p, PlanOptions{})
				s := &sliced.schedules[size]
				s.Do(func() {
					s.schedule = newSchedule(sliced, size, slicing{most: most - uint8(size), run: 6 - uint8(size)})
				})
				if !slices.Equal(mustSolve(t, sliced, p, 3), want) || mustCount(t, sliced, p, 3).Cmp(wantCount) != 0 {
					t.Errorf("%s, weights near %g: slices of 2^%d bytes change the answer", shape, scale, most)
				}
			}
		}
	}
}

func mustCount(tb testing.TB, plan *Plan, p *qp.Problem, threads int) *big.Int {
	tb.Helper()
	count, err := plan.Count(tb.Context(), p, threads, math.Inf(1), nil)
	testkit.Must(tb, err)
	return count
}

func TestCacheReturnsThePlanOfTheSameGraphOnly(t *testing.T) {
	options := PlanOptions{Cache: new(Cache)}
	first := mustPlan(t, qptest.Problem(t, "square size=6", "pmj", 1), options)
	if mustPlan(t, qptest.Problem(t, "square size=6", "gaussian", 2), options) != first {
		t.Error("an equal graph was planned again")
	}
	if mustPlan(t, qptest.Problem(t, "square size=4x9", "pmj", 1), options) == first {
		t.Error("another graph got the same plan")
	}
	options.MaxWidth = 3
	for range 2 {
		if _, err := NewPlan(t.Context(), qptest.Problem(t, "square size=6", "pmj", 1).Graph, options); !errors.Is(err, ErrTooWide) {
			t.Errorf("a 6×6 grid within width 3: %v", err)
		}
	}
}
