package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// tree is one solve.
type tree struct {
	Options
	result  Result
	ctx     context.Context
	problem *qp.Problem
	board   *board
	memory  memory

	workers []*worker
	waiting []*branch
	cramped bool // the root has no room to split
	seeker  seeker
	outlook outlook
}

func newTree(ctx context.Context, p *qp.Problem, o Options, first Result, b *board) *tree {
	o.Threads = max(o.Threads, 1)
	return &tree{Options: o, result: first, ctx: ctx, problem: p, board: b, memory: memoryFor(p.N(), p.M(), o)}
}

func (t *tree) worker(i int) *worker {
	for len(t.workers) <= i {
		t.workers = append(t.workers, &worker{ctx: t.ctx, memory: &t.memory, without: t.without})
	}
	return t.workers[i]
}

func (t *tree) run(g *graph) {
	root := t.root(g)
	for len(t.waiting) > 0 && !t.over() {
		t.seek(root, false)
		t.visit(t.batch())
	}
	t.board.post(t.result, t.done())
}

// over posts the result so far, and reports whether the search must end.
func (t *tree) over() bool {
	r := &t.result
	t.board.post(*r, t.done())
	switch {
	case r.Value >= r.Upper:
		r.Stop = Proved
	case t.Target != nil && r.Value >= *t.Target:
		r.Stop = Reached
	case t.ctx.Err() != nil:
		r.Stop = Interrupted
	case r.Work >= t.limit():
		r.Stop = OutOfWork
	case t.Work > 0 && r.Work >= t.Work && !t.inReach():
		r.Stop = OutOfReach
	case t.stored() > t.memory.mostStored || t.cramped:
		r.Stop = OutOfMemory
	default:
		return false
	}
	return true
}

// done returns the share of the effort that is spent, or NaN if it has no limit.
func (t *tree) done() float64 {
	if t.Work == 0 {
		return math.NaN()
	}
	return min(float64(t.result.Work)/float64(t.limit()), 1)
}

// brief tells a worker what the tree knows.
func (t *tree) brief(w *worker, threads int) {
	w.best, w.found, w.work, w.limit, w.threads = t.result.Value, nil, 0, t.limit()-t.result.Work, threads
}

// collect takes in what a worker has done since it was briefed.
func (t *tree) collect(best int64, found []int8, work int64) {
	if t.result.Work += work; best > t.result.Value {
		t.result.Value, t.result.Spins = best, found
	}
}

func (t *tree) stored() (bytes float64) {
	for _, b := range t.waiting {
		bytes += b.bytes()
	}
	return bytes
}

// batch takes the next branches off the list: those with the highest bounds, or the deepest if it has grown too long.
func (t *tree) batch() []*branch {
	const mostWaiting, widest = 1 << 14, 128
	diving := t.stored() > t.memory.stored || len(t.waiting) > mostWaiting
	slices.SortStableFunc(t.waiting, func(a, b *branch) int {
		if diving && a.depth != b.depth {
			return a.depth - b.depth
		}
		return cmp.Compare(a.level, b.level)
	})
	r := &t.result
	size := min(len(t.waiting), max(r.Nodes/8, 8), widest)
	size = min(size, int(t.memory.stored/32/t.waiting[0].bytes()))
	size = int(min(int64(size), (t.limit()-r.Work)/(r.Work/int64(r.Nodes)+1)))
	rest := len(t.waiting) - max(size, 1)
	batch := slices.Clone(t.waiting[rest:])
	clear(t.waiting[rest:])
	t.waiting = t.waiting[:rest]
	slices.Reverse(batch)
	return batch
}

// visit works on a batch, and takes in the outcomes in order.
func (t *tree) visit(batch []*branch) {
	type outcome struct {
		left       []*branch
		best, work int64
		found      []int8
	}
	outcomes := make([]outcome, len(batch))
	for i := range batch {
		outcomes[i].left, outcomes[i].best = batch[i:i+1], t.result.Value // if the context ends first
	}
	workers := min(t.memory.workers, len(batch))
	t.worker(workers - 1)
	search.Each(t.ctx, workers, len(batch), func(thread, i int) {
		w := t.workers[thread]
		t.brief(w, t.memory.workers/workers)
		w.effort, w.affordable = 1, nodeProgramSeconds
		left := w.visit(batch[i])
		outcomes[i] = outcome{left, w.best, w.work, w.found}
	})
	for i, o := range outcomes {
		t.collect(o.best, o.found, o.work)
		t.waiting = append(t.waiting, o.left...)
		t.outlook.visited(batch[i], o.left, o.work)
		if len(o.left) != 1 {
			t.result.Nodes++
		}
	}
	t.prune()
}

// prune drops the branches that cannot beat the best state, and bounds the value by the others.
func (t *tree) prune() {
	r := &t.result
	t.waiting = slices.DeleteFunc(t.waiting, func(b *branch) bool { return b.upper <= r.Value })
	r.Upper = r.Value
	for _, b := range t.waiting {
		r.Upper = max(r.Upper, b.upper)
	}
}
