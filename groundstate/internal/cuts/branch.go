package cuts

import (
	"cmp"
	"slices"
)

const (
	// A node splits once a round gains less than this share of its gap, or of widestGap weights.
	nodeStall = 0.06
	widestGap = 3

	heats                 = 3 // of short probes
	heatSteps, finalSteps = 16, 96
)

// branch is a node that waits: its parent with one more literal, and where the probe of that literal ended.
type branch struct {
	bounds
	parent             *node // shared with its sibling, and never changed
	literal            int32
	multiplier, centre []int32
	depth              int
	parentLevel        float64
}

// bytes counts its own slices and half of its parent's, twice over for the garbage collector.
func (b *branch) bytes() float64 {
	p := b.parent
	return float64(1000 + 4*len(p.rows.literals) + 28*p.rows.count() + 28*len(p.edges) + 16*p.n)
}

// stalled reports whether a fall in the level is less than a share of the gap. A wide gap means a large tree,
// in which every round pays, so it counts as no more than a few weights.
func (w *worker) stalled(fall, share float64) bool {
	return fall <= share*min(w.gap(), widestGap*w.typical()) || w.gap() == 0
}

// visit works on a branch until it is closed, split or stopped. It returns the branches that are left.
func (w *worker) visit(b *branch) []*branch {
	rows := w.rows
	rows.clear()
	rows.add(&b.parent.rows)
	copy(rows.multiplier, b.multiplier)
	w.node, w.bounds, w.ascent.centre = *b.parent, b.bounds, b.centre
	w.rows = rows
	w.impose([]int32{b.literal})
	for lowest := w.level; w.open() && !w.stopped(); lowest = min(lowest, w.level) {
		if w.round(); !w.open() || w.stopped() || !w.stalled(lowest-w.level, nodeStall) {
			continue
		}
		if children := w.split(b.depth + 1); children != nil {
			return children
		}
	}
	if !w.open() {
		return nil
	}
	rest := *b
	rest.upper = w.upper
	return []*branch{&rest}
}

// candidate is a bond to branch on.
type candidate struct {
	bond  int32
	score float64
}

func byScore(a, b candidate) int { return cmp.Or(cmp.Compare(b.score, a.score), int(a.bond-b.bond)) }

// split returns the two branches of the best bond that it finds: short probes choose some, and a long one
// decides. It returns none if it has zoomed in instead, or contracted bonds that a probe settled.
func (w *worker) split(depth int) []*branch {
	const perProbe = lanes / 2
	if w.zoomIn() {
		return nil
	}
	candidates := w.candidates(heats * perProbe)
	if len(candidates) > perProbe {
		for heat := range slices.Chunk(candidates, perProbe) {
			if w.probe(heat, heatSteps) {
				return nil
			}
		}
		slices.SortFunc(candidates, byScore)
		candidates = candidates[:perProbe]
	}
	if w.probe(candidates, finalSteps) {
		return nil
	}
	parent := w.node
	parent.rows, parent.guide = w.rows.clone(), slices.Clone(w.guide)
	best := slices.Index(candidates, slices.MinFunc(candidates, byScore))
	children := []*branch{w.lane(2 * best), w.lane(2*best + 1)}
	for _, b := range children {
		b.parent, b.depth, b.parentLevel = &parent, depth, w.level
	}
	return children
}

// probe ascends with each side of each bond imposed, and scores the bonds by how far the level falls on both.
// If some sides leave nothing better than best, it imposes their opposites and reports that.
func (w *worker) probe(candidates []candidate, steps int) bool {
	p := &w.prober
	literals := make([]int32, 0, lanes)
	for _, c := range candidates {
		literals = append(literals, 2*c.bond, 2*c.bond+1)
	}
	p.load(&w.ascent, &w.rows, literals)
	start := w.ascent.bound(&w.rows)
	p.ascend(w.ctx, &w.rows, steps)
	w.work += workPerLaneStep * int64(steps+12) * int64(len(w.rows.literals)+len(w.edges)+2*w.rows.count()) / 4

	var settled []int32
	var falls [lanes]float64
	for lane, bound := range p.bounds(&w.rows) {
		p.levels[lane] = w.level + float64(float64(bound-start)*w.worth)
		falls[lane] = max(w.level-p.levels[lane], w.typical()/256)
		if lane < len(literals) && falls[lane] >= w.gap() && w.lane(lane).upper <= w.best {
			settled = append(settled, literals[lane]^1)
		}
	}
	for i := range candidates {
		candidates[i].score = falls[2*i] * falls[2*i+1]
	}
	if len(settled) > 0 {
		w.impose(settled)
	}
	return len(settled) > 0
}

// lane makes a branch of one lane of the last probe, with the bound that its multipliers prove.
func (w *worker) lane(lane int) *branch {
	p, c := &w.prober, &w.certificate
	b := &branch{literal: p.literals[lane], multiplier: column(p.multiplier, lane), centre: column(p.centre, lane)}
	c.weigh(&w.rows, b.multiplier)
	w.work += workPerWeighing * int64(len(w.rows.literals)+len(w.edges))
	b.bounds = bounds{min(w.upper, c.possible(c.given(b.literal))), p.levels[lane]}
	return b
}

// candidates returns the bonds most worth a probe: those in most doubt, on which the most rests.
func (w *worker) candidates(count int) []candidate {
	all := make([]candidate, len(w.edges))
	for i, multiplier := range w.rows.multiplier {
		if multiplier > 0 {
			for _, literal := range w.rows.row(i) {
				all[literal>>1].score += float64(multiplier)
			}
		}
	}
	for e, x := range w.ascent.centre {
		doubt := 1 + half*half - int64(clip(x))*int64(clip(x))
		all[e] = candidate{int32(e), (all[e].score + 1) * float64(doubt)}
	}
	slices.SortFunc(all, byScore)
	w.work += workPerCandidate * int64(len(all))
	return all[:min(count, len(all))]
}
