package cuts

import "github.com/spinglass/spinglass/groundstate/internal/prooflog"

// A certificate names sites and bonds as the problem does, and lists only the bounds that close a node or fix
// a bond. A cut that holds in a node holds in all below it, so its multiplier may be written long after it was found.

// origins names the sites and bonds of a contracted graph in the problem's terms.
// For each, it holds a literal of the problem that equals its positive literal.
type origins struct{ sites, bonds []int32 }

func (o *origins) site(literal int32) int32 { return o.sites[literal>>1] ^ literal&1 }
func (o *origins) bond(literal int32) int32 { return o.bonds[literal>>1] ^ literal&1 }

// appendBonds appends the problem's names for literals of bonds.
func (o *origins) appendBonds(names, literals []int32) []int32 {
	for _, literal := range literals {
		names = append(names, o.bond(literal))
	}
	return names
}

// siteNumbers replaces each site by one of the problem's that it holds.
func (o *origins) siteNumbers(sites []int32) []int32 {
	for i, v := range sites {
		sites[i] = o.sites[v] >> 1
	}
	return sites
}

// contract returns the origins of a smaller graph, or nil if o is nil.
func (o *origins) contract(small *graph, siteImage, bondImage []int32) *origins {
	if o == nil {
		return nil
	}
	carry := func(names, image []int32, count int) []int32 {
		carried := make([]int32, count)
		for i, literal := range image {
			if literal >= 0 {
				carried[literal>>1] = names[i] ^ literal&1
			}
		}
		return carried
	}
	return &origins{carry(o.sites, siteImage, small.n), carry(o.bonds, bondImage, len(small.edges))}
}

// derivation is a clique as it was found, in the problem's terms. Its cut loses literals as the
// graph contracts, but stays the same inequality.
type derivation struct {
	corners clique
	paths   []int32 // each followed by prooflog.EndOfPath
}

// derive returns the derivation of a cut whose paths have the given ends, or nil if none is wanted.
func (c *cliqueFinder) derive(corners clique, cut []int32, ends []int) *derivation {
	if c.origins == nil {
		return nil
	}
	d, start := &derivation{paths: make([]int32, 0, len(cut)+len(ends))}, 0
	for i, corner := range corners {
		d.corners[i] = c.origins.site(corner)
	}
	for _, end := range ends {
		d.paths, start = append(c.origins.appendBonds(d.paths, cut[start:end]), prooflog.EndOfPath), end
	}
	return d
}

// evidence is the multipliers that prove a bound. It is empty if the steps so far prove the bound already.
type evidence struct {
	origins *origins
	pool    pool
	scale   scale
}

// evidence returns what proves the bound of an open node.
func (b *branch) evidence() evidence {
	if b.parent == nil || !b.parent.proves {
		return evidence{}
	}
	return evidence{b.parent.origins, b.parent.pool, b.parent.scale}
}

// keepEvidence copies the cuts, which have just lowered the node's bound. A later state may let that bound close the node.
func (w *worker) keepEvidence() {
	if w.steps != nil {
		w.kept.clear()
		w.kept.add(&w.pool)
		w.evidence = evidence{w.origins, w.kept, w.exact.scale}
	}
}

// sum writes the inequalities, and returns what a multiplier of 1 is worth.
func (e evidence) sum(steps *prooflog.Steps) prooflog.Scale {
	var names []int32
	for i, multiplier := range e.scale.counted(&e.pool) {
		if h := &e.pool.heads[i]; h.isClique() {
			d := e.pool.cliques[h.clique].derivation
			steps.Clique(multiplier, d.corners[:], d.paths)
		} else {
			names = e.origins.appendBonds(names[:0], e.pool.cut(i))
			steps.Cycle(multiplier, names)
		}
	}
	return prooflog.Scale{Num: e.scale.unit << e.scale.down, Den: 1 << e.scale.up}
}

// prove writes the steps of a bound, unless the evidence is empty.
func (e evidence) prove(steps *prooflog.Steps, upper int64) {
	if e.origins != nil {
		steps.Bound(upper, e.sum(steps))
	}
}

// logFix writes that, by the node's multipliers, every state that beats the incumbent obeys the literals.
func (w *worker) logFix(literals []int32) {
	if w.steps != nil {
		scale := evidence{w.origins, w.pool, w.exact.scale}.sum(w.steps)
		w.steps.Fix(w.incumbent, scale, w.origins.appendBonds(nil, literals))
	}
}
