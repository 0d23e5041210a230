package qp

import "github.com/spinglass/spinglass/lattice"

// Sub returns a problem on n sites in which edges[i] has the weight of p's bonds[i].
// It takes the edges over.
func (p *Problem) Sub(n int, edges []lattice.Edge, bonds []int32) *Problem {
	if p.whole != nil {
		return inQuanta(n, edges, picked(p.whole, bonds), p.quantum)
	}
	return New(n, edges, picked(p.W, bonds))
}

func picked[T any](from []T, at []int32) []T {
	some := make([]T, len(at))
	for i, e := range at {
		some[i] = from[e]
	}
	return some
}

// Filter returns the problem on the same sites with only the edges that keep accepts.
func (p *Problem) Filter(keep func(edge int32) bool) *Problem {
	bonds := make([]int32, 0, p.M())
	for e := range int32(p.M()) {
		if keep(e) {
			bonds = append(bonds, e)
		}
	}
	return p.Sub(p.N(), picked(p.Edges(), bonds), bonds)
}

// Part is a subproblem whose site i is Sites[i] of the whole.
type Part struct {
	*Problem
	Sites []int32
}

// Place copies a part's spins to their sites in the whole.
func (part Part) Place(spins, whole []int8) {
	for i, v := range part.Sites {
		whole[v] = spins[i]
	}
}

// Groups lists the sites of each group in increasing order.
// Sites of a negative group belong to none.
func Groups(group []int32, count int) [][]int32 {
	size := make([]int32, count)
	for _, g := range group {
		if g >= 0 {
			size[g]++
		}
	}
	members, free := make([][]int32, count), make([]int32, len(group))
	for g, n := range size {
		members[g], free = free[:0:n], free[n:]
	}
	for v, g := range group {
		if g >= 0 {
			members[g] = append(members[g], int32(v))
		}
	}
	return members
}

// Split returns the subproblem that each group of sites induces, in linear time.
// Sites of a negative group belong to none.
func (p *Problem) Split(group []int32, count int) []Part {
	parts, local := make([]Part, count), make([]int32, p.N())
	for g, sites := range Groups(group, count) {
		ends := 0
		for i, v := range sites {
			local[v] = int32(i)
			ends += p.Degree(v)
		}
		if len(sites) == p.N() {
			parts[g] = Part{p, sites}
			continue
		}
		edges, bonds := make([]lattice.Edge, 0, ends/2), make([]int32, 0, ends/2)
		for _, v := range sites {
			for i, u := range p.Neighbours(v) {
				if v < u && group[u] == group[v] {
					edges = append(edges, lattice.Edge{U: local[v], V: local[u]})
					bonds = append(bonds, p.Incident(v)[i])
				}
			}
		}
		parts[g] = Part{p.Sub(len(sites), edges, bonds), sites}
	}
	return parts
}

// Contract ties each site v to its group g by s_v = spins[v]·t_g. It returns the problem in
// the t, and the value of the bonds inside groups, which add up to val. It adds the Whole weights.
func (p *Problem) Contract(group []int32, count int, spins []int8) (contracted *Problem, inside float64) {
	var edges []lattice.Edge
	var fixed int64
	whole := p.Whole()
	between := whole[:0]
	for i, e := range p.Edges() {
		x := whole[i] * int64(spins[e.U]*spins[e.V])
		if group[e.U] == group[e.V] {
			fixed += x
		} else {
			edges, between = append(edges, lattice.Edge{U: group[e.U], V: group[e.V]}), append(between, x)
		}
	}
	return inQuanta(count, edges, between, p.Quantum()), float64(fixed) * p.Quantum()
}

// Union puts parts of one Rounded problem side by side, numbering the sites of each after those of the one before.
func Union(problems []*Problem) *Problem {
	var edges []lattice.Edge
	var whole []int64
	var offset int32
	for _, p := range problems {
		for _, e := range p.Edges() {
			edges = append(edges, lattice.Edge{U: e.U + offset, V: e.V + offset})
		}
		whole, offset = p.AppendWhole(whole), offset+int32(p.N())
	}
	return inQuanta(int(offset), edges, whole, problems[0].Quantum())
}
