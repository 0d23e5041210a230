package cuts

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/genetic"
	"github.com/spinglass/spinglass/groundstate/internal/search"
)

var kRootStall, kEffort, kWindow, kEsc = float64(0.03), int(float64(3)), int(float64(3)), float64(0.1)
var trace func(w *worker, t *tree)

// root works on the whole problem until it is closed, stopped or split. It returns the node that is left of it.
func (t *tree) root(g *graph) *node {
	w := t.worker(0)
	t.result.Nodes = 1
	// step runs one stage, and reports whether to go on.
	step := func(stage func()) bool {
		t.brief(w, t.Threads)
		w.affordable = kNodeDP + float64(t.result.Work)/WorkPerSecond/4
		stage()
		t.collect(w.best, w.found, w.work)
		t.result.Upper = max(w.upper, t.result.Value)
		t.outlook.note(t.result.Work, w.gap())
		if trace != nil {
			trace(w, t)
		}
		return !t.over()
	}
	going := step(func() { w.begin(g, t.result.Spins) })
	var levels []float64
	for going && step(w.round) {
		t.seek(&w.node, false)
		levels = append(levels, w.level)
		if len(levels) <= kWindow {
			continue
		}
		fall := slices.Min(levels[:len(levels)-kWindow]) - slices.Min(levels[len(levels)-kWindow:])
		if fall <= kEsc*w.gap() && w.effort < kEffort {
			w.effort++
			levels = levels[len(levels)-1:]
		} else if fall <= kRootStall*w.gap() || w.gap() == 0 {
			t.seek(&w.node, true)
			going = step(func() { t.waiting = w.splitRoot() }) && t.waiting == nil
			levels = nil
		}
	}
	root := w.node
	root.rows, root.guide = rows{}, slices.Clone(w.guide)
	return &root
}

// begin makes the root's node.
func (w *worker) begin(g *graph, spins []int8) {
	w.node = node{graph: g, guide: spins, gains: make([]float32, len(g.w)), tooWide: math.MaxInt32 / 4}
	w.upper, w.ascent.centre, w.certificate.step = g.total(), make([]int32, len(g.w)), 1
	w.impose(nil)
}

// splitRoot tries all else before it splits.
func (w *worker) splitRoot() []*branch {
	if w.certify(); !w.open() || w.fix(true) {
		return nil
	}
	if w.tooWide = 2 * w.n; w.solveNarrow() {
		return nil
	}
	return w.split(1)
}

// seeker gives the genetic search a share of the work, which falls while it finds nothing better.
type seeker struct {
	spent           int64
	calls, failures int
}

var kSeek = float64(0.25)

// seek searches the root's graph for a better state, if that is due.
func (t *tree) seek(root *node, urgent bool) {
	s := &t.seeker
	if t.without&genetics != 0 || urgent && s.calls > 0 || root.total() == 0 || t.result.Value >= t.result.Upper {
		return
	}
	allowed := float64(t.result.Work-s.spent) * kSeek / float64(1+s.failures)
	if !urgent && allowed < float64(2*s.spent+workPerSearch*int64(len(root.edges))) {
		return
	}
	p := root.problem()
	o := search.Options{Seed: t.Seed + uint64(s.calls), Threads: t.Threads, Memory: t.memory.search, Runs: 1, Goal: math.Inf(1), Report: func(_, _ float64) {}}
	o.Steps = int(max(allowed-float64(s.spent), workPerSearch*float64(p.M())) / (workPerChild * float64(p.M())))
	s.calls++
	seconds, bytes := genetic.Cost(p, o)
	if bytes > t.memory.search {
		s.spent = math.MaxInt64 / 4
		return
	}
	record := genetic.Search(t.ctx, p, o)
	work := int64(seconds * WorkPerSecond * float64(record.Steps) / float64(o.Steps))
	s.spent += work
	s.failures++
	var found []int8
	value := t.result.Value
	if record.Spins != nil {
		new(mender).cross(root.graph, root.guide, record.Spins)
		if value = root.value(root.guide); value > t.result.Value {
			found, s.failures = root.lineage.lift(root.guide), 0
		}
	}
	t.collect(value, found, work)
}

const workPerSearch, workPerChild = 6000, 150
