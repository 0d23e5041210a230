package search

import (
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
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

// GraphOf copies a problem.
func GraphOf(p *qp.Problem) Graph {
	bonds := make([]Bond, p.M())
	for i, e := range p.Edges() {
		bonds[i] = Bond{e.U, e.V, p.W[i]}
	}
	return Graph{p.N(), bonds}
}

// Resized gives a buffer the length n, reusing its room, and returns it. Its contents are arbitrary.
func Resized[T any](buffer *[]T, n int) []T {
	*buffer = slices.Grow((*buffer)[:0], n)[:n]
	return *buffer
}

// Zeroed is Resized with cleared contents.
func Zeroed[T any](buffer *[]T, n int) []T {
	clear(Resized(buffer, n))
	return *buffer
}
