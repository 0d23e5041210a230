package torus

import (
	"math/bits"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/lattice/embedding"
)

// winding says, in two bits, which of two fixed cycles round the torus a set of
// edges meets an odd number of times. A closed curve through the faces can be
// shrunk to a point only if its winding is zero.
type winding uint8

// crosses reports whether a curve crosses a cycle an odd number of times. Bit 0
// and bit 1 of cycle stand for the two fixed cycles, and both for their sum.
func (w winding) crosses(cycle winding) bool { return bits.OnesCount8(uint8(w&cycle))&1 == 1 }

// Surface is a problem drawn on the torus. Goroutines may share it.
type Surface struct {
	problem *qp.Problem
	drawing *embedding.Embedding
	winding []winding // by edge
	edges   []int32   // of the component that goes round the torus
	aspect  float64   // roughly, the long way round over the short way
}

// New prepares to solve p, given a drawing of genus 1. It takes linear time.
func New(p *qp.Problem, drawing *embedding.Embedding) *Surface {
	s := &Surface{problem: p, drawing: drawing}
	s.findWindings()
	var lengths []int
	f := s.newFlood()
	for cycle := winding(1); cycle < 4; cycle++ {
		lengths = append(lengths, len(f.frame(s.face(s.edges[0]), cycle)))
	}
	slices.Sort(lengths)
	s.aspect = float64(lengths[1]) / float64(lengths[0])
	return s
}

// face returns a face beside an edge.
func (s *Surface) face(edge int32) int32 { return s.drawing.Face[2*edge] }

// findWindings picks the two cycles. A spanning forest of the sites and a
// spanning forest of the faces that does not cross it leave two edges over, by
// Euler's formula, and each closes a cycle in the first forest.
func (s *Surface) findWindings() {
	p := s.problem
	sites, free := newForest(p.Graph, nil), slices.Repeat([]bool{true}, p.M())
	for _, e := range sites.parent {
		if e != none {
			free[e] = false
		}
	}
	seen := make([]bool, s.drawing.Faces)
	var queue []int32
	for root := range int32(s.drawing.Faces) {
		if seen[root] {
			continue
		}
		seen[root], queue = true, append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			for d := range s.drawing.Boundary(queue[head]) {
				if beyond := s.drawing.Face[d^1]; free[d>>1] && !seen[beyond] {
					free[d>>1], seen[beyond], queue = false, true, append(queue, beyond)
				}
			}
		}
	}
	s.winding = make([]winding, p.M())
	bit, tree := winding(1), sites.tree[p.Edges()[slices.Index(free, true)].U]
	for i, e := range p.Edges() {
		if sites.tree[e.U] == tree {
			s.edges = append(s.edges, int32(i))
		}
		if !free[i] {
			continue
		}
		s.winding[i] = bit
		for _, v := range [...]int32{e.U, e.V} {
			for ; sites.parent[v] != none; v = p.Edges()[sites.parent[v]].Other(v) {
				s.winding[sites.parent[v]] ^= bit
			}
		}
		bit <<= 1
	}
}

// windingOf returns the winding of some edges.
func (s *Surface) windingOf(edges []int32) (w winding) {
	for _, e := range edges {
		w ^= s.winding[e]
	}
	return w
}

// forest spans the sites breadth first.
type forest struct {
	trees  int
	tree   []int32 // by site
	parent []int32 // by site: the edge towards its root, or none
	order  []int32 // every site after its parent
}

// newForest spans g without the edges that are left out, which may be nil.
func newForest(g *lattice.Graph, leftOut []bool) forest {
	f := forest{tree: slices.Repeat([]int32{none}, g.N()), parent: make([]int32, g.N()), order: make([]int32, 0, g.N())}
	for root := range int32(g.N()) {
		if f.tree[root] != none {
			continue
		}
		f.tree[root], f.parent[root], f.order = int32(f.trees), none, append(f.order, root)
		for head := len(f.order) - 1; head < len(f.order); head++ {
			v := f.order[head]
			for i, w := range g.Neighbours(v) {
				if e := g.Incident(v)[i]; f.tree[w] == none && (leftOut == nil || !leftOut[e]) {
					f.tree[w], f.parent[w], f.order = int32(f.trees), e, append(f.order, w)
				}
			}
		}
		f.trees++
	}
	return f
}

// none stands for no edge or tree.
const none = -1
