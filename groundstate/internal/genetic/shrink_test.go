package genetic

import (
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
)

func randomSpins(n int, random *rng.Source) []int8 {
	spins := make([]int8, n)
	for v := range spins {
		spins[v] = random.Sign()
	}
	return spins
}

// eachState calls do with every state of n sites.
func eachState(n int, do func([]int8)) {
	spins := make([]int8, n)
	for state := range 1 << n {
		for v := range spins {
			spins[v] = int8(state>>v&1)*2 - 1
		}
		do(spins)
	}
}

func TestReduceKeepsTheOptimum(t *testing.T) {
	var l level // reused, as a breeder does
	reduced := 0
	for _, weights := range testkit.AwkwardWeights[:6] {
		for seed := range uint64(60) {
			m := testkit.SmallModel(t, weights, seed)
			p := qp.On(m.Graph, m.J)
			if !l.reduce(t.Context(), search.GraphOf(p), make([]star, p.N())) {
				continue
			}
			reduced++
			small, best, bestSmall := problemOf(l.small), 0.0, 0.0
			if small.M() != len(l.small.Bonds) {
				t.Fatalf("%s, seed %d: parallel or zero bonds remain in %v", weights.Name, seed, l.small)
			}
			eachState(small.N(), func(spins []int8) {
				if value := small.Value(spins); value >= bestSmall {
					bestSmall, best = value, p.Value(l.restore(spins, make([]float64, p.N())))
				}
			})
			if want := qptest.Optimum(p); math.Abs(best-want) > 1e-12*want {
				t.Fatalf("%s, seed %d: the reduced optimum stands for %v, not %v", weights.Name, seed, best, want)
			}
		}
	}
	if reduced < 100 {
		t.Errorf("only %d graphs were reduced", reduced)
	}
}

func TestContractionHoldsEveryParent(t *testing.T) {
	var l level
	for seed := range uint64(100) {
		p, random := qptest.Problem(t, "square size=4x3 boundary=periodic", "gaussian", seed), rng.New(seed, "parents")
		g := search.GraphOf(p)
		var parents []*member
		disputed := make(bondSet, wordsFor(g))
		for range 1 + random.IntN(3) {
			parents = append(parents, newMember(g, randomSpins(g.N, random)))
			for i, word := range parents[len(parents)-1].opposed {
				disputed[i] |= word ^ parents[0].opposed[i]
			}
		}
		l.spins = slices.Clone(parents[0].spins)
		l.contract(t.Context(), g, disputed)
		small := problemOf(l.small)
		inside := parents[0].value - small.Value(qp.AllUp(small.N()))
		eachState(small.N(), func(spins []int8) {
			copy(l.spins, parents[0].spins)
			child := newMember(g, l.expand(spins))
			if math.Abs(child.value-inside-small.Value(spins)) > 1e-12 {
				t.Fatalf("seed %d: the contracted graph gives %v the wrong value", seed, spins)
			}
			for i, word := range child.opposed {
				if (word^parents[0].opposed[i])&^disputed[i] != 0 {
					t.Fatalf("seed %d: %v changes a bond on which the parents agree", seed, spins)
				}
			}
			parents = append(parents[:1], slices.DeleteFunc(parents[1:], func(m *member) bool { return m.distance(child, 0) == 0 })...)
		})
		if len(parents) > 1 {
			t.Fatalf("seed %d: a parent is no state of the contracted graph", seed)
		}
	}
}

func TestChildrenAreNoWorseThanParents(t *testing.T) {
	p := qptest.Problem(t, "cubic size=6 boundary=periodic", "gaussian", 1)
	g, b := search.GraphOf(p), breeder{random: rng.New(1, "breeder")}
	var population []*member
	for range 12 {
		spins := randomSpins(g.N, b.random)
		p.Polish(spins)
		population = append(population, newMember(g, spins))
	}
	first := survivors(slices.Clone(population), 1, 0)[0].value
	for turn := range 60 {
		population = survivors(population, 12, 0)
		parent, disputed := b.mates(g, population, turn%len(population))
		child := newMember(g, b.child(t.Context(), g, parent, disputed))
		if own := population[turn%len(population)]; child.value < max(parent.value, own.value)-1e-9 {
			t.Fatalf("a child of %v and %v has the value %v", parent.value, own.value, child.value)
		}
		population = append(population, child)
	}
	if last := survivors(population, 1, 0)[0].value; last < 1.03*first {
		t.Errorf("breeding only went from %v to %v", first, last)
	}
}
