package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/search"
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

// bytes counts half of the parent, and twice over for the garbage collector.
func (b *branch) bytes() float64 {
	p := b.parent
	return float64(1000 + 4*len(p.rows.literals) + 17*p.rows.count() + 28*len(p.edges) + 16*p.n)
}

var kStall, kRounds = float64(0.1), int(float64(100))

// visit works on a branch until it is closed, split or stopped. It returns the branches that are left.
func (w *worker) visit(b *branch) []*branch {
	rows := w.rows
	rows.clear()
	rows.add(&b.parent.rows)
	copy(rows.multiplier, b.multiplier)
	w.node, w.bounds, w.ascent.centre = *b.parent, b.bounds, b.centre
	w.rows = rows
	w.impose([]int32{b.literal})
	for rounds := 0; w.open() && !w.stopped(); rounds++ {
		before := w.level
		if w.round(); before-w.level > kStall*w.gap() && rounds < kRounds && w.gap() > 0 {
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

// trial is a bond that has been probed both ways.
type trial struct {
	score float64
	sides [2]branch
}

var kProbes, kProbeIters, kProbePasses, kRefix = int(float64(2)), int(float64(10)), int(float64(2)), float64(1)

// split probes some bonds, and returns the two branches of the best.
// It returns none if it has closed the node or made it smaller instead.
func (w *worker) split(depth int) []*branch {
	if !w.open() {
		return nil
	}
	best := trial{score: -1}
	var settled []int32
	for bonds := range slices.Chunk(w.candidates(kProbes*lanes/2), lanes/2) {
		if settled = w.probe(bonds, &best); len(settled) > 0 {
			w.impose(settled)
			return nil
		}
	}
	parent := w.node
	parent.rows, parent.guide = w.rows.clone(), slices.Clone(w.guide)
	for i := range best.sides {
		side := &best.sides[i]
		side.parent, side.depth, side.parentLevel = &parent, depth, w.level
	}
	return []*branch{&best.sides[0], &best.sides[1]}
}

// probe ascends briefly with each side of each bond imposed, and keeps the best trial.
// It returns the literals whose opposites leave nothing better than best.
func (w *worker) probe(bonds []int32, best *trial) (settled []int32) {
	p, c := &w.prober, &w.certificate
	literals := make([]int32, 0, lanes)
	for _, e := range bonds {
		literals = append(literals, 2*e, 2*e+1)
	}
	p.load(&w.ascent, &w.rows, literals)
	for step := 0; step < kProbeIters && w.ctx.Err() == nil; step++ {
		for range kProbePasses {
			passLanes(p.x, p.multiplier, w.rows.literals, w.rows.ends)
		}
		recentreLanes(p.x, p.centre)
		w.work += workPerLaneStep * int64(kProbePasses) * int64(len(w.rows.literals)+len(w.edges)) / 2
	}
	var falls [lanes]float64
	estimates, gap := p.bounds(&w.rows), w.gap()
	for lane := range literals {
		falls[lane] = w.level - float64(c.rest) - float64(float64(estimates[lane])*w.worth)
	}
	side := func(lane int) branch {
		b := branch{literal: literals[lane], multiplier: column(p.multiplier, lane), centre: column(p.centre, lane)}
		c.weigh(&w.rows, b.multiplier)
		w.work += workPerWeighing * int64(len(w.rows.literals)+len(w.edges))
		b.bounds = bounds{min(w.upper, c.possible(c.given(b.literal))), w.level - falls[lane]}
		return b
	}
	for lane, literal := range literals {
		if falls[lane] >= gap && side(lane).upper <= w.best {
			settled = append(settled, literal^1)
		}
	}
	chosen, least := -1, float64(half/128*w.worth)
	for i, e := range bonds {
		score := math.Sqrt(max(falls[2*i], least) * max(falls[2*i+1], least))
		if w.gains[e] = float32(score); score > best.score {
			chosen, best.score = i, score
		}
		if debug != nil {
			debug(w, e, falls[2*i], falls[2*i+1])
		}
	}
	if chosen >= 0 && len(settled) == 0 {
		best.sides = [2]branch{side(2 * chosen), side(2*chosen + 1)}
	}
	return settled
}

var debug func(w *worker, e int32, a, b float64)
var kOld, kLoad, kDeg, kFrac = float64(0.5), float64(1), float64(1), float64(1)

// candidates returns the bonds most worth a probe: some that did well when last tried, and some new ones.
func (w *worker) candidates(count int) []int32 {
	load := search.Zeroed(&w.mender.gain, len(w.edges))
	for i, multiplier := range w.rows.multiplier {
		if multiplier > 0 {
			for _, literal := range w.rows.row(i) {
				load[literal>>1] += int64(multiplier)
			}
		}
	}
	strength := make([]float64, w.n)
	for e, ends := range w.edges {
		x := float64(w.ascent.centre[e]) / half
		s := float64(load[e]) * (1 - x*x)
		strength[ends.U] += s
		strength[ends.V] += s
	}
	type candidate struct {
		bond  int32
		score float64
	}
	var tried, fresh []candidate
	for e, ends := range w.edges {
		x := float64(w.ascent.centre[e]) / half
		doubt := 1 - float64(x*x)
		if w.gains[e] > 0 && doubt > 0.2 {
			tried = append(tried, candidate{int32(e), float64(w.gains[e]) * doubt})
		} else {
			fresh = append(fresh, candidate{int32(e), math.Pow(doubt+1e-6, kFrac) * math.Pow(float64(load[e]+1), kLoad) * math.Pow(1+strength[ends.U]*strength[ends.V], kDeg/2)})
		}
	}
	var bonds []int32
	take := func(from []candidate, count int) {
		slices.SortStableFunc(from, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		for _, c := range from[:min(count, len(from))] {
			bonds = append(bonds, c.bond)
		}
	}
	take(tried, int(kOld*float64(count)))
	take(fresh, count-len(bonds))
	return bonds
}
