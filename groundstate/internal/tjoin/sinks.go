package tjoin

import (
	"errors"

	"github.com/spinglass/spinglass/internal/disjoint"
)

// A sink is a vertex that any number of regions may match, whatever its parity,
// and that no region covers, so that no search reads its arcs.
//
// One vertex of each component stays a sink, since its parity follows from that
// of the rest. Hubs, the other vertices of high degree, are sinks until all else
// is matched. They are then closed, those of least degree first, and each leaves
// at most one region to match.
const (
	hubDegree = 64 // the least degree of a hub
	hubGrowth = 16 // hubs are closed together if their degrees are within this factor
)

// placeSinks makes a sink of every hub, and of a vertex of highest degree in
// each component. Those are found as the roots of a union-find forest.
func (m *matcher) placeSinks(p Problem) error {
	vertices := m.vertices
	parent, odd := disjoint.New(len(vertices)), append([]bool(nil), p.Terminal...)
	for e := range p.Weight {
		u, v := parent.Root(p.Ends[2*e]), parent.Root(p.Ends[2*e+1])
		if u == v {
			continue
		}
		if vertices[u].degree() < vertices[v].degree() {
			u, v = v, u
		}
		parent[v], odd[u] = u, odd[u] != odd[v]
	}
	m.hubs = m.hubs[:0]
	for i, root := range parent {
		v := &vertices[i]
		switch {
		case int(root) == i && odd[i]:
			return errors.New("there is no T-join: a component has an odd number of terminals")
		case int(root) == i:
		case v.degree() >= hubDegree:
			m.hubs = append(m.hubs, int32(i))
		default:
			continue
		}
		v.region, v.terminal, v.trail = sink, sink, none
	}
	return nil
}

// closeHubs makes ordinary vertices of the hubs of less than a degree, and
// lists as roots the regions that this leaves unmatched. The regions that were
// matched to a hub touch each other through it, so they are matched in pairs.
func (m *matcher) closeHubs(p Problem, below int64) {
	waiting := make(map[int32]int32) // by hub that closes: a region with no partner yet, or none
	var closing, remaining []int32
	for _, hub := range m.hubs {
		if int64(m.vertices[hub].degree()) < below {
			closing, waiting[hub] = append(closing, hub), none
		} else {
			remaining = append(remaining, hub)
		}
	}
	for r := int32(firstRegion); int(r) < len(m.regions); r++ {
		l := m.regions[r].mate
		if l.to != sink || m.fronts[r].owner != none {
			continue
		}
		hub := p.Ends[2*l.edge]
		if m.vertices[hub].region != sink {
			hub = p.Ends[2*l.edge+1]
		}
		switch other, closes := waiting[hub]; {
		case !closes:
		case other == none:
			waiting[hub] = r
		default:
			m.settle(r, other, m.splice(l.reversed(), m.regions[other].mate.reversed()))
			waiting[hub] = none
		}
	}
	m.hubs, m.roots = remaining, m.roots[:0]
	for _, hub := range closing {
		m.vertices[hub].region = vacant
		switch r := waiting[hub]; {
		case r == none && p.Terminal[hub]:
			m.roots = append(m.roots, m.newRegion(hub, 0))
		case p.Terminal[hub]:
			l := m.regions[r].mate
			l.to = m.newRegion(hub, 0)
			m.settle(r, l.to, l)
		case r != none:
			m.regions[r].mate.to = none
			m.roots = append(m.roots, r)
		}
	}
}

// settle matches two open regions outside a search.
func (m *matcher) settle(from, to int32, l link) {
	m.pair(from, to, l)
	m.fronts[from].role, m.fronts[to].role = resting, resting
}
