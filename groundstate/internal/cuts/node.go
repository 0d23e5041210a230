package cuts

import (
	"context"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/dp"
	"github.com/spinglass/spinglass/groundstate/internal/prooflog"
	"github.com/spinglass/spinglass/internal/pace"
)

// nodeProgramSeconds is what the dynamic program may take for any node, which is about as long as a round.
const nodeProgramSeconds = 1e-3

// node is a part of the search: a contraction of the problem, with the cuts that bound it.
type node struct {
	*graph
	lineage     *lineage
	pool        pool
	scale       scale   // of the multipliers, once the node has split
	worth       float64 // what a multiplier of 1 is worth in whole weights
	zoom        int     // the binary digits by which that unit is finer than usual
	bestState   []int8  // the best state known in this graph
	manyCliques bool    // the last round found many cliques
	tooWide     int     // the sites that it had when the dynamic program last declined it
}

// bounds are a node's limits on the value.
type bounds struct {
	upper int64   // proved
	level float64 // the relaxation's value, not rounded to a possible one; it only steers the search
}

// worker works on one node at a time. What it does depends on the node and on the incumbent alone.
type worker struct {
	node
	bounds
	ctx     context.Context
	memory  *memory
	without helpers
	threads int // for the parts of one node

	incumbent   int64  // the value of the best state that is known
	found       []int8 // a state of the problem, if the worker has raised the incumbent
	work, limit int64
	effort      int     // of the search for cuts
	affordable  float64 // the seconds that the dynamic program may take

	steps    *prooflog.Steps // nil unless a certificate is wanted
	evidence evidence        // for upper
	kept     pool            // the buffer of the evidence's cuts

	exact      exactBound
	ascent     dualAscent
	forest     forest
	improver   improver
	arranger   arranger
	pairs      pairFinder
	ties       ties
	separators []*separator // one for each thread
	finds      []finds
}

func (w *worker) open() bool { return w.upper > w.incumbent }

func (w *worker) stopped() bool { return w.work >= w.limit || w.ctx.Err() != nil }

// gap is how far the relaxation's value must fall before the node can be pruned.
func (w *worker) gap() float64 { return max(w.level-float64(w.exact.needed(w.incumbent)), 0) }

// typical returns the weight that the ascent is scaled for: the mean |w|, unless it has zoomed in.
func (w *worker) typical() float64 { return float64(w.worth * pullOfMean) }

// close records that nothing in the node beats the incumbent. The caller has written the steps that prove it.
func (w *worker) close() { w.upper, w.evidence = w.incumbent, evidence{} }

// abandons reports whether to skip a pass over a large graph, because the context has ended.
// That would leave a certificate's steps ahead of the node.
func (w *worker) abandons(bonds int) bool { return w.steps == nil && pace.Cut(w.ctx, bonds) }

// offer polishes a state of the node's graph, which it takes over, and crosses it with the best known state.
func (w *worker) offer(spins []int8) {
	if w.without&rounding != 0 {
		return
	}
	w.improver.polish(w.graph, &w.forest, spins)
	w.improver.cross(w.graph, spins, w.bestState)
	w.keep(spins)
	w.work += workPerOffer * int64(len(w.edges))
}

func (w *worker) keep(spins []int8) {
	copy(w.bestState, spins)
	if value := w.value(spins); value > w.incumbent {
		w.incumbent, w.found = value, w.lineage.lift(spins)
	}
}

// impose contracts the bonds of literals that every state better than the incumbent obeys.
func (w *worker) impose(literals []int32) {
	w.ties.reset(w.n)
	for _, literal := range literals {
		if w.ties.tie(w.edges[literal>>1], literal) == broken {
			w.close()
			return
		}
	}
	w.contract(w.ties.image())
}

