package cuts

import (
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/bnb"
	"github.com/spinglass/spinglass/groundstate/internal/prooflog"
	"github.com/spinglass/spinglass/lattice"
)

const (
	// A node splits once a round gains less than this share of its gap, or of widestGap weights.
	nodeStall = 0.25
	widestGap = 3
	// fewestNodeRounds lets the first cuts through a new tie take effect before the node is judged.
	fewestNodeRounds = 3
)

// fork is a node as it was when it split. Its children share it, and it never changes.
type fork struct {
	node
	centre []int32
	pair   lattice.Edge // the sites whose spins agree in one child, and differ in the other
	proves bool         // its multipliers prove the children's bound, which is otherwise in the certificate already
}

// branch is the state of an open node. The root's is nil.
type branch struct {
	parent *fork
	differ bool // whether the spins of the parent's pair differ

	// A branch that is shed has no parent. It has only the contraction that leads to it from the root's last graph.
	image []int32
	sites int
}

// openNode is a node as the tree keeps it. Below the root, its level is the one at which its parent split.
type openNode = bnb.Node[*branch]

// bytes counts half of its parent, twice over for the garbage collector.
func (b *branch) bytes() float64 {
	if b == nil {
		return 0
	}
	p := b.parent
	if p == nil {
		return float64(400 + 8*len(b.image))
	}
	bytes := 1000 + 4*len(p.pool.literals) + 28*p.pool.count() + 32*len(p.pool.cliques) + 20*len(p.edges) + 4*(p.n+len(p.lineage.image))
	if p.origins != nil { // the cliques' derivations, of which a relative shares many
		bytes += 4*len(p.pool.literals) + 4*len(p.edges)
	}
	return float64(bytes)
}

// tie returns the contraction that leads from the parent to the branch.
func (b *branch) tie(t *ties) (image []int32, sites int) {
	t.reset(b.parent.n)
	if b.differ {
		t.tie(b.parent.pair, 1)
	} else {
		t.tie(b.parent.pair, 0)
	}
	return t.image()
}

// shed returns the branch without its cuts and multipliers.
func (b *branch) shed() *branch {
	if b == nil || b.parent == nil {
		return b
	}
	image, sites := b.tie(new(ties))
	return &branch{image: b.parent.lineage.then(image).image, sites: sites}
}

// stalled reports whether the level has fallen by less than a share of the gap. A wide gap counts as only
// a few weights, since it means a large tree, which even a small fall shrinks by much.
func (w *worker) stalled(fall, share float64) bool {
	return fall <= share*min(w.gap(), float64(widestGap*w.typical())) || w.gap() == 0
}

// enter makes an open node the worker's own. One that is shed starts again from the cuts of the root.
func (w *worker) enter(n openNode, root *fork) {
	b, start := n.State, n.State.parent
	image, sites := slices.Clone(b.image), b.sites
	if start == nil {
		start = root
	} else {
		image, sites = b.tie(&w.ties)
	}
	pool := w.pool
	pool.clear()
	pool.add(&start.pool)
	w.node, w.bounds, w.evidence, w.ascent.centre = start.node, bounds{n.Upper, n.Level}, b.evidence(), start.centre
	w.pool = pool
	w.contract(image, sites)
}

// bound works on the node until it is closed, stopped or split. In the last case it returns the children.
func (w *worker) bound(name prooflog.Name) []openNode {
	for rounds, lowest := 1, w.level; w.open() && !w.stopped(); rounds, lowest = rounds+1, min(lowest, w.level) {
		w.round()
		if !w.open() || w.stopped() || rounds < fewestNodeRounds || !w.stalled(lowest-w.level, nodeStall) {
			continue
		}
		if children := w.split(name); children != nil {
			return children
		}
	}
	return nil
}

// split returns the node's two children, or none if it has zoomed in instead.
func (w *worker) split(name prooflog.Name) []openNode {
	if w.zoomIn() {
		return nil
	}
	w.arranger.arrange(&w.pool, len(w.edges), 0) // idle cuts would only take up the open nodes' memory
	w.updateBound()
	w.forest.grow(w.graph, &w.ascent)
	parent := &fork{node: w.node, centre: slices.Clone(w.ascent.centre), proves: w.exact.upper() == w.upper}
	parent.pair = w.pairs.choose(w.graph, &w.forest, &w.ascent)
	w.work += workPerChoice*int64(len(w.edges)) + workPerArc*w.pairs.arcs
	parent.pool, parent.bestState, parent.scale = w.pool.clone(), slices.Clone(w.bestState), w.exact.scale
	if name == prooflog.Root {
		parent.lineage = &lineage{identity(w.n), w.lineage}
	}
	if w.steps != nil {
		if !parent.proves {
			w.evidence.prove(w.steps, w.upper)
		}
		w.steps.Branch(w.origins.sites[parent.pair.U], w.origins.sites[parent.pair.V])
	}
	child := func(differ bool) openNode {
		return openNode{Name: name.Child(!differ), Upper: w.upper, Level: w.level, State: &branch{parent: parent, differ: differ}}
	}
	return []openNode{child(false), child(true)}
}
