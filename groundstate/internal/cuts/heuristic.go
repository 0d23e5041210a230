package cuts

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/genetic"
	"github.com/spinglass/spinglass/groundstate/internal/search"
)

const (
	// searchShare is the most work that goes to the search, for each unit that goes to the bound.
	searchShare = 0.4
	// longestSearch keeps one search from holding up a checkpoint.
	longestSearch = 15 * WorkPerSecond
)

// heuristic gives the genetic search a share of the work, which falls while it finds nothing better.
type heuristic struct {
	searchRecord
	bestState []int8 // the best state known in the root's last graph, once the root has split
}

type searchRecord struct {
	spent           int64
	calls, failures int
	disabled        bool
}

// unsearched reports whether the genetic search is allowed and has yet to run, with no starting state from the caller.
func (e *engine) unsearched() bool {
	return e.Start == nil && e.heuristic.calls == 0 && !e.heuristic.disabled
}

// searchStates searches the root's graph for a better state, if that is due. Each search is as long as all before it.
// If urgent is set, the first search is due at once.
func (e *engine) searchStates(t *tree, urgent bool) {
	s := &e.heuristic
	root, bestState := &e.workers[0].node, s.bestState
	if e.root == nil {
		bestState = root.bestState
	} else {
		root = &e.root.node
	}
	least := workPerSearch * int64(len(root.edges))
	allowed := int64(float64(t.Work-s.spent)*searchShare/float64(1+s.failures)) - s.spent
	if due := allowed >= s.spent+least || urgent && s.calls == 0; !due || s.disabled {
		return
	}
	p := root.problem()
	o := search.Options{
		Seed: e.Seed + uint64(t.Work), Threads: e.Threads, Memory: e.memory.search, Goal: math.Inf(1), Report: func(_, _ float64) {},
		Runs: 1, Steps: int(min(max(min(allowed, longestSearch), least), t.WorkLeft())/(workPerChild*int64(p.M()))) + 1,
	}
	seconds, bytes := genetic.Cost(p, o)
	s.calls++
	s.disabled = bytes > e.memory.search
	if s.disabled {
		return
	}
	record := genetic.Search(e.ctx, p, o)
	work := int64(seconds * WorkPerSecond * float64(record.Steps) / float64(o.Steps))
	t.Work, s.spent, s.failures = t.Work+work, s.spent+work, s.failures+1
	if record.Spins != nil {
		new(improver).cross(root.graph, bestState, record.Spins)
	}
	if value := root.value(bestState); value > t.Value {
		s.failures = 0
		t.Offer(value, root.lineage.lift(bestState))
	}
}
