// Package cuts proves a state optimal by branch and cut, on any graph and without an LP solver.
//
// The relaxation is Barahona and Mahjoub's. Let x_e = s_u·s_v for each bond. A literal of a bond asks for x = +1 or for
// x = −1, and has that sign σ. If the signs of k literals around a cycle multiply to −1, no state obeys them all,
// so Σ σ·x ≤ k − 2. Such an inequality is a cutting plane, or cut. Shortest paths find the violated
// ones (cycles.go), and stronger ones that join five sites pairwise (cliques.go).
//
// Any multipliers λ ≥ 0 for the cuts give a Lagrangian bound. Take a triangle with three weights of −1, whose
// value is −x₁ − x₂ − x₃. Without cuts the bound is Σ|w| = 3. The cut −x₁ − x₂ − x₃ ≤ 1 with λ = 1 leaves every
// bond the reduced cost 0, and the bound falls to the optimum, 1. Since poor multipliers only weaken a bound,
// a quick dual ascent finds them (ascent.go), and one small function in integers says what they prove (bound.go).
//
// Reduced-cost fixing contracts each bond whose other sign could not beat the incumbent. As the gap closes, the
// graph shrinks until the dynamic program can solve the rest. That is how the last bit of a 60-bit value is proved
// by an ascent that has only 20 bits. Where the gap stays open, the node splits on the product of two spins
// (branch.go), which may be far apart (pair.go).
//
// Package bnb keeps the open nodes, and evidence.go writes the certificate. Effort is counted and not timed,
// so the result is the same on any machine. The time is exponential in the gap that the root leaves.
package cuts

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/spinglass/spinglass/groundstate/internal/bnb"
	"github.com/spinglass/spinglass/groundstate/internal/checkpoint"
	"github.com/spinglass/spinglass/groundstate/internal/prooflog"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

// Options set the effort. Values are in the units of the problem's Whole weights.
type Options struct {
	Seed    uint64
	Threads int
	Memory  float64 // in bytes, at least what Cost says; zero for no limit
	Start   []int8  // a state to begin with, or nil
	Target  *int64  // a value at which to stop, or nil

	Work    int64 // is spent if needed; zero for no limit
	MaxWork int64 // beyond Work, is spent only while a proof is in reach
	Patient bool  // a proof is in reach unless it is hopeless, and not only if it is expected within MaxWork

	// Progress is called from one goroutine at a time, and never after Solve. The share done may be NaN.
	Progress func(value, upper int64, done float64)

	Proof      *prooflog.Writer   // nil for no certificate
	Checkpoint *checkpoint.Folder // may be nil

	without helpers // tests leave them out, so that small graphs need fixing and branching
	stored  float64 // tests set the memory of open nodes
}

// helpers is a set of the methods that only shorten the search.
type helpers uint8

const (
	program  helpers = 1 << iota // the dynamic program
	genetics                     // the genetic search
	rounding                     // of the relaxation to a state
	cliques

	allHelpers = program | genetics | rounding
)

// mostVisits is the most nodes that are worked on at once.
const mostVisits = 128

// grace is how long Solve waits for the search to notice that its context has ended.
const grace = 40 * time.Millisecond

// Solve returns an optimal state for p's Whole weights, unless it is stopped first.
func Solve(ctx context.Context, p *qp.Problem, o Options) bnb.Result {
	g := &graph{n: p.N(), edges: p.Edges(), w: p.Whole()}
	spins := slices.Clone(o.Start)
	if spins == nil {
		spins = p.Greedy()
	}
	o.Threads = max(o.Threads, 1)
	memory := memoryFor(p.N(), p.M(), o)
	board := &board{latest: bnb.Result{Spins: spins, Value: g.value(spins), Upper: g.total()}, progress: o.Progress}
	search := bnb.Options{
		Name: "cuts", Problem: p, Start: spins, Threads: memory.workers, Window: mostVisits, Memory: memory.stored,
		Work: o.limit(), Target: o.Target, Proof: o.Proof, Checkpoint: o.Checkpoint,
		Progress: func(r bnb.Result) { board.post(r, o.done(r.Work)) },
	}
	// On a huge graph even one linear step outlasts a user's patience, so the search runs apart and posts what it knows.
	done := make(chan bnb.Result, 1)
	go func() {
		done <- bnb.Solve(ctx, search, func() bnb.Engine[*branch] { return newEngine(ctx, p, g, spins, o, memory) })
	}()
	if o.Proof != nil || o.Checkpoint != nil { // then it has yet to write what it knows
		return <-done
	}
	select {
	case r := <-done:
		return r
	case <-ctx.Done():
	}
	select {
	case r := <-done:
		return r
	case <-time.After(grace):
		return board.take()
	}
}

// board is where the search posts its latest result.
type board struct {
	sync.Mutex
	latest   bnb.Result
	progress func(value, upper int64, done float64)
}

func (b *board) post(r bnb.Result, done float64) {
	b.Lock()
	defer b.Unlock()
	b.latest = r
	if b.progress != nil {
		b.progress(r.Value, r.Upper, done)
	}
}

// take ends the reports, and returns the latest result.
func (b *board) take() bnb.Result {
	b.Lock()
	defer b.Unlock()
	r := b.latest
	b.progress, r.Spins, r.Stop = nil, slices.Clone(r.Spins), bnb.Interrupted
	r.Optimal = r.Value >= r.Upper
	if r.Optimal {
		r.Stop = bnb.Proved
	}
	return r
}

// done returns the share of the effort that so much work is, or NaN if the effort has no limit.
func (o Options) done(work int64) float64 {
	if o.Work == 0 {
		return math.NaN()
	}
	return min(float64(work)/float64(o.limit()), 1)
}

// limit returns the most work that the options allow.
func (o Options) limit() int64 {
	if o.Work == 0 {
		return math.MaxInt64
	}
	return max(o.Work, o.MaxWork)
}
