package tjoin

import (
	"math"

	"github.com/spinglass/spinglass/internal/rng"
)

// load sets up the graph, the sinks, and an unmatched region for every other terminal.
func (m *matcher) load(p Problem, ties *rng.Source) error {
	m.listArcs(p)
	if ties != nil {
		for _, v := range m.vertices {
			shuffle(m.arcs[v.first:v.last], ties)
		}
	}
	m.dropParallelArcs()
	if err := m.placeSinks(p); err != nil {
		return err
	}
	m.placeRegions(p.Terminal)
	if ties != nil {
		shuffle(m.roots, ties)
	}
	// These sizes are about what a lattice needs, and save the copies of a growing slice.
	m.blossoms, m.spare = cleared(m.blossoms, len(m.roots)/3)[:0], none
	m.trails = cleared(m.trails, len(m.roots)*3/2)[:0]
	m.now, m.work, m.poll = 0, 0, 0
	return nil
}

func shuffle[T any](s []T, random *rng.Source) {
	for i := len(s) - 1; i > 0; i-- {
		j := random.IntN(i + 1)
		s[i], s[j] = s[j], s[i]
	}
}

// listArcs builds the adjacency lists, without loops.
func (m *matcher) listArcs(p Problem) {
	vertices := cleared(m.vertices, len(p.Terminal))
	for end, v := range p.Ends {
		if v != p.Ends[end^1] {
			vertices[v].last++
		}
	}
	var total int32
	for i := range vertices {
		v := &vertices[i]
		v.first, v.last, total = total, total, total+v.last
	}
	arcs := cleared(m.arcs, int(total))
	for end, v := range p.Ends {
		if to := p.Ends[end^1]; v != to {
			arcs[vertices[v].last] = arc{2 * p.Weight[end>>1], to, int32(end >> 1)}
			vertices[v].last++
		}
	}
	m.vertices, m.arcs = vertices, arcs
}

// dropParallelArcs keeps only a lightest arc to each neighbour of a vertex of high degree.
func (m *matcher) dropParallelArcs() {
	const high = 8
	var position []int32 // by neighbour: 1 + where the last arc to it was put
	for i := range m.vertices {
		v := &m.vertices[i]
		if v.degree() < high {
			continue
		}
		if position == nil {
			position = make([]int32, len(m.vertices))
		}
		arcs := m.arcs[v.first:v.last]
		v.last = v.first
		for _, a := range arcs {
			if at := position[a.to] - 1; at < v.first {
				m.arcs[v.last] = a
				v.last++
				position[a.to] = v.last
			} else if a.weight < m.arcs[at].weight {
				m.arcs[at] = a
			}
		}
	}
}

// placeRegions starts each region as large as it can be without covering a
// second vertex or passing the middle of an edge to another terminal.
func (m *matcher) placeRegions(terminal []bool) {
	count := firstRegion
	for _, is := range terminal {
		if is {
			count++
		}
	}
	m.fronts, m.regions = cleared(m.fronts, count)[:firstRegion], cleared(m.regions, count)[:firstRegion]
	m.fronts[vacant], m.fronts[sink] = front{owner: none}, front{owner: none, role: open}
	m.roots = cleared(m.roots, count)[:0]
	for i := range int32(len(terminal)) {
		v := &m.vertices[i]
		if !terminal[i] || v.region == sink {
			continue
		}
		radius := int64(math.MaxInt64)
		for _, a := range m.arcs[v.first:v.last] {
			if terminal[a.to] {
				a.weight >>= 1
			}
			radius = min(radius, a.weight)
		}
		m.roots = append(m.roots, m.newRegion(i, radius))
	}
}

// newRegion adds an unmatched region around a terminal.
func (m *matcher) newRegion(seat int32, radius int64) int32 {
	r, v := int32(len(m.regions)), &m.vertices[seat]
	v.region, v.terminal, v.trail = r, r, none
	m.fronts = append(m.fronts, front{origin: radius, owner: none, role: open})
	m.regions = append(m.regions, region{head: seat, core: seat, seat: seat, size: 1, blossom: none, mate: link{to: none}})
	return r
}
