package cuts

import (
	"cmp"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/lattice"
)

// Distances here are the keys of cycles.go: lengths in 1024ths, with a toll for each bond.
const (
	wholeKey = one >> keyShift
	pairToll = 6
	// domainReach is the distance at which a site no longer belongs to another's domain.
	domainReach = 3 * wholeKey / 8
	// shortlisted is how many sites have their domains weighed in full.
	shortlisted = 32
)

// pairFinder chooses the two sites on whose product a node branches. They need not share a bond.
//
// The relaxation falls into domains, in which it knows the spins relative to each other. Tying the centres of two
// domains decides all products between them, so it lowers the bound far more than deciding one bond would.
// One of the two is always the heaviest domain, which grows with each tie. So the k-th tie down the tree relates
// a new domain to k others, and the bound falls faster with depth.
type pairFinder struct {
	stake      []float64 // by site: the weight of its bonds, of which undecided ones count more
	fromAnchor []int32   // by literal of a site: its distance from the heaviest domain's centre, up to wholeKey
	distance   []int32   // the same from the start of the latest walk
	reached    []int32   // the literals at which that is below wholeKey
	ranked     []candidate
	queue      buckets
	arcs       int64 // that it has looked at
}

type candidate struct {
	site  int32
	score float64
}

func byScore(a, b candidate) int { return cmp.Or(cmp.Compare(b.score, a.score), int(a.site-b.site)) }

// choose returns two sites that a path joins. The graph must have a bond, and the forest must be grown.
func (p *pairFinder) choose(g *graph, f *forest, a *dualAscent) lattice.Edge {
	p.load(g, a)
	anchor := p.heaviest(f, func(int32) float64 { return 1 })
	p.walk(f, anchor, wholeKey)
	copy(p.fromAnchor, p.distance)
	partner := p.heaviest(f, func(v int32) float64 {
		agree, differ := p.fromAnchor[2*v], p.fromAnchor[2*v+1]
		if v == anchor || min(agree, differ) == wholeKey {
			return 0
		}
		return promise(agree, differ)
	})
	return lattice.Edge{U: anchor, V: partner}
}

// promise rates two sites by the shortest paths between them along which they agree, and differ. A tie makes one of
// the two paths grow to a whole length. That lowers the bound most if it must push the other aside, since
// together they have no slack. It lowers the bounds of both children if the two are about equally long.
func promise(agree, differ int32) float64 {
	tightness, lean := wholeKey/float64(max(agree+differ, wholeKey)), int64(agree-differ)
	return tightness * tightness * tightness * float64(wholeKey*wholeKey-lean*lean)
}

func (p *pairFinder) load(g *graph, a *dualAscent) {
	search.Zeroed(&p.stake, g.n)
	for e, ends := range g.edges {
		x := float64(clip(a.centre[e])) / half
		stake := float64(float64(abs(g.w[e])) * (1.5 - float64(x*x)))
		p.stake[ends.U] += stake
		p.stake[ends.V] += stake
	}
	for i := range search.Resized(&p.distance, 2*g.n) {
		p.distance[i] = wholeKey
	}
	p.fromAnchor, p.reached, p.arcs = append(p.fromAnchor[:0], p.distance...), p.reached[:0], 0
}

// membership says how far a site at some distance belongs to a domain.
func membership(distance int32) int32 {
	left := max(domainReach-distance, 0)
	return left * left * left
}

// share returns what a site adds to a domain at some distance, beyond what it adds to the anchor's.
func (p *pairFinder) share(v, distance int32) float64 {
	own := membership(distance) - membership(min(p.fromAnchor[2*v], p.fromAnchor[2*v+1]))
	return float64(p.stake[v] * float64(max(own, 0)))
}

// heaviest returns the site whose domain weighs most, times a factor. It passes over sites whose factor is zero.
// The nearest neighbours alone decide which sites are worth a walk.
func (p *pairFinder) heaviest(f *forest, factor func(v int32) float64) int32 {
	p.ranked = p.ranked[:0]
	for v := range int32(len(p.stake)) {
		if factor(v) == 0 || len(f.at(v)) == 0 {
			continue
		}
		weight := p.share(v, 0)
		for _, a := range f.at(v) {
			weight += p.share(a.to, a.length>>keyShift+pairToll)
		}
		p.ranked = append(p.ranked, candidate{v, weight * factor(v)})
	}
	slices.SortFunc(p.ranked, byScore)
	shortlist := p.ranked[:min(len(p.ranked), shortlisted)]
	for i, c := range shortlist {
		p.walk(f, c.site, domainReach)
		weight := 0.0
		for _, at := range p.reached {
			weight += p.share(at>>1, p.distance[at])
		}
		shortlist[i].score = weight * factor(c.site)
	}
	return slices.MinFunc(shortlist, byScore).site
}

// walk finds the distances below a limit from a site to the literals of all sites, by Dijkstra's method.
func (p *pairFinder) walk(f *forest, from, limit int32) {
	for _, at := range p.reached {
		p.distance[at] = wholeKey
	}
	p.reached = p.reached[:0]
	p.queue.clear()
	p.shorten(2*from, 0, limit)
	for key, at := p.queue.pop(); key != far; key, at = p.queue.pop() {
		if p.distance[at] != key {
			continue
		}
		for _, a := range f.at(at >> 1) {
			to, length := 2*a.to+(at^a.literal)&1, a.length>>keyShift
			p.shorten(to, key+length+pairToll, limit)
			p.shorten(to^1, key+wholeKey-length+pairToll, limit)
		}
		p.arcs += int64(len(f.at(at >> 1)))
	}
}

func (p *pairFinder) shorten(at, key, limit int32) {
	if key >= min(p.distance[at], limit) {
		return
	}
	if p.distance[at] == wholeKey {
		p.reached = append(p.reached, at)
	}
	p.distance[at] = key
	p.queue.push(uint32(key), at)
}
