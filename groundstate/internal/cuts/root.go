package cuts

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/prooflog"
)

const (
	// The root judges the fall over its latest rounds, as a share of the gap. Below effortStall it
	// looks harder for cuts, and below rootStall it splits.
	fewestRounds           = 3
	effortStall, rootStall = 0.4, 0.15
	mostEffort             = 3
)

// rootPlan says what the root does at its next visit.
type rootPlan struct {
	effort int       // of the search for cuts
	levels []float64 // since the effort last rose
	split  bool      // and not another round
}

// visitRoot does one stage of the work on the whole problem, with all the threads. Worker 0 keeps the node between visits.
func (e *engine) visitRoot(w *worker) (children []openNode) {
	plan := &e.plan
	w.threads, w.effort = e.memory.separators, plan.effort
	w.affordable = nodeProgramSeconds + float64(e.limit()-w.limit)/(4*WorkPerSecond)
	switch {
	case w.lineage == nil:
		w.begin(e.graph, e.start, sweepOf(e.problem).order)
	case plan.split:
		plan.split, plan.levels = false, plan.levels[len(plan.levels)-1:]
		children = w.splitRoot()
		if children != nil {
			e.root, e.heuristic.bestState = children[0].State.parent, slices.Clone(w.bestState)
		}
	default:
		w.round()
		if w.open() && !w.stopped() {
			plan.review(w)
		}
	}
	return children
}

// review judges the root's latest rounds.
func (p *rootPlan) review(w *worker) {
	p.levels = append(p.levels, w.level)
	recent := len(p.levels) - max(fewestRounds, len(p.levels)/8)
	if recent <= 0 {
		return
	}
	fall := slices.Min(p.levels[:recent]) - slices.Min(p.levels[recent:])
	effortHelps := p.effort < mostEffort && (!w.manyCliques || w.reach() < 1)
	switch {
	case p.effort == 0 && fall <= effortStall*w.gap(), effortHelps && w.stalled(fall, effortStall):
		p.effort, p.levels = p.effort+1, p.levels[len(p.levels)-1:]
	case w.stalled(fall, rootStall*w.reach()):
		p.split = true
	}
}

// reach is 1 for a gap that a tree might close, and falls beyond that. What counts then is the bound,
// which more work on the root lowers sooner than a split does.
func (w *worker) reach() float64 {
	const widestClosed = 20 // weights
	ratio := min(float64(widestClosed*w.typical())/w.gap(), 1)
	return ratio * ratio * ratio
}

// begin makes the root's node, with its sites in an order that keeps neighbours near.
func (w *worker) begin(g *graph, spins []int8, order []int32) {
	const largestNarrow = 1 << 18 // sites, beyond which even an order takes too long to find
	if w.steps != nil {
		g = &graph{n: g.n, edges: g.edges, w: g.w, origins: &origins{identity(g.n), identity(len(g.w))}}
	}
	w.node = node{graph: g, bestState: spins, tooWide: largestNarrow}
	w.upper, w.level, w.ascent.centre = g.total(), math.Inf(1), make([]int32, len(g.w))
	image := make([]int32, g.n)
	for i, v := range order {
		image[v] = 2 * int32(i)
	}
	if !w.abandons(len(g.w)) {
		w.contract(image, g.n)
	}
}

// splitRoot tries all else before it splits.
func (w *worker) splitRoot() []openNode {
	w.updateBound()
	if !w.open() || w.stopped() || w.fix(true) {
		return nil
	}
	w.tooWide = 2 * w.n
	if w.solveNarrow() {
		return nil
	}
	return w.split(prooflog.Root)
}
