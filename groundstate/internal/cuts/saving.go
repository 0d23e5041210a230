package cuts

import "github.com/spinglass/spinglass/groundstate/internal/checkpoint"

// Each function here both saves and loads. A change to any of them needs a new format in package checkpoint.

func (e *engine) Code(c *checkpoint.Codec, state **branch) {
	checkpoint.Shared(c, state, func(b *branch) {
		codeFork(c, &b.parent)
		checkpoint.Value(c, &b.differ)
		checkpoint.Slice(c, &b.image)
		checkpoint.Value(c, &b.sites)
	})
}

func (e *engine) CodeShared(c *checkpoint.Codec) {
	checkpoint.Value(c, &e.heuristic.searchRecord)
	checkpoint.Slice(c, &e.heuristic.bestState)
	checkpoint.Slice(c, &e.forecast.history)
	checkpoint.Value(c, &e.forecast.tally)
	codeFork(c, &e.root)
	if e.root == nil {
		e.codeRoot(c, e.workers[0])
	}
}

// codeRoot is for a root that has yet to split, and so lives in a worker.
func (e *engine) codeRoot(c *checkpoint.Codec, w *worker) {
	begun := w.lineage != nil
	checkpoint.Value(c, &begun)
	if !begun {
		return
	}
	checkpoint.Value(c, &e.plan.effort)
	checkpoint.Slice(c, &e.plan.levels)
	checkpoint.Value(c, &e.plan.split)
	w.code(c)
	checkpoint.Value(c, &w.bounds)
	checkpoint.Slice(c, &w.ascent.centre)
	codeOrigins(c, &w.evidence.origins)
	w.evidence.pool.code(c)
	checkpoint.Value(c, &w.evidence.scale)
	if c.Loading() && !c.Failed() {
		upper := w.upper // it must stay the one that the tree knows
		w.forest.load(w.graph)
		w.exact.load(w.graph)
		w.rescale()
		w.upper = upper
	}
}

func codeFork(c *checkpoint.Codec, pointer **fork) {
	checkpoint.Shared(c, pointer, func(f *fork) {
		f.code(c)
		checkpoint.Slice(c, &f.centre)
		checkpoint.Value(c, &f.pair)
		checkpoint.Value(c, &f.proves)
	})
}

func (n *node) code(c *checkpoint.Codec) {
	checkpoint.Shared(c, &n.graph, func(g *graph) {
		checkpoint.Value(c, &g.n)
		checkpoint.Slice(c, &g.edges)
		checkpoint.Slice(c, &g.w)
		checkpoint.Value(c, &g.constant)
		codeOrigins(c, &g.origins)
	})
	codeLineage(c, &n.lineage)
	n.pool.code(c)
	checkpoint.Value(c, &n.scale)
	checkpoint.Value(c, &n.worth)
	checkpoint.Value(c, &n.zoom)
	checkpoint.Slice(c, &n.bestState)
	checkpoint.Value(c, &n.manyCliques)
	checkpoint.Value(c, &n.tooWide)
}

func codeOrigins(c *checkpoint.Codec, pointer **origins) {
	checkpoint.Shared(c, pointer, func(o *origins) {
		checkpoint.Slice(c, &o.sites)
		checkpoint.Slice(c, &o.bonds)
	})
}

func codeLineage(c *checkpoint.Codec, pointer **lineage) {
	checkpoint.Shared(c, pointer, func(l *lineage) {
		checkpoint.Slice(c, &l.image)
		codeLineage(c, &l.parent)
	})
}

func (r *pool) code(c *checkpoint.Codec) {
	checkpoint.Slice(c, &r.literals)
	checkpoint.Slice(c, &r.multiplier)
	checkpoint.Slice(c, &r.heads)
	checkpoint.Each(c, &r.cliques, func(n *cliqueNote) {
		checkpoint.Value(c, &n.corners)
		checkpoint.Shared(c, &n.derivation, func(d *derivation) {
			checkpoint.Value(c, &d.corners)
			checkpoint.Slice(c, &d.paths)
		})
	})
}
