package cuts

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/genetic"
	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// seekShare is the most work that goes to the search, for each unit that goes to the bound.
const seekShare = 0.4

// seeker gives the genetic search a share of the work, which falls while it finds nothing better.
type seeker struct {
	spent           int64
	calls, failures int
}

// unsearched reports whether the best state owes nothing to a search, though it could.
func (t *tree) unsearched() bool {
	return t.Start == nil && t.seeker.calls == 0 && t.without&genetics == 0
}

// seek searches the root's graph for a better state, if that is due. Each search is as long as all before it.
// An urgent one is due if it is the first.
func (t *tree) seek(root *node, urgent bool) {
	s, least := &t.seeker, workPerSearch*int64(len(root.edges))
	allowed := int64(float64(t.result.Work-s.spent) * seekShare / float64(1+s.failures))
	due := allowed >= 2*s.spent+least || urgent && s.calls == 0
	if !due || t.without&genetics != 0 || t.result.Value >= t.result.Upper || t.ctx.Err() != nil {
		return
	}
	p := root.problem()
	o := search.Options{
		Seed: t.Seed + uint64(s.calls), Threads: t.Threads, Memory: t.memory.search, Goal: math.Inf(1), Report: func(_, _ float64) {},
		Runs: 1, Steps: int(min(max(allowed-s.spent, least), t.limit()-t.result.Work)/(workPerChild*int64(p.M()))) + 1,
	}
	seconds, bytes := genetic.Cost(p, o)
	if s.calls++; bytes > t.memory.search {
		t.without |= genetics
		return
	}
	record := genetic.Search(t.ctx, p, o)
	work := int64(seconds * WorkPerSecond * float64(record.Steps) / float64(o.Steps))
	s.spent, s.failures = s.spent+work, s.failures+1
	if record.Spins != nil {
		new(mender).cross(root.graph, root.guide, record.Spins)
	}
	var found []int8
	value := root.value(root.guide)
	if value > t.result.Value {
		found, s.failures = root.lineage.lift(root.guide), 0
	}
	t.collect(value, found, work)
	t.result.Upper = max(t.result.Upper, value)
}
