package cuts

import (
	"context"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/bnb"
	"github.com/spinglass/spinglass/groundstate/internal/prooflog"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

type tree = bnb.Tree[*branch]

// engine is one search, as package bnb drives it.
type engine struct {
	Options
	ctx     context.Context
	problem *qp.Problem
	graph   *graph
	start   []int8
	memory  memory
	workers []*worker // by thread

	plan      rootPlan
	root      *fork // nil until the root splits
	heuristic heuristic
	forecast  forecast
}

func newEngine(ctx context.Context, p *qp.Problem, g *graph, start []int8, o Options, m memory) *engine {
	e := &engine{Options: o, ctx: ctx, problem: p, graph: g, start: start, memory: m}
	e.heuristic.disabled = o.without&genetics != 0
	for range m.workers {
		e.workers = append(e.workers, &worker{ctx: ctx, memory: &e.memory, without: o.without})
	}
	return e
}

func (e *engine) Root() openNode {
	return openNode{Name: prooflog.Root, Upper: e.graph.total(), Level: math.Inf(1)}
}

func (e *engine) Visit(v *bnb.Visit, n openNode) (left []openNode) {
	w := e.workers[v.Thread]
	w.incumbent, w.found, w.work, w.limit, w.steps = v.Best, nil, 0, v.Limit, v.Steps
	if n.State == nil {
		left = e.visitRoot(w)
	} else {
		w.threads, w.effort, w.affordable = v.Threads, 1, nodeProgramSeconds
		w.enter(n, e.root)
		left = w.bound(n.Name)
	}
	v.Best, v.Found, v.Work = w.incumbent, w.found, w.work
	switch {
	case left != nil:
		return left
	case !w.open():
		w.evidence.prove(v.Steps, w.upper)
		return nil
	case n.State == nil:
		n.Upper, n.Level = w.upper, w.level
	case v.Steps != nil:
		v.Steps.Reset() // the node was stopped, and stays as it was
	}
	return []openNode{n}
}

// Review looks for better states, and judges whether the proof is worth more work.
func (e *engine) Review(t *tree, visited openNode, left []openNode, work int64) bool {
	spent := e.Work > 0 && t.Work >= e.Work
	if visited.State == nil {
		e.forecast.note(t.Work, e.workers[0])
		e.searchStates(t, e.plan.split || spent && e.unsearched())
	} else {
		e.forecast.visited(visited, left, work)
		e.searchStates(t, false)
	}
	const often = 64 // a forecast goes through all open nodes
	return !spent || e.forecast.visits%(1+t.OpenCount()/often) != 0 || e.inReach(t)
}

func (e *engine) Justify(steps *prooflog.Steps, n openNode) {
	if n.State == nil {
		e.workers[0].evidence.prove(steps, n.Upper)
	} else {
		n.State.evidence().prove(steps, n.Upper)
	}
}

func (e *engine) Bytes(b *branch) float64 { return b.bytes() }
func (e *engine) Shed(b *branch) *branch  { return b.shed() }
