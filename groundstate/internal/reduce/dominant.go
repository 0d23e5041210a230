package reduce

import "github.com/spinglass/spinglass/groundstate/internal/qp"

const none = -1

// dominantBond returns a bond of v that weighs at least as much as its others
// together, or none. Every site of degree 1 or 2 has one.
func dominantBond(p *qp.Problem, whole []int64, v int32) int32 {
	bond, heaviest, others := int32(none), int64(0), int64(0)
	for _, e := range p.Incident(v) {
		weight := max(whole[e], -whole[e])
		if weight > heaviest {
			bond, heaviest, weight = e, weight, heaviest
		}
		others += weight
	}
	if heaviest < others {
		return none
	}
	return bond
}

// dominantTies ties each site to the other end of its dominant bond, leaving
// out one tie of any cycle. That gives a forest, and some optimum keeps all of
// its ties: flipping a site to satisfy its dominant bond loses nothing, and can
// be done from the roots down.
func dominantTies(p *qp.Problem) ties {
	t := ties{group: make([]int32, p.N()), sign: make([]int8, p.N())}
	const climbing = 2 // a sign is 0 before the climb reaches its site, and ±1 after
	type step struct{ site, bond int32 }
	var path []step
	whole := p.Whole()
	for start := range int32(p.N()) {
		v := start
		for t.sign[v] == 0 {
			bond := dominantBond(p, whole, v)
			t.sign[v] = climbing
			if bond == none || t.sign[p.Edges()[bond].Other(v)] == climbing {
				t.group[v], t.sign[v] = int32(len(t.root)), 1
				t.root = append(t.root, v)
				break
			}
			path, v = append(path, step{v, bond}), p.Edges()[bond].Other(v)
		}
		for ; len(path) > 0; path = path[:len(path)-1] {
			child := path[len(path)-1]
			t.group[child.site], t.sign[child.site] = t.group[v], t.sign[v]*qp.Sign(p.W[child.bond])
			v = child.site
		}
	}
	return t
}
