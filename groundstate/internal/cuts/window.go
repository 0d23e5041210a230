package cuts

import (
	"encoding/binary"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/disjoint"
	"github.com/spinglass/spinglass/internal/rng"
)

const (
	// A window's distances are bytes, in 256ths of one. The greatest stands for anything longer.
	byteShift = 13
	beyond    = math.MaxUint8
	// stripe is the bytes that a kernel takes at a time.
	stripe = 128

	// longestHop leaves out literals that no violated cut could afford.
	longestHop = 4 * one / 5
	// longestCycle is one and most of the tolls of four bonds, so that a short cycle needs hardly any violation.
	longestCycle = 262
	// mostCover is how many times over the windows of a round may hold the sites.
	mostCover = 2
)

// survey says how a window finds its distances.
type survey struct {
	sweeps int
	toll   int32 // is added to every length; it favours short paths, and makes each hop at least one
}

// A fine survey finds longer cuts, which give a lower bound and a slower ascent.
var quickSurvey, fineSurvey = survey{4, 2 << byteShift}, survey{6, 5 << byteShift / 4}

// window holds the distances between all literals of a few hundred sites.
// They come from sweeps of Bellman and Ford's method, for all sources at once.
type window struct {
	sites     int
	members   []int32 // the graph's number for each
	width     int     // the sites, rounded up to whole stripes
	distances []uint8 // a line for each literal of a site, with its distance from each site's literal 2v
	first     []int32 // of each literal's hops
	hops      []hop
	bonds     []int32 // by hop: the literal of the bond that it takes
	place     []int32 // by site of the graph: one more than its number here, or zero
}

// hop leads to another literal of a site.
type hop struct{ to, length int32 }

func (w *window) line(literal int32) []uint8 { return w.distances[int(literal)*w.width:][:w.width] }

// distance is that between two literals of sites.
func (w *window) distance(a, b int32) int32 { return int32(w.line(b ^ a&1)[a>>1]) }

// load finds the distances within some sites, and returns the stripes that it went through.
func (w *window) load(f *forest, sites []int32, s survey) (stripes int) {
	const mostArcs = 32
	if len(w.place) < len(f.spins) {
		w.place, w.members = make([]int32, len(f.spins)), nil
	}
	for _, v := range w.members {
		w.place[v] = 0
	}
	for i, v := range sites {
		w.place[v] = int32(i) + 1
	}
	w.members = sites
	w.first, w.hops, w.bonds = append(w.first[:0], 0), w.hops[:0], w.bonds[:0]
	for at := range int32(2 * len(sites)) {
		v := sites[at>>1]
		arcs := f.at(v)
		if v != f.hub {
			arcs = arcs[:min(len(arcs), mostArcs)]
		} else if len(arcs) > 4*len(sites) {
			arcs = f.arcsOfHub(sites)
		}
		for _, a := range arcs {
			if w.place[a.to] == 0 {
				continue
			}
			to := 2*(w.place[a.to]-1) + (at^a.literal)&1
			w.hops, w.bonds = append(w.hops, hop{to, (a.length + s.toll) >> byteShift}), append(w.bonds, a.literal)
			if length := one - a.length; length < longestHop {
				w.hops, w.bonds = append(w.hops, hop{to ^ 1, (length + s.toll) >> byteShift}), append(w.bonds, a.literal^1)
			}
		}
		w.first = append(w.first, int32(len(w.hops)))
	}

	w.sites, w.width = len(sites), (len(sites)+stripe-1)/stripe*stripe
	all := search.Resized(&w.distances, 2*len(sites)*w.width)
	all[0] = beyond
	for done := 1; done < len(all); done *= 2 {
		copy(all[done:], all[:done])
	}
	for v := range int32(len(sites)) {
		w.line(2 * v)[v] = 0
	}
	for sweep := range s.sweeps {
		for at := range int32(2 * len(sites)) {
			if sweep%2 == 1 {
				at = int32(2*len(sites)) - 1 - at
			}
			shorten(w.line(at), all, w.hops[w.first[at]:w.first[at+1]])
		}
	}
	return s.sweeps * len(w.hops) * w.width / stripe
}

