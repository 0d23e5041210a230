package genetic

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/anneal"
	"github.com/spinglass/spinglass/groundstate/internal/dp"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

var Knob = struct{ Worth, Pop, Init, Sub, Share, Kmax, Inner, Stall, Verbose, Polish, Rad, RD, Decay, Floor, DPN, DPW, Merge, Mut, Agree, Fast float64 }{
	Worth: 0.1, Pop: 1, Init: 1, Sub: 40, Share: 0.5, Kmax: 16, Inner: 6, Stall: 2, Polish: 1, Rad: .5, RD: .7, Decay: .75, Floor: 16, DPN: 24, DPW: 10, Merge: 1, Agree: 3}

// breeder makes children. It belongs to one thread, and holds only buffers between calls.
type breeder struct {
	random   *rng.Source
	levels   []*level
	annealer anneal.Annealer
	batch    anneal.Batch
	disputed []uint64
	stars    []star
	fields   []float64
}

func (b *breeder) level(depth int) *level {
	for len(b.levels) <= depth {
		b.levels = append(b.levels, new(level))
	}
	return b.levels[depth]
}

// child mates population[first] with random others, as many as it takes to
// dispute a set share of the bonds. The population is sorted, the best first.
// The child is at least as good as its parents.
func (b *breeder) child(ctx context.Context, g search.Graph, population []*member, first int) []int8 {
	disputed := search.Zeroed(&b.disputed, wordsFor(g))
	own, best, parents := population[first].opposed, first, 1
	for _, mate := range b.random.Perm(len(population)) {
		if int(mate) == first {
			continue
		}
		count := 0
		for i, word := range population[mate].opposed {
			disputed[i] |= word ^ own[i]
			count += bits.OnesCount64(disputed[i])
		}
		best = min(best, int(mate))
		if parents++; parents == int(Knob.Kmax) || float64(count) > Knob.Share*float64(len(g.Bonds)) {
			break
		}
	}
	l := b.level(0)
	l.spins = slices.Clone(population[best].spins)
	l.contract(g, disputed)
	return l.expand(b.solve(ctx, l.small, 1))
}

// solve returns a state of g that is at least as good as all spins up.
// It lies in a buffer of the level at that depth.
func (b *breeder) solve(ctx context.Context, g search.Graph, depth int) []int8 {
	l := b.level(depth)
	spins := search.Resized(&l.spins, g.N)
	for v := range spins {
		spins[v] = 1
	}
	if len(g.Bonds) == 0 || ctx.Err() != nil {
		return spins
	}
	if l.reduce(g, search.Zeroed(&b.stars, g.N)) {
		small := b.solve(ctx, l.small, depth+1)
		return l.restore(small, search.Zeroed(&b.fields, g.N))
	}
	if exact := solveNarrow(ctx, g); exact != nil {
		return exact
	}

	b.annealer.Load(g, false)
	b.annealer.Run(ctx, &b.batch, int(Knob.Sub), b.random)
	// One more lane, whose bits are clear, is the state of all spins up.
	up := len(b.batch.Values)
	values := append(b.batch.Values, 0)
	for _, bond := range g.Bonds {
		values[up] += bond.W
	}
	ranked := rank(values)
	b.batch.Spins(ranked[0], spins)
	for parents := int(Knob.Inner); parents > 1 && ctx.Err() == nil; parents /= 2 {
		family := uint64(1) << up
		for _, lane := range ranked[:parents] {
			family |= 1 << lane
		}
		l.contract(g, b.disputedBy(g, family))
		if l.small.N*10 <= g.N*7 {
			return l.expand(b.solve(ctx, l.small, depth+1))
		}
	}
	return spins
}

// rank lists the lanes, the best first.
func rank(values []float64) []int {
	ranked := make([]int, len(values))
	for lane := range ranked {
		ranked[lane] = lane
	}
	slices.SortStableFunc(ranked, func(i, j int) int { return cmp.Compare(values[j], values[i]) })
	return ranked
}

// disputedBy returns the bonds on which a family of the batch's lanes differs from all spins up.
func (b *breeder) disputedBy(g search.Graph, family uint64) bondSet {
	disputed, down := search.Resized(&b.disputed, wordsFor(g)), b.batch.Down
	for i := range disputed {
		var word uint64
		for j, bond := range chunk(g, i) {
			word |= min((down[bond.U]^down[bond.V])&family, 1) << (j & 63)
		}
		disputed[i] = word
	}
	return disputed
}

// solveNarrow returns an optimal state, or nil if the dynamic program is not worth trying or fails.
func solveNarrow(ctx context.Context, g search.Graph) []int8 {
	if g.N > int(Knob.DPN) {
		return nil
	}
	p := problemOf(g)
	plan, err := dp.NewPlan(ctx, p.Graph, dp.PlanOptions{MaxWidth: int(Knob.DPW), Quick: true})
	if err != nil {
		return nil
	}
	spins, err := plan.Solve(ctx, p, 1)
	if err != nil {
		return nil
	}
	return spins
}

func problemOf(g search.Graph) *qp.Problem {
	edges, w := make([]lattice.Edge, len(g.Bonds)), make([]float64, len(g.Bonds))
	for i, b := range g.Bonds {
		edges[i], w[i] = lattice.Edge{U: b.U, V: b.V}, b.W
	}
	return qp.New(g.N, edges, w)
}
