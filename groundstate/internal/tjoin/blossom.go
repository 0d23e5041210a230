package tjoin

import "slices"

// contract makes a blossom of the cycle that a link between two outer regions closes.
func (m *matcher) contract(a, b int32, l link) {
	cycle := m.traceCycle(a, b, l)
	base, name := cycle[0].region, cycle[0].region
	var onward link
	for _, c := range cycle {
		if c.region == base || m.regions[c.region].size > m.regions[name].size {
			name, onward = c.region, c.onward
		}
	}
	g, radius := &m.regions[name], m.radius(name)
	id := m.newBlossom(blossom{g.floor, g.head, g.core, g.size, g.blossom, onward})
	turned := m.other[:0] // the children that were inner
	for _, c := range cycle {
		if m.fronts[c.region].role == inner {
			turned = append(turned, c)
		}
		if c.region == name {
			continue
		}
		child := &m.regions[c.region]
		m.assign(c.region, resting)
		m.rename(child, name, m.fronts[c.region].origin-radius)
		m.fronts[c.region].owner, child.within, child.parent = name, id, c.onward
		m.vertices[child.seat].next, g.head = g.head, child.head
		g.size += child.size
	}
	g.core, g.floor, g.blossom, g.mate = g.head, radius, id, m.regions[base].mate
	m.assign(name, outer)
	if base == m.root {
		m.root = name
	}
	for _, c := range turned {
		if c.region == name {
			m.watchList(m.blossoms[id].head, m.blossoms[id].size)
		} else {
			m.watchRegion(c.region)
		}
	}
}

// traceCycle lists the cycle through the tree and a link from a to b, beginning nearest the root.
// It climbs from both in turn, so that the cost is that of the cycle and not of the tree's height.
func (m *matcher) traceCycle(a, b int32, l link) []member {
	paths, tips := [2][]member{m.cycle[:0], m.other[:0]}, [2]int32{a, b}
	m.fronts[a].marked, m.fronts[b].marked = true, true
	side := 0
	for ; ; side ^= 1 {
		r := tips[side]
		if r == m.root {
			continue
		}
		mate := m.regions[r].mate
		above := m.top(mate.to)
		parent := m.regions[above].parent
		paths[side] = append(paths[side], member{r, mate}, member{above, parent})
		tips[side] = m.top(parent.to)
		if m.fronts[tips[side]].marked {
			break
		}
		m.fronts[tips[side]].marked = true
	}
	base := tips[side]
	for s, path := range paths {
		m.fronts[tips[s]].marked = false
		for i := 0; i < len(path); i += 2 {
			m.fronts[path[i].region].marked = false
			if path[i].region == base {
				paths[s] = path[:i]
			}
		}
	}
	m.cycle, m.other = paths[0], paths[1]
	m.cycle = append(m.cycle, member{region: base})
	turn(m.cycle, l)
	m.cycle = append(m.cycle, m.other...)
	return m.cycle
}

// turn reverses a path, and makes last the link out of its new end.
func turn(path []member, last link) {
	slices.Reverse(path)
	for i := range len(path) - 1 {
		path[i].onward = path[i+1].onward.reversed()
	}
	path[len(path)-1].onward = last
}

func (m *matcher) newBlossom(b blossom) int32 {
	id := m.spare
	if id == none {
		m.blossoms = append(m.blossoms, b)
		return int32(len(m.blossoms) - 1)
	}
	m.spare, m.blossoms[id] = m.blossoms[id].previous, b
	return id
}

// rename hands a region's vertices to another name, whose radius is less by shift.
func (m *matcher) rename(g *region, name int32, shift int64) {
	for at, left := g.head, g.size; left > 0; left-- {
		v := &m.vertices[at]
		v.region, v.offset, at = name, v.offset+shift, v.next
	}
}

// child returns the child of the outermost blossom r that holds a terminal.
func (m *matcher) child(r, terminal int32) int32 {
	for terminal != r {
		owner := m.fronts[terminal].owner
		if owner == r && m.regions[terminal].within == m.regions[r].blossom {
			break
		}
		terminal = owner
	}
	return terminal
}

// dissolve undoes the outermost blossom r, except that it renames no vertices. It returns
// the children in the order of their cycle, beginning with the one that inherits the mate.
func (m *matcher) dissolve(r int32) []member {
	g := &m.regions[r]
	id, heir := g.blossom, m.child(r, g.mate.from)
	b := &m.blossoms[id]
	cycle := m.cycle[:0]
	for c := heir; c != heir || len(cycle) == 0; {
		onward := m.regions[c].parent
		if c == r {
			onward = b.onward
		}
		cycle = append(cycle, member{c, onward})
		c = m.child(r, onward.to)
	}
	for _, c := range cycle {
		m.fronts[c.region].owner = none
	}
	m.regions[heir].mate = g.mate
	g.floor, g.head, g.core, g.size, g.blossom = b.floor, b.head, b.core, b.size, b.previous
	b.previous, m.spare, m.cycle = m.spare, id, cycle
	return cycle
}

// pairOff matches the first of a path to the second, the third to the fourth, and so on.
func (m *matcher) pairOff(path []member) {
	for i := 0; i < len(path); i += 2 {
		m.pair(path[i].region, path[i+1].region, path[i].onward)
	}
}

// expand opens an inner blossom of no radius. The even way round from its mate
// to its parent stays in the tree, and the other children leave it in pairs.
func (m *matcher) expand(r int32) {
	m.work++
	parent, radius := m.regions[r].parent, m.radius(r)
	entry := m.child(r, parent.from)
	cycle := m.dissolve(r)
	last := slices.IndexFunc(cycle, func(c member) bool { return c.region == entry })
	if last%2 == 1 {
		closing := cycle[len(cycle)-1].onward.reversed()
		turn(cycle[1:], cycle[0].onward.reversed())
		cycle[0].onward, last = closing, len(cycle)-last
	}
	m.pairOff(cycle[1:])
	cycle[last].onward = parent
	for i, c := range cycle {
		g := &m.regions[c.region]
		if c.region != r {
			m.rename(g, c.region, radius-m.fronts[c.region].origin)
		}
		switch {
		case i > last:
			m.assign(c.region, resting)
		case i%2 == 1:
			m.enter(c.region, outer)
		default:
			g.parent = c.onward
			m.enter(c.region, inner)
		}
	}
	for _, c := range cycle {
		switch m.fronts[c.region].role {
		case inner:
			m.schedule(c.region)
		case outer:
			m.watchRegion(c.region)
		default:
			m.exposeRegion(c.region)
		}
	}
}

func (m *matcher) exposeRegion(r int32) {
	g := &m.regions[r]
	if !m.affords(g.size) {
		return
	}
	for v, left := g.head, g.size; left > 0; v, left = m.vertices[v].next, left-1 {
		m.expose(v)
	}
}
