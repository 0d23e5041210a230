package cuts

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// rootOf returns a worker after some rounds on p. It knows no good state, so it fixes nothing.
func rootOf(t *testing.T, p *qp.Problem, rounds int) *worker {
	memory := memoryFor(p.N(), p.M(), Options{Threads: 1})
	w := &worker{ctx: t.Context(), memory: &memory, without: allHelpers, threads: 1, limit: math.MaxInt64, effort: 1}
	w.begin(&graph{n: p.N(), edges: p.Edges(), w: p.Whole()}, qp.AllUp(p.N()), sweepOf(p).order)
	for range rounds {
		w.incumbent = -w.total()
		if w.total() > 0 {
			w.round()
		}
	}
	return w
}

// searchAgain adds the cuts that a round would find, and does nothing else.
func (w *worker) searchAgain() {
	w.forest.grow(w.graph, &w.ascent)
	w.searchWindows()
}

// eachState yields every state up to its opposite.
func eachState(n int, do func(spins []int8)) {
	spins := make([]int8, n)
	for state := range 1 << max(n-1, 0) {
		for v := range spins {
			spins[v] = sign(int32(state >> v))
		}
		do(spins)
	}
}

func (g *graph) obeys(spins []int8, literal int32) bool {
	ends := g.edges[literal>>1]
	return spins[ends.U]*spins[ends.V] == sign(literal)
}

func TestEveryStateKeepsEveryCut(t *testing.T) {
	cliques := 0
	for seed := range uint64(24) {
		random := rng.New(seed, "literals")
		w := rootOf(t, qptest.Problem(t, []string{"complete size=11", "erdos-renyi size=13 degree=7"}[seed%2], "pmj", seed), 3)
		for ; w.total() > 0; w.impose([]int32{int32(random.IntN(2 * len(w.edges)))}) {
			if seed%4 < 2 { // which revisits cliques whose corners have merged
				w.searchAgain()
			}
			for i, h := range w.pool.heads {
				if h.isClique() {
					cliques++
				}
				eachState(w.n, func(spins []int8) {
					broken := 0
					for _, literal := range w.pool.cut(i) {
						if !w.obeys(spins, literal) {
							broken++
						}
					}
					if broken < int(h.need) {
						t.Fatalf("seed %d: %v breaks %d of %v, which needs %d", seed, spins, broken, w.pool.cut(i), h.need)
					}
				})
			}
		}
	}
	if cliques < 100 {
		t.Errorf("only %d rows were cliques", cliques)
	}
}

// The antiferromagnet on five sites has the value 2. Cycles alone allow 10/3.
func TestCliquesCloseWhatCyclesCannot(t *testing.T) {
	var edges []lattice.Edge
	var weights []int64
	for u := range int32(5) {
		for v := range u {
			edges, weights = append(edges, lattice.Edge{U: v, V: u}), append(weights, -1000)
		}
	}
	if w := rootOf(t, qp.FromWhole(5, edges, weights), 8); math.Abs(w.level-2000) > 10 {
		t.Errorf("the relaxation gives %v, want 2000", w.level)
	}
}

func TestAnyMultipliersGiveBounds(t *testing.T) {
	for seed := range uint64(200) {
		p, random := smallProblem(t, seed), rng.New(seed, "multipliers")
		if p.N() > 10 {
			continue
		}
		w := rootOf(t, p, 2)
		if w.total() == 0 {
			continue
		}
		for _, share := range []float64{0, 0.1, 1} {
			pool, c := w.pool.clone(), &w.exact
			for i := range pool.multiplier {
				if random.Float64() < share {
					pool.multiplier[i] = int32(random.Uint64()) >> (random.IntN(2) * random.IntN(32))
				}
			}
			c.weigh(&pool)
			eachState(w.n, func(spins []int8) {
				value := w.value(spins)
				if value > c.upper() || c.possible(value) != value || c.needed(value-1) != value {
					t.Fatalf("seed %d: a value of %d, a bound of %d and a step of %d", seed, value, c.upper(), c.step)
				}
				for literal := range int32(2 * len(w.edges)) {
					if w.obeys(spins, literal) && value > c.given(literal) {
						t.Fatalf("seed %d: a value of %d, but %d given literal %d", seed, value, c.given(literal), literal)
					}
				}
			})
		}
	}
}

// Two rigid rings are joined by one undecided bond, and a third ring stands apart. Only a tie between the first two can help.
func TestBranchesBetweenDomainsThatAPathJoins(t *testing.T) {
	g, first := &graph{}, []int32{0, 12, 20, 30}
	for ring, start := range first[:3] {
		for v := start; v < first[ring+1]; v++ {
			g.edges = append(g.edges, lattice.Edge{U: v, V: start + (v+1-start)%(first[ring+1]-start)})
		}
	}
	a := dualAscent{centre: append(slices.Repeat([]int32{half}, len(g.edges)), 0)}
	g.n, g.edges = 30, append(g.edges, lattice.Edge{U: 0, V: 12})
	g.w = slices.Repeat([]int64{1}, len(g.edges))
	for _, x := range a.centre {
		a.length = append(a.length, half-x, half+x)
	}
	var f forest
	f.load(g)
	f.grow(g, &a)
	if pair := new(pairFinder).choose(g, &f, &a); pair.U >= first[1] || pair.V < first[1] || pair.V >= first[2] {
		t.Errorf("it ties %v, want a site of the largest ring and one of the ring that is joined to it", pair)
	}
}

// Results are the same on every platform only if the vector kernels match their twins to the bit.
func TestKernelsMatchTheirTwins(t *testing.T) {
	w := rootOf(t, qptest.Problem(t, "cubic size=6 boundary=periodic", "pmj", 1), 6)
	twin, twinPool := dualAscent{length: slices.Clone(w.ascent.length)}, w.pool.clone()
	for _, least := range []int32{0, 1, 0, 1} {
		w.ascent.pass(&w.pool, 1, w.pool.count(), least)
		twin.passGo(&twinPool, 1, w.pool.count(), least)
	}
	if !slices.Equal(w.ascent.length, twin.length) || !slices.Equal(w.pool.multiplier, twinPool.multiplier) {
		t.Error("the passes differ")
	}

	random := rng.New(1, "kernels")
	for width := stripe; width <= 3*stripe; width += stripe {
		all, sums := make([]uint8, 8*width), make([]uint16, width)
		for i := range all {
			all[i], sums[i%width] = uint8(random.Uint64()), uint16(300+random.IntN(50))
		}
		var hops []hop
		for to := range int32(8) {
			line, twin := slices.Clone(all[:width]), slices.Clone(all[:width])
			shorten(line, all, hops)
			shortenGo(twin, all, hops)
			if !slices.Equal(line, twin) {
				t.Errorf("%d hops shorten a line of %d differently", len(hops), width)
			}
			hops = append(hops, hop{to, int32(random.IntN(256))})

			plus, minus := all[int(to)*width:][:width], all[:width]
			got, want := slices.Clone(sums), slices.Clone(sums)
			if leastSum(got, plus, minus, nearest) != leastSumGo(want, plus, minus, nearest) || !slices.Equal(got, want) {
				t.Errorf("the sums of %d differ", width)
			}
		}
	}
}
