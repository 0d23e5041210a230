package cuts

import "github.com/spinglass/spinglass/groundstate/internal/search"

// The relaxation works in fixed point, so it is the same on every platform. A product of spins x runs
// from −half to half. A literal with the sign σ has the length half − σ·x, and a row asks for a total of one.
const (
	half = 1 << 20
	one  = 2 * half
	// longestRow keeps the sum of a row's lengths within an int32.
	longestRow = 1000
	// heaviest limits a bond's pull, so that it leaves room for the multipliers.
	heaviest = 256 * half
)

// ascent raises the multipliers by a proximal method. It holds x = clip(centre + pull − Σ λ·σ), where
// a bond's pull is its weight in the multipliers' unit. Each row in turn changes its λ by what would make it
// tight, and after every few passes the centre moves to x. Without the centre, such steps would stall.
type ascent struct {
	length []int32 // by literal, before clipping
	centre []int32 // by bond
}

// shares[k] is about 2¹⁶/k.
var shares = func() (s [1024]int32) {
	for k := range s {
		s[k] = int32(float64(1) * (1 << 16) / max(float64(k), float64(1)))
	}
	return s
}()

func clip(x int32) int32 { return min(max(x, -half), half) }

// x returns a bond's product of spins before clipping. Beyond ±half, it tells how firmly the bond is held.
func (a *ascent) x(e int) int32 { return half - a.length[2*e] }

// load starts from the centre and from the multipliers that c has just weighed.
func (a *ascent) load(c *certificate) {
	length, perUnit := search.Resized(&a.length, 2*len(a.centre)), 1/float64(c.unit)
	for e, r := range c.reduced {
		x := a.centre[e] + int32(float64(min(max(r, -heaviest*c.unit), heaviest*c.unit))*perUnit)
		length[2*e], length[2*e+1] = half-x, half+x
	}
}

// pass visits the rows from first up to last.
func (a *ascent) pass(r *rows, first, last int) {
	length, start := a.length, r.start(first)
	multipliers := r.multiplier[first:last]
	for i, end := range r.ends[first:last] {
		row := r.literals[start:end]
		start = end
		var sum int32
		var free uint32
		for _, literal := range row {
			l := length[literal]
			sum += min(max(l, 0), one)
			free += uint32((uint64(uint32(l)) - (one + 1)) >> 63)
		}
		step := max(int32(int64(one-sum)*int64(shares[free%1024])>>16), -multipliers[i])
		if step == 0 {
			continue
		}
		multipliers[i] += step
		for _, literal := range row {
			length[literal] += step
			length[literal^1] -= step
		}
	}
}

var kBeta = int32(float64(0) * 16)

// recentre moves the centre to x.
func (a *ascent) recentre() {
	length := a.length[:2*len(a.centre)]
	for e, centre := range a.centre {
		move := clip(half-length[2*e]) - centre
		move += move * kBeta >> 4
		a.centre[e] += move
		length[2*e] -= move
		length[2*e+1] += move
	}
}