// arcsOfHub finds the hub's arcs to some sites from their other ends, as it has too many to go through.
func (f *forest) arcsOfHub(sites []int32) (arcs []arc) {
	for _, v := range sites {
		if v == f.hub {
			continue
		}
		for _, a := range f.at(v) {
			if a.to == f.hub {
				a.to = v
				arcs = append(arcs, a)
			}
		}
	}
	return arcs
}

// path appends the literals of the bonds along a short path between two literals of sites.
// It goes down the distances from a, and fails if the sweeps have left those inconsistent, as they seldom do.
func (w *window) path(found *pool, a, b int32) bool {
	lines := [2][]uint8{w.line(a), w.line(a ^ 1)}
	fromA := func(at int32) int32 { return int32(lines[at&1][at>>1]) }
	for at := b; at != a; {
		next, end, left := w.first[at], w.first[at+1], fromA(at)
		for next < end && fromA(w.hops[next].to)+w.hops[next].length > left {
			next++
		}
		if next == end {
			return false
		}
		found.literals, at = append(found.literals, w.bonds[next]), w.hops[next].to // nearer, as no hop is free
	}
	return true
}

// cycles appends the most violated cycle through each bond, and returns the literals that it went through.
func (w *window) cycles(found *pool) (hops int) {
	for v := range int32(w.sites) {
		for i := w.first[2*v]; i < w.first[2*v+1]; i++ {
			h := w.hops[i]
			if h.to < 2*v || h.length+w.distance(2*v, h.to^1) >= longestCycle {
				continue
			}
			first := len(found.literals)
			found.literals = append(found.literals, w.bonds[i])
			if !w.path(found, 2*v, h.to^1) {
				found.abandon()
				continue
			}
			hops += len(found.literals) - first
			found.finish(head{need: 1}, 0)
		}
	}
	return hops
}

// windows covers the doubtful bonds by balls of sites, about other centres each time.
func (f *forest) windows(g *graph, size int, random *rng.Source) (windows [][]int32) {
	if g.n <= size+stripe {
		return [][]int32{disjoint.New(g.n)}
	}
	latest := make([]int32, g.n) // one more than the last ball that holds a site
	for _, i := range random.Perm(len(f.doubtful)) {
		centre := g.edges[f.doubtful[i]>>1].U
		if centre == f.hub {
			centre = g.edges[f.doubtful[i]>>1].V
		}
		if latest[centre] > 0 {
			continue
		}
		stamp, ball := int32(len(windows)+1), append(make([]int32, 0, size), centre)
		latest[centre] = stamp
		for i := 0; i < len(ball) && len(ball) < size; i++ {
			if ball[i] == f.hub {
				continue
			}
			for _, a := range f.at(ball[i]) {
				if latest[a.to] != stamp && len(ball) < size {
					ball, latest[a.to] = append(ball, a.to), stamp
				}
			}
		}
		windows = append(windows, ball)
		if len(windows)*size >= mostCover*g.n {
			break
		}
	}
	return windows
}

// shortenGo lowers a line of distances to what the hops offer. It takes eight bytes at a time, as two words of four.
func shortenGo(line, all []uint8, hops []hop) {
	for at := 0; at < len(line); at += 8 {
		word := binary.LittleEndian.Uint64(line[at:])
		even, odd := word&lowBytes, word>>8&lowBytes
		for _, h := range hops {
			word, length := binary.LittleEndian.Uint64(all[int(h.to)*len(line)+at:]), uint64(h.length)*eachQuarter
			even, odd = lesser(even, word&lowBytes+length), lesser(odd, word>>8&lowBytes+length)
		}
		binary.LittleEndian.PutUint64(line[at:], even|odd<<8)
	}
}

// A word holds four numbers below 2¹⁵.
const (
	eachQuarter = 0x0001_0001_0001_0001
	lowBytes    = 0xff * eachQuarter
	highBits    = 0x8000 * eachQuarter
)

// lesser returns the less of each pair of numbers in two words.
func lesser(a, b uint64) uint64 {
	difference := a | highBits - b
	exceeds := difference & highBits
	return a - difference&(exceeds-exceeds>>15)
}
