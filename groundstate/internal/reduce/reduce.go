// Package reduce breaks a problem into smaller ones without changing its optimum.
//
// It contracts bonds that some optimum satisfies, and cuts what is left at the
// sites that separate it. Each part is a minor of the whole, so it is no wider,
// and it is planar if the whole is. The time is linear.
package reduce

import (
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/accurate"
)

// Reduction is a problem in parts: the optimum is Settled plus those of the Parts.
type Reduction struct {
	Parts   []qp.Part // each shares at most one site with those before it
	Settled float64   // at least zero, so parts solved to a relative error give the whole to that error

	ties
}

// ties sets each site v to sign[v] times the spin of group[v], one of count groups.
type ties struct {
	group []int32
	sign  []int8
	count int
}

// New reduces p.
func New(p *qp.Problem) *Reduction {
	r := &Reduction{ties: ties{make([]int32, p.N()), qp.AllUp(p.N()), p.N()}}
	for v := range r.group {
		r.group[v] = int32(v)
	}
	// A contraction can make more bonds dominant. Rounds usually shrink the problem
	// geometrically; where they do not, what they would peel is narrow anyway.
	var settled accurate.Sum
	for work := 16*p.M() + 1<<20; work > 0; work -= len(r.group) + p.M() {
		round := dominantTies(p)
		if round.count == p.N() {
			break
		}
		var inside float64
		p, inside = p.Contract(round.group, round.count, round.sign)
		settled.Add(inside)
		for v, g := range r.group {
			r.group[v], r.sign[v] = round.group[g], r.sign[v]*round.sign[g]
		}
		r.count = round.count
	}
	r.Parts, r.Settled = blocks(p), settled.Value()
	return r
}

// Unchanged reports whether the only part has all the bonds of the problem.
func (r *Reduction) Unchanged() bool {
	return len(r.Parts) == 1 && r.count == len(r.group)
}

// Expand turns a state of each part into a state of the whole, whose value is Settled plus theirs.
func (r *Reduction) Expand(states [][]int8) []int8 {
	reduced := make([]int8, r.count) // zero until placed
	for i, part := range r.Parts {
		turn := int8(1)
		for at, v := range part.Sites {
			if reduced[v] != 0 {
				turn = reduced[v] * states[i][at]
			}
		}
		for at, v := range part.Sites {
			reduced[v] = turn * states[i][at]
		}
	}
	spins := make([]int8, len(r.group))
	for v, g := range r.group {
		spins[v] = r.sign[v] * (reduced[g] | 1) // a site in no part points up
	}
	return spins
}
