package lattice

import "slices"

// mesh is a planar subdivision under construction by Guibas and Stolfi's divide
// and conquer, which takes O(n log n) time and accepts collinear and cocircular
// points. Arcs e and e^1 are the two directions of one edge.
type mesh struct {
	points []intPoint
	arcs   []arc
	free   []int32 // arcs of deleted edges
}

// arc lies in a ring around its origin: next is anticlockwise, previous clockwise.
type arc struct{ origin, next, previous int32 }

// triangulate returns the Delaunay edges of distinct points sorted by x and then y.
// The edges are sorted too, so their order owes nothing to the method.
func triangulate(points []intPoint) []Edge {
	if len(points) < 2 {
		return nil
	}
	m := mesh{points: points, arcs: make([]arc, 0, 6*len(points))}
	m.build(0, int32(len(points)))
	keys := make([]int64, 0, len(m.arcs)/2)
	for e := 0; e < len(m.arcs); e += 2 {
		if u, v := m.arcs[e].origin, m.arcs[e+1].origin; u >= 0 {
			keys = append(keys, int64(min(u, v))<<32|int64(max(u, v)))
		}
	}
	slices.Sort(keys)
	edges := make([]Edge, len(keys))
	for i, key := range keys {
		edges[i] = Edge{int32(key >> 32), int32(key)}
	}
	return edges
}

func (m *mesh) from(e int32) intPoint   { return m.points[m.arcs[e].origin] }
func (m *mesh) to(e int32) intPoint     { return m.from(e ^ 1) }
func (m *mesh) alongLeft(e int32) int32 { return m.arcs[e^1].previous }

func (m *mesh) newEdge(u, v int32) int32 {
	e := int32(len(m.arcs))
	if last := len(m.free) - 1; last >= 0 {
		e, m.free = m.free[last], m.free[:last]
	} else {
		m.arcs = append(m.arcs, arc{}, arc{})
	}
	m.arcs[e], m.arcs[e^1] = arc{u, e, e}, arc{v, e ^ 1, e ^ 1}
	return e
}

// splice joins the rings of a and b, or parts them if they are one.
func (m *mesh) splice(a, b int32) {
	afterA, afterB := m.arcs[a].next, m.arcs[b].next
	m.arcs[a].next, m.arcs[afterB].previous = afterB, a
	m.arcs[b].next, m.arcs[afterA].previous = afterA, b
}

// connect adds an edge from the end of a to the origin of b, in their common left face.
func (m *mesh) connect(a, b int32) int32 {
	e := m.newEdge(m.arcs[a^1].origin, m.arcs[b].origin)
	m.splice(e, m.alongLeft(a))
	m.splice(e^1, b)
	return e
}

func (m *mesh) remove(e int32) {
	for _, side := range [2]int32{e, e ^ 1} {
		m.splice(side, m.arcs[side].previous)
		m.arcs[side].origin = -1
	}
	m.free = append(m.free, e)
}

// build triangulates points[low:high]. It returns the hull's anticlockwise arc
// out of the first point and its clockwise arc out of the last.
func (m *mesh) build(low, high int32) (first, last int32) {
	if high-low <= 3 {
		return m.buildSmall(low, high)
	}
	middle := (low + high) / 2
	first, left := m.build(low, middle)
	right, last := m.build(middle, high)
	for tangent := false; !tangent; { // find the lower common tangent
		switch {
		case turnsLeft(m.from(right), m.from(left), m.to(left)):
			left = m.alongLeft(left)
		case turnsLeft(m.from(left), m.to(right), m.from(right)):
			right = m.arcs[right^1].next
		default:
			tangent = true
		}
	}
	base := m.connect(right^1, left)
	if m.arcs[left].origin == m.arcs[first].origin {
		first = base ^ 1
	}
	if m.arcs[right].origin == m.arcs[last].origin {
		last = base
	}
	m.zip(base)
	return first, last
}

func (m *mesh) buildSmall(low, high int32) (first, last int32) {
	a := m.newEdge(low, low+1)
	if high-low == 2 {
		return a, a ^ 1
	}
	b := m.newEdge(low+1, low+2)
	m.splice(a^1, b)
	switch p := m.points[low:high]; {
	case turnsLeft(p[0], p[1], p[2]):
		m.connect(b, a)
	case turnsLeft(p[0], p[2], p[1]):
		c := m.connect(b, a)
		return c ^ 1, c
	}
	return a, b ^ 1
}

// zip joins two triangulations upwards from base, which runs from the right one to the left.
func (m *mesh) zip(base int32) {
	for {
		left, hasLeft := m.candidate(base, base^1, func(e int32) int32 { return m.arcs[e].next })
		right, hasRight := m.candidate(base, base, func(e int32) int32 { return m.arcs[e].previous })
		switch {
		case !hasLeft && !hasRight:
			return
		case !hasLeft || hasRight && inCircle(m.to(left), m.from(left), m.from(right), m.to(right)):
			base = m.connect(right, base^1)
		default:
			base = m.connect(base^1, left^1)
		}
	}
}

// candidate turns away from start, one end of base, removing edges that the next
// triangle would cross. It returns the first that stays, and whether it rises above base.
func (m *mesh) candidate(base, start int32, turn func(int32) int32) (int32, bool) {
	rises := func(e int32) bool { return turnsLeft(m.to(e), m.to(base), m.from(base)) }
	e := turn(start)
	if !rises(e) {
		return e, false
	}
	for next := turn(e); inCircle(m.to(base), m.from(base), m.to(e), m.to(next)); next = turn(e) {
		m.remove(e)
		e = next
	}
	return e, rises(e)
}