// contract moves the node to a smaller graph, contracts the dominant bonds of that too,
// and solves what is left if it is narrow. Cuts, multipliers and the centre go along.
// If the context has ended, it may leave a large node unfit for more work, though its bounds hold.
func (w *worker) contract(image []int32, n int) {
	g, bondImage := w.graph.contract(image, n)
	w.work += workPerContraction*int64(len(w.edges)) + workPerCarry*int64(len(w.pool.literals))
	const mostRounds = 16 // they usually shrink the graph geometrically
	for round := 0; round < mostRounds && w.ctx.Err() == nil && g.tieDominant(&w.ties, w.steps) > 0; round++ {
		w.work += workPerContraction * int64(len(g.edges))
		sites, n := w.ties.image()
		var bonds []int32
		g, bonds = g.contract(sites, n)
		follow(image, sites)
		follow(bondImage, bonds)
	}
	if w.abandons(len(w.edges)) {
		return // the node is as it was
	}
	bestState, centre := make([]int8, g.n), make([]int32, len(g.edges))
	for v, literal := range image {
		bestState[literal>>1] = w.bestState[v] * sign(literal)
	}
	merged := make([]int32, len(g.edges))
	for e, literal := range bondImage {
		if to := literal >> 1; literal >= 0 {
			merged[to]++
			centre[to] += (w.ascent.centre[e]*int32(sign(literal)) - centre[to]) / merged[to]
		}
	}
	w.arranger.carry(&w.pool, image, bondImage)
	w.graph, w.lineage, w.bestState, w.ascent.centre = g, w.lineage.then(image), bestState, centre
	w.keep(bestState)
	if w.solveNarrow() || w.abandons(len(g.edges)) {
		return
	}
	w.arrange()
	w.forest.load(g)
	w.exact.load(g)
	w.rescale()
	w.zoomOut()
}

// rescale chooses the multipliers' unit, so that the pulls suit the mean weight.
func (w *worker) rescale() {
	c := &w.exact
	c.unit = max(c.total/int64(len(w.edges))/pullOfMean>>w.zoom, c.finestUnit())
	worth := math.Ldexp(float64(c.unit), int(c.down)-int(c.up))
	ratio := w.worth / worth
	for i := range w.pool.count() {
		w.pool.setTotal(i, int64(min(float64(w.pool.total(i))*ratio, mostMultiplier)))
	}
	w.worth = worth
	w.updateBound()
}

// updateBound lowers the node's bounds to what its multipliers prove, and starts the ascent from them.
func (w *worker) updateBound() {
	c := &w.exact
	c.weigh(&w.pool)
	w.ascent.load(c)
	if upper := c.upper(); upper < w.upper {
		w.upper = upper
		w.keepEvidence()
	}
	w.level = float64(c.rest) + math.Ldexp(float64(c.bound), int(c.down)-int(c.up))
	w.work += workPerWeighing * int64(len(w.pool.literals)+len(w.edges))
}

// fix contracts the bonds that their reduced costs decide. Unless forced, it waits until there are enough to pay for a contraction.
// It reports whether it did.
func (w *worker) fix(forced bool) bool {
	c, needed := &w.exact, w.exact.needed(w.incumbent)
	var fixed []int32
	for e, r := range c.reduced {
		if literal := literalOf(int32(e), r); c.given(literal^1) < needed {
			fixed = append(fixed, literal)
		}
	}
	if len(fixed) == 0 || !forced && len(fixed) < w.n/32 {
		return false
	}
	w.logFix(fixed)
	w.impose(fixed)
	return true
}

// solveNarrow closes the node by the dynamic program if that is cheap, and reports whether it did.
// It asks again only when a quarter of the sites have gone.
func (w *worker) solveNarrow() bool {
	if w.total() == 0 {
		if w.steps != nil {
			w.steps.Bound(w.incumbent, prooflog.Scale{Num: 1, Den: 1})
		}
		w.close() // the best known state is as good as any state
		return true
	}
	if w.without&program != 0 || w.n > w.tooWide-w.tooWide/4 {
		return false
	}
	w.tooWide = w.n
	p := w.problem()
	const secondsPerEntry, widest = 1e-9, 24
	width := min(max(math.Ilogb(w.affordable/secondsPerEntry/math.Sqrt(float64(w.n))), 4), widest)
	affordable := w.affordable
	if w.steps != nil { // the checker repeats the elimination, and far more slowly
		const widestChecked, slowdown = 16, 8
		width, affordable = min(width, widestChecked), affordable/slowdown
	}
	plan, err := dp.NewPlan(w.ctx, p.Graph, dp.PlanOptions{MaxWidth: width, Quick: true})
	w.work += workPerPlan * int64(len(w.edges))
	if err != nil {
		return false
	}
	seconds, bytes := plan.Cost(p)
	if seconds > affordable+float64(1e-6*float64(w.n)) || bytes > w.memory.program {
		return false
	}
	spins, err := plan.Solve(w.ctx, p, w.threads)
	w.work += int64(seconds * WorkPerSecond)
	if err != nil {
		return false
	}
	w.keep(spins)
	if w.steps != nil {
		w.steps.Eliminate(w.incumbent, w.origins.siteNumbers(plan.Order()))
	}
	w.close()
	return true
}
