package lattice

import (
	"cmp"
	"math/big"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/rng"
)

func exactInCircle(a, b, c, d intPoint) bool {
	determinant := new(big.Int)
	rows := []intPoint{a.minus(d), b.minus(d), c.minus(d)}
	for i, p := range rows {
		minor := big.NewInt(rows[(i+1)%3].cross(rows[(i+2)%3]))
		determinant.Add(determinant, minor.Mul(minor, big.NewInt(p.norm())))
	}
	return determinant.Sign() > 0
}

func TestInCircleIsExactNearATie(t *testing.T) {
	random := rng.New(1, "circle")
	near := func(x, y int64) intPoint { // a corner of the whole box, give or take one
		return intPoint{x*(resolution-2) + int64(random.IntN(2)), y*(resolution-2) + int64(random.IntN(2))}
	}
	for range 1000 {
		a, b, c, d := near(0, 0), near(1, 0), near(1, 1), near(0, 1)
		if inCircle(a, b, c, d) != exactInCircle(a, b, c, d) {
			t.Fatalf("wrong for %v %v %v %v", a, b, c, d)
		}
	}
}

// Small boxes force collinear and cocircular points.
func TestTriangulationHasEmptyCircles(t *testing.T) {
	for _, box := range []int{2, 3, 5, 9, resolution} {
		for seed := range uint64(60) {
			random := rng.New(seed, "points")
			points := make([]intPoint, 1+random.IntN(40))
			for i := range points {
				points[i] = intPoint{int64(random.IntN(box)), int64(random.IntN(box))}
			}
			slices.SortFunc(points, func(p, q intPoint) int { return cmp.Or(cmp.Compare(p.x, q.x), cmp.Compare(p.y, q.y)) })
			checkDelaunay(t, slices.Compact(points))
		}
	}
}

func checkDelaunay(t *testing.T, points []intPoint) {
	t.Helper()
	g, err := NewGraph(len(points), triangulate(points))
	if err != nil {
		t.Fatalf("%v: %v", points, err)
	}
	var area int64
	faces := 0
	for face := range delaunayFaces(points, false, g) {
		a, b, c := points[face[0]], points[face[1]], points[face[2]]
		if !g.isCycle(face) || !turnsLeft(a, b, c) || slices.ContainsFunc(points, func(d intPoint) bool { return exactInCircle(a, b, c, d) }) {
			t.Fatalf("%v: %v is no Delaunay triangle", points, face)
		}
		area += b.minus(a).cross(c.minus(a))
		faces++
	}
	if _, components := g.Components(); components != 1 || g.N()-g.M()+faces != 1 || area != hullArea(points) {
		t.Fatalf("%v: %d edges and %d triangles do not fill the hull", points, g.M(), faces)
	}
}

// hullArea returns twice the area of the convex hull of sorted points, by monotone chains.
func hullArea(points []intPoint) (area int64) {
	points = slices.Clone(points)
	for range 2 {
		var chain []intPoint
		for _, p := range points {
			for len(chain) >= 2 && !turnsLeft(chain[len(chain)-2], chain[len(chain)-1], p) {
				chain = chain[:len(chain)-1]
			}
			chain = append(chain, p)
		}
		for i := 1; i < len(chain); i++ {
			area += chain[i-1].cross(chain[i])
		}
		slices.Reverse(points)
	}
	return area
}
