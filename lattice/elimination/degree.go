package elimination

import (
	"slices"

	"github.com/spinglass/spinglass/internal/pace"
	"github.com/spinglass/spinglass/lattice"
)

// longList is the degree above which a site's neighbours are too many to scan at each change.
const longList = 128

// filledGraph is what is left of a graph as sites go and their neighbours are
// joined up. Long lists keep sites that have gone, and the apex has no list.
type filledGraph struct {
	around [][]int32
	gone   []bool
	long   map[lattice.Edge]bool // the edges between sites with long lists
	free   []int32               // room for lists
	local  []int32               // each site's number in the core
	score  Score                 // of the sites that have gone
}

// reserve returns an empty list with the given capacity.
func (f *filledGraph) reserve(capacity int) []int32 {
	if len(f.free) < capacity {
		f.free = make([]int32, max(capacity, min(8*len(f.gone), 1<<16)))
	}
	list := f.free[:0:capacity]
	f.free = f.free[capacity:]
	return list
}

func (f *filledGraph) link(from, to int32) {
	list := f.around[from]
	if len(list) == cap(list) {
		list = append(f.reserve(2*len(list)+2), list...)
	}
	f.around[from] = append(list, to)
}

// joinLong records an edge between sites with long lists, and reports whether it is new.
func (f *filledGraph) joinLong(u, v int32) bool {
	e := lattice.Edge{U: min(u, v), V: max(u, v)}
	if f.long[e] {
		return false
	}
	if f.long == nil {
		f.long = make(map[lattice.Edge]bool)
	}
	f.long[e] = true
	return true
}

func (s *search) isLong(v int32) bool { return v == s.apex || s.g.Degree(v) > longList }

// startFilling begins a try by least degree. Ties go by the order of the component's sites given.
// It reports false if the context ends first.
func (s *search) startFilling(sites []int32) bool {
	f, watch := &s.filled, pace.New(s.ctx)
	if f.around == nil {
		f.around, f.gone = make([][]int32, s.g.N()), make([]bool, s.g.N())
	}
	s.try, f.score, f.long = s.try[:0], Score{}, nil
	s.queue.clear()
	for _, v := range sites {
		around := s.g.Neighbours(v)
		if watch.Ended(4 * len(around)) {
			return false
		}
		if f.around[v] == nil {
			f.around[v] = f.reserve(len(around) + 2)
		}
		f.around[v], f.gone[v], s.count[v] = append(f.around[v][:0], around...), false, int32(len(around))
		s.queue.push(v, s.count[v])
		for _, u := range around {
			if s.isLong(v) && s.isLong(u) {
				f.joinLong(u, v)
			}
		}
		s.work += workPerEnd * int64(len(around))
	}
	return true
}

// leastDegree goes on with the try, always taking a site with the fewest
// neighbours left. It pauses, and returns true, once all have more than upTo.
// It is exact up to width 2, and takes time Σ|bag|².
func (s *search) leastDegree(upTo int32) (paused bool) {
	f := &s.filled
	for {
		v := s.queue.first()
		if s.count[v] > upTo {
			return true
		}
		if !s.proceed(v, int(s.count[v]), &f.score) {
			return false
		}
		s.queue.remove(v)
		f.gone[v] = true
		bag := slices.DeleteFunc(f.around[v], func(u int32) bool { return f.gone[u] })
		for _, u := range bag {
			if !s.isLong(u) {
				s.fillShort(u, v, bag)
			} else if u != s.apex {
				s.fillLong(u, bag)
			}
		}
		for _, u := range bag {
			if u != s.apex {
				s.count[u]--
				s.queue.move(u, s.count[u])
			}
		}
	}
}

// fillShort drops the site gone from u's list, and joins u to the rest of the bag.
// It also tells the sites with long lists, which cannot look for themselves.
func (s *search) fillShort(u, gone int32, bag []int32) {
	f := &s.filled
	s.stamp++
	list, mark, stamp := f.around[u], s.mark, s.stamp
	mark[u] = stamp
	at := 0
	for i, w := range list {
		mark[w] = stamp
		if w == gone {
			at = i
		}
	}
	list[at] = list[len(list)-1]
	f.around[u] = list[:len(list)-1]
	for _, w := range bag {
		if mark[w] != stamp {
			s.addFill(u, w)
			if s.isLong(w) {
				s.addFill(w, u)
			}
		}
	}
	s.work += 3*workPerEnd + int64(len(list)+len(bag))
}

// fillLong joins u to the other sites of the bag that have long lists.
func (s *search) fillLong(u int32, bag []int32) {
	for _, w := range bag {
		if w != u && s.isLong(w) && s.filled.joinLong(u, w) {
			s.addFill(u, w)
			s.addFill(w, u)
		}
	}
}

func (s *search) addFill(from, to int32) {
	if from != s.apex {
		s.filled.link(from, to)
		s.count[from]++
	}
}
