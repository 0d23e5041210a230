package qp

import (
	"github.com/spinglass/spinglass/internal/accurate"
	"github.com/spinglass/spinglass/lattice"
)

// Filter returns the problem on the same sites with only the edges that keep accepts.
func (p *Problem) Filter(keep func(edge int32) bool) *Problem {
	edges, w := make([]lattice.Edge, 0, p.M()), make([]float64, 0, p.M())
	for i, e := range p.Edges() {
		if keep(int32(i)) {
			edges, w = append(edges, e), append(w, p.W[i])
		}
	}
	return New(p.N(), edges, w)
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
		edges, w := make([]lattice.Edge, 0, ends/2), make([]float64, 0, ends/2)
		for _, v := range sites {
			for i, u := range p.Neighbours(v) {
				if v < u && group[u] == group[v] {
					edges = append(edges, lattice.Edge{U: local[v], V: local[u]})
					w = append(w, p.W[p.Incident(v)[i]])
				}
			}
		}
		parts[g] = Part{New(len(sites), edges, w), sites}
	}
	return parts
}

// Contract ties each site v to its group g by s_v = spins[v]·t_g. It returns
// the problem in the t, and the value of the bonds inside groups, which add up to val.
func (p *Problem) Contract(group []int32, count int, spins []int8) (contracted *Problem, inside float64) {
	var edges []lattice.Edge
	var w []float64
	var fixed accurate.Sum
	for i, e := range p.Edges() {
		x := p.W[i] * float64(spins[e.U]*spins[e.V])
		if group[e.U] == group[e.V] {
			fixed.Add(x)
		} else {
			edges, w = append(edges, lattice.Edge{U: group[e.U], V: group[e.V]}), append(w, x)
		}
	}
	return New(count, edges, w), fixed.Value()
}

// Union puts problems side by side, numbering the sites of each after those of the one before.
func Union(problems []*Problem) *Problem {
	var edges []lattice.Edge
	var w []float64
	var offset int32
	for _, p := range problems {
		for _, e := range p.Edges() {
			edges = append(edges, lattice.Edge{U: e.U + offset, V: e.V + offset})
		}
		w, offset = append(w, p.W...), offset+int32(p.N())
	}
	return New(int(offset), edges, w)
}
