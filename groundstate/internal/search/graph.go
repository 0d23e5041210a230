package search

import (
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/machine"
)

// Bond is a term W·s_U·s_V of val.
type Bond struct {
	U, V int32
	W    float64
}

// Graph is a problem as a bare list of bonds, which is far cheaper to rebuild
// than a [qp.Problem]. It has no loops and no zero weights.
type Graph struct {
	N     int
	Bonds []Bond
}

// Size is the work of a pass over g.
func (g Graph) Size() int { return g.N + len(g.Bonds) }

// GraphOf copies a problem.
func GraphOf(p *qp.Problem) Graph {
	bonds := machine.Large[Bond](p.M())
	for i, e := range p.Edges() {
		bonds[i] = Bond{e.U, e.V, p.W[i]}
	}
	return Graph{p.N(), bonds}
}

// Resized gives a buffer the length n, reusing its room, and returns it. Its contents are arbitrary.
func Resized[T any](buffer *[]T, n int) []T {
	if cap(*buffer) == 0 {
		*buffer = machine.Large[T](n)
	}
	*buffer = slices.Grow((*buffer)[:0], n)[:n]
	return *buffer
}

// Zeroed is Resized with cleared contents.
func Zeroed[T any](buffer *[]T, n int) []T {
	if cap(*buffer) == 0 {
		return Resized(buffer, n) // fresh pages are best left untouched
	}
	clear(Resized(buffer, n))
	return *buffer
}
