// Package order finds elimination orders from a graph alone.
//
// A site's bag is the set of later sites that it touches, directly or through
// earlier ones. The dynamic program makes a table of 2^(|bag|−1) entries for
// each site, so the order sought is the one with the fewest entries in all.
//
// No one heuristic serves: sweeps win on lattices, least degree on trees and
// irregular graphs. Each component gets the best of several tries, with an
// effort that is a small share of the solve it would save. Effort is counted in
// steps of work, so the order depends on the graph and the options alone.
package order

import (
	"context"
	"errors"
	"math"

	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Widest is the width beyond which no memory holds a table.
const Widest = 48

// ErrTooWide means that no order within the width asked for was found.
var ErrTooWide = errors.New("the graph is too wide for the dynamic program")

// Score is what an order costs. Either number may be an overestimate.
type Score struct {
	Width   int     // the largest bag
	Entries float64 // of all tables
}

func (s *Score) add(bag int) {
	s.Width = max(s.Width, bag)
	s.Entries += entries(bag)
}

// entries returns 2^(bag−1).
func entries(bag int) float64 {
	const bias, infinite = 1023, 2047
	return math.Float64frombits(uint64(min(bag-1+bias, infinite)) << 52)
}

// search holds the state of Find, which treats one component at a time.
type search struct {
	ctx   context.Context
	g     *lattice.Graph
	apex  int32 // a site that comes last and belongs to no component, or −1
	hub   int   // the degree above which a sweep goes round a site
	limit int   // an order that is wider is of no use
	reach int   // a try is given up beyond this width

	best  []int32 // the component's sites, in the best order so far
	score Score   // of best
	try   []int32 // the order being built
	work  float64 // spent on this component, in about nanoseconds

	queue  buckets
	mark   []int // a site is marked if this equals stamp
	stamp  int
	count  []int32 // a number per site, for the try under way
	visits []int32
	filled filledGraph
}

// Find returns an order of g's sites. If maxWidth is positive and no order
// within it is found, the error is ErrTooWide. Quick asks for the least effort.
func Find(ctx context.Context, g *lattice.Graph, maxWidth int, quick bool) ([]int32, Score, error) {
	s := newSearch(ctx, g, maxWidth, quick)
	sites, total := make([]int32, 0, g.N()), Score{}
	placed := make([]bool, g.N())
	for root := range int32(g.N()) {
		if placed[root] || root == s.apex {
			continue
		}
		sites = append(sites, s.spread(root, math.MaxInt)...)
		s.best = sites[len(sites)-len(s.visits):]
		for _, v := range s.best {
			placed[v] = true
		}
		s.orderComponent(quick)
		if err := ctx.Err(); err != nil {
			return nil, Score{}, err
		}
		if maxWidth > 0 && s.score.Width > maxWidth {
			return nil, Score{}, ErrTooWide
		}
		total = Score{max(total.Width, s.score.Width), total.Entries + s.score.Entries}
	}
	if s.apex >= 0 {
		sites = append(sites, s.apex)
	}
	return sites, total, nil
}

func newSearch(ctx context.Context, g *lattice.Graph, maxWidth int, quick bool) *search {
	n := g.N()
	mean := 2*g.M()/max(n, 1) + 1
	s := &search{
		ctx: ctx, g: g, apex: -1, hub: 4 * mean, limit: Widest, reach: math.MaxInt - 1,
		queue: newBuckets(n), mark: make([]int, n), count: make([]int32, n),
		try: make([]int32, 0, n), visits: make([]int32, 0, n),
	}
	if maxWidth > 0 {
		s.limit, s.reach = min(maxWidth, Widest), maxWidth
		if !quick && maxWidth < Widest {
			s.reach += maxWidth / 2 // refinement may bring such an order within the limit
		}
	}
	// Some best order ends at any given site, so one can be set aside for free.
	// A field's site would otherwise hide the shape of the lattice.
	largest := 2 * mean
	for v := range int32(n) {
		if g.Degree(v) > largest {
			s.apex, largest = v, g.Degree(v)
		}
	}
	return s
}

// The measures of effort.
const (
	workPerEntry = 0.1 // what the solve takes
	workPerSite  = 60  // the same for each table, however small
	workPerEnd   = 8   // what a try takes for each end of an edge that it looks at
	effortShare  = 1.0 / 64
	mostWork     = 1e9
	mostSweeps   = 64
)

func (s *search) orderComponent(quick bool) {
	s.score, s.work = Score{math.MaxInt, math.Inf(1)}, 0
	s.sweep(s.farthest(s.visits[len(s.visits)-1]), false)
	cheap := s.score.Width <= s.limit && s.score.Entries*workPerEntry <= workPerSite*float64(len(s.best))
	if s.score.Width <= 1 || quick && cheap {
		return
	}
	s.leastDegree()
	if quick || s.score.Width <= 2 {
		return
	}
	random := rng.New(0, "elimination order")
	for i := 0; i < mostSweeps && s.work < s.budget()/2 && s.ctx.Err() == nil; i++ {
		root := s.best[random.IntN(len(s.best))]
		if i%8 < 4 {
			root = s.farthest(root)
		}
		s.sweep(root, i%2 == 0)
	}
}

// budget returns the work that the best order so far is worth.
func (s *search) budget() float64 {
	sites := float64(len(s.best))
	if s.score.Width > s.limit+s.limit/2 {
		return 0
	}
	solve := workPerEntry*min(s.score.Entries, sites*entries(s.limit)) + workPerSite*sites
	return min(effortShare*solve, mostWork*sites/float64(s.g.N()))
}

// promising reports whether an order that has cost this much so far could still be the best.
func (s *search) promising(sofar Score) bool {
	if s.score.Width > s.limit {
		return sofar.Width <= s.reach && sofar.Width < s.score.Width
	}
	return sofar.Width <= s.limit && sofar.Entries < s.score.Entries
}

// proceed appends a site to the try, and reports whether to go on with it.
// A try that is complete becomes the best.
func (s *search) proceed(v int32, bag int, sofar *Score) bool {
	s.try = append(s.try, v)
	sofar.add(bag)
	if !s.promising(*sofar) || len(s.try)%1024 == 0 && s.ctx.Err() != nil {
		return false
	}
	if len(s.try) < len(s.best) {
		return true
	}
	copy(s.best, s.try)
	s.score = *sofar
	return false
}

// spread lists the sites that root reaches, nearest first, through those of at
// most the given degree. The list is s.visits.
func (s *search) spread(root int32, degree int) []int32 {
	s.stamp++
	s.mark[root], s.visits = s.stamp, append(s.visits[:0], root)
	for head := 0; head < len(s.visits); head++ {
		around := s.g.Neighbours(s.visits[head])
		s.work += workPerEnd / 2 * float64(len(around))
		for _, u := range around {
			if s.mark[u] != s.stamp && u != s.apex && s.g.Degree(u) <= degree {
				s.mark[u], s.visits = s.stamp, append(s.visits, u)
			}
		}
	}
	return s.visits
}

// farthest returns a site far from v: on a grid, a corner.
func (s *search) farthest(v int32) int32 {
	visits := s.spread(v, s.hub)
	return visits[len(visits)-1]
}
