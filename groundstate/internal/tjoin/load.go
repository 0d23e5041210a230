package tjoin

import (
	"errors"
	"math"

	"github.com/spinglass/spinglass/internal/rng"
)

// load sets up the graph, the sinks, and an unmatched region for every other terminal.
func (m *matcher) load(p Problem, ties *rng.Source) error {
	m.link(p)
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
	m.blossoms, m.spare, m.trails = m.blossoms[:0], none, m.trails[:0]
	m.now, m.work, m.poll = 0, 0, pollInterval
	return nil
}

func shuffle[T any](s []T, random *rng.Source) {
	for i := len(s) - 1; i > 0; i-- {
		j := random.IntN(i + 1)
		s[i], s[j] = s[j], s[i]
	}
}

// link builds the adjacency lists, without loops.
func (m *matcher) link(p Problem) {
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
		if v.last-v.first < high {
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

// placeSinks finds the components by union and find, with a vertex of highest degree as each one's root.
func (m *matcher) placeSinks(p Problem) error {
	vertices := m.vertices
	parent, odd := make([]int32, len(vertices)), append([]bool(nil), p.Terminal...)
	for v := range parent {
		parent[v] = int32(v)
	}
	find := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	for e := range p.Weight {
		u, v := find(p.Ends[2*e]), find(p.Ends[2*e+1])
		if u == v {
			continue
		}
		if vertices[u].last-vertices[u].first < vertices[v].last-vertices[v].first {
			u, v = v, u
		}
		parent[v], odd[u] = u, odd[u] != odd[v]
	}
	for v, root := range parent {
		if int(root) != v {
			continue
		}
		if odd[v] {
			return errors.New("there is no T-join: a component has an odd number of terminals")
		}
		vertices[v].region, vertices[v].terminal, vertices[v].trail = sink, sink, none
	}
	return nil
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
	m.fronts, m.regions = cleared(m.fronts, count), cleared(m.regions, count)
	m.fronts[vacant], m.fronts[sink] = front{owner: none}, front{owner: none, role: open}
	m.roots = cleared(m.roots, count)[:0]
	r := int32(firstRegion)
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
		v.region, v.terminal, v.trail = r, r, none
		m.fronts[r] = front{origin: radius, owner: none, role: open}
		m.regions[r] = region{head: i, core: i, seat: i, size: 1, blossom: none, mate: link{to: none}}
		m.roots = append(m.roots, r)
		r++
	}
	m.fronts, m.regions = m.fronts[:r], m.regions[:r]
}
