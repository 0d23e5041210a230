package lattice

import (
	"cmp"
	"iter"
	"slices"

	"github.com/spinglass/spinglass/internal/rng"
)

var delaunay = Kind{
	Name: "delaunay", Summary: "the planar Delaunay triangulation of L×M random points in an L×M box",
	sides: 2, random: true, extent: gridExtent(2, 3), build: buildDelaunay,
}

func buildDelaunay(s Spec, random *rng.Source) layout {
	sides := s.sides(2)
	perUnit := resolution / slices.Max(sides)
	// A point's x runs up the box, so that sorted points are numbered from bottom to top.
	points := make([]intPoint, 0, sides[0]*sides[1])
	for n := cap(points); len(points) < n; {
		for len(points) < n {
			points = append(points, intPoint{int64(random.IntN(sides[1] * perUnit)), int64(random.IntN(sides[0] * perUnit))})
		}
		slices.SortFunc(points, func(p, q intPoint) int { return cmp.Compare(p.x*resolution+p.y, q.x*resolution+q.y) })
		points = slices.Compact(points)
	}
	return layout{
		sites: len(points),
		bonds: triangulate(points),
		position: func(v int32) Point {
			return Point{X: float64(points[v].y) / float64(perUnit), Y: float64(points[v].x) / float64(perUnit)}
		},
		faces: func(g *Graph) iter.Seq[[]int32] { return delaunayFaces(points, s.Dilution > 0, g) },
	}
}

// delaunayFaces yields the triangles that hold no point, each from its lowest corner.
func delaunayFaces(points []intPoint, diluted bool, g *Graph) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		if diluted { // what is left may not show that a triangle encloses points
			g = link(len(points), triangulate(points))
		}
		var fan []int32
		triangle := make([]int32, 3)
		for v := range int32(g.N()) {
			// Later points lie in a half-plane, where turning left is an order.
			fan = slices.DeleteFunc(append(fan[:0], g.Neighbours(v)...), func(w int32) bool { return w < v })
			slices.SortFunc(fan, func(a, b int32) int {
				return cmp.Compare(0, points[a].minus(points[v]).cross(points[b].minus(points[v])))
			})
			for i := 1; i < len(fan); i++ {
				if !yield(append(triangle[:0], v, fan[i-1], fan[i])) {
					return
				}
			}
		}
	}
}
