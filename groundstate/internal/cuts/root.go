package cuts

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/internal/pace"
)

const (
	// The root judges the fall over its latest rounds, as a share of the gap. Below effortStall it
	// looks harder for rows, and below rootStall it splits.
	fewestRounds           = 3
	effortStall, rootStall = 0.15, 0.05
	mostEffort             = 3
)

// root works on the whole problem until it is closed, stopped or split. It returns the node that is left of it.
func (t *tree) root(g *graph) *node {
	w := t.worker(0)
	t.result.Nodes = 1
	going := !t.over() && t.stage(w, func() { w.begin(g, t.result.Spins, sweepOf(t.problem).order) })
	var levels []float64 // since the effort last rose
	for going && t.stage(w, w.round) {
		t.seek(&w.node, t.Work > 0 && t.result.Work >= t.Work && t.unsearched())
		levels = append(levels, w.level)
		recent := len(levels) - max(fewestRounds, len(levels)/8)
		if recent <= 0 {
			continue
		}
		fall := slices.Min(levels[:recent]) - slices.Min(levels[recent:])
		switch {
		case w.effort == 0 && fall <= effortStall*w.gap(), w.effort < mostEffort && w.stalled(fall, effortStall) && !w.deep:
			w.effort, levels = w.effort+1, levels[len(levels)-1:]
		case w.stalled(fall, rootStall):
			t.seek(&w.node, true)
			going = t.stage(w, func() { t.waiting, t.cramped = w.splitRoot() }) && t.waiting == nil
			levels = levels[len(levels)-1:]
		}
	}
	root := w.node
	root.rows, root.guide = rows{}, slices.Clone(w.guide)
	return &root
}

// stage lets the root's worker do something with all the threads, and reports whether to go on.
func (t *tree) stage(w *worker, do func()) bool {
	t.brief(w, t.memory.explorers)
	w.affordable = nodeProgramSeconds + float64(t.result.Work)/(4*WorkPerSecond)
	if w.open() || w.graph == nil {
		do()
	}
	t.collect(w.best, w.found, w.work)
	t.result.Upper = max(w.upper, t.result.Value)
	if t.result.Value < t.result.Upper && t.ctx.Err() == nil {
		t.outlook.note(t.result.Work, w)
	}
	if t.waiting != nil {
		t.prune()
	}
	return !t.over()
}

// begin makes the root's node, with its sites in an order that keeps neighbours near.
func (w *worker) begin(g *graph, spins []int8, order []int32) {
	const largestNarrow = 1 << 18 // sites, beyond which even an order takes too long to find
	w.node = node{graph: g, guide: spins, tooWide: largestNarrow}
	w.upper, w.level, w.ascent.centre = g.total(), math.Inf(1), make([]int32, len(g.w))
	image := make([]int32, g.n)
	for i, v := range order {
		image[v] = 2 * int32(i)
	}
	if !pace.Cut(w.ctx, len(g.w)) {
		w.contract(image, g.n)
	}
}

// splitRoot tries all else before it splits. It may find that probes would not fit in the memory.
func (w *worker) splitRoot() (children []*branch, cramped bool) {
	if w.certify(); !w.open() || w.stopped() || w.fix(true) {
		return nil, false
	}
	if w.tooWide = 2 * w.n; w.solveNarrow() {
		return nil, false
	}
	if probeBytes(len(w.edges), w.rows.count()) > w.memory.probe {
		return nil, true
	}
	return w.split(1), false
}
