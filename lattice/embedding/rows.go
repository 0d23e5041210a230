package embedding

import (
	"context"
	"iter"
	"slices"

	"github.com/spinglass/spinglass/internal/pace"
	"github.com/spinglass/spinglass/lattice"
)

// rows reads site numbers as places on a periodic grid, counted row by row.
// Most files are numbered so, and then no number of missing bonds hides the grid.
type rows struct{ width, height int32 }

// compass numbers the steps to the eight nearest places anticlockwise, by dy+1 and dx+1.
// Steps along a row or a column are even.
var compass = [3][3]int{{5, 6, 7}, {4, none, 0}, {3, 2, 1}}

// direction returns the compass number of the step from u to v, or none if they are not near.
func (r rows) direction(u, v int32) int {
	dx, dy := step(v%r.width-u%r.width, r.width), step(v/r.width-u/r.width, r.height)
	if max(dx, -dx, dy, -dy) > 1 {
		return none
	}
	return compass[dy+1][dx+1]
}

// step reads a difference of coordinates that spans a whole side as one step across the boundary.
func step(difference, side int32) int32 {
	switch {
	case side > 2 && difference == side-1:
		return -1
	case side > 2 && difference == 1-side:
		return 1
	}
	return difference
}

// possibleRows yields the grids, of sides 2 or more, on which every edge joins near places.
func possibleRows(g *lattice.Graph) iter.Seq[rows] {
	return func(yield func(rows) bool) {
		// Steps along a row fit most widths, so the check starts beyond them.
		from := max(0, slices.IndexFunc(g.Edges(), func(e lattice.Edge) bool { return e.V-e.U > 1 }))
		fits := func(r rows) bool {
			far := func(e lattice.Edge) bool { return r.direction(e.U, e.V) == none }
			return !slices.ContainsFunc(g.Edges()[from:], far) && !slices.ContainsFunc(g.Edges()[:from], far)
		}
		for n, side := int32(g.N()), int32(2); side*side <= n; side++ {
			if n%side != 0 {
				continue
			}
			for _, r := range slices.Compact([]rows{{side, n / side}, {n / side, side}}) {
				if fits(r) && !yield(r) {
					return
				}
			}
		}
	}
}

// drawInRows returns the drawing on the torus that the numbering suggests, or nil.
func drawInRows(ctx context.Context, g *lattice.Graph) *Embedding {
	for r := range possibleRows(g) {
		next := r.link(ctx, g)
		if pace.Cut(ctx, g.M()) {
			break
		}
		if e := fromNext(next); !pace.Cut(ctx, g.M()) && e.Genus(g) <= 1 {
			return e
		}
	}
	return nil
}

// link orders each site's edges by the compass. It gives up only where [pace.Cut] says so too.
func (r rows) link(ctx context.Context, g *lattice.Graph) []int32 {
	watch := pace.New(ctx)
	return linkTurns(g, func(v int32, edges []int32) []int32 {
		if watch.Ended(g.Degree(v) / 2) {
			return edges
		}
		var around [8]int32 // edge + 1
		for i, w := range g.Neighbours(v) {
			around[r.direction(v, w)] = g.Incident(v)[i] + 1
		}
		for _, e := range around {
			if e != 0 {
				edges = append(edges, e-1)
			}
		}
		return edges
	})
}
