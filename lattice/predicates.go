package lattice

import "math/bits"

// resolution bounds coordinates, so that differences fit 31 bits, their
// products 62, and the in-circle determinant 125: every predicate is exact.
const resolution = 1 << 30

type intPoint struct{ x, y int64 }

func (p intPoint) minus(q intPoint) intPoint { return intPoint{p.x - q.x, p.y - q.y} }
func (p intPoint) cross(q intPoint) int64    { return p.x*q.y - p.y*q.x }
func (p intPoint) norm() int64               { return p.x*p.x + p.y*p.y }

// turnsLeft reports whether a, b, c run strictly anticlockwise.
func turnsLeft(a, b, c intPoint) bool { return b.minus(a).cross(c.minus(a)) > 0 }

// inCircle reports whether d lies strictly inside the circle through the anticlockwise a, b, c.
func inCircle(a, b, c, d intPoint) bool {
	a, b, c = a.minus(d), b.minus(d), c.minus(d)
	var determinant int128
	determinant.addProduct(a.norm(), b.cross(c))
	determinant.addProduct(b.norm(), c.cross(a))
	determinant.addProduct(c.norm(), a.cross(b))
	return determinant.high > 0 || determinant.high == 0 && determinant.low > 0
}

type int128 struct {
	high int64
	low  uint64
}

// addProduct adds x·y, for x ≥ 0.
func (s *int128) addProduct(x, y int64) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	if y < 0 {
		high -= uint64(x)
	}
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.high += int64(high + carry)
}
