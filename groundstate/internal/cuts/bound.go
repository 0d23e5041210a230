package cuts

import (
	"iter"
	"math/bits"

	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/whole"
)

// Σ|w| is scaled to about 2^fineBits: fine enough for fractions of a weight, with room above for the multipliers.
const (
	fineBits = 56
	mostLoad = 1 << 61
)

// exactBound turns multipliers, however poor, into bounds on a graph's value.
// Nothing else prunes a node or fixes a bond. It works in fine weights, which are the whole ones times a power of two,
// and every rounding raises the bound.
type exactBound struct {
	scale
	fine        []int64 // w·2^up/2^down, rounded down
	total       int64   // Σ|fine|
	rest        int64   // the constant, and all that the rounding lost
	step, known int64   // every value is known plus a multiple of step

	reduced []int64 // by bond: r = fine − Σ λ·σ
	bound   int64   // on Σ fine·x
}

// scale relates multipliers to fine weights, and those to whole ones.
type scale struct {
	up, down uint  // one of them is zero
	unit     int64 // what a multiplier of 1 is worth in fine weights
}

// counted yields the cuts that enter a bound, each with its multiplier and reserve together.
func (s scale) counted(pool *pool) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		room := mostLoad / s.unit // for Σ multiplier·length, so that nothing overflows
		for i := range pool.heads {
			multiplier := pool.total(i)
			load := multiplier * int64(len(pool.cut(i))+2*cliqueNeed)
			if multiplier <= 0 || load > room {
				continue
			}
			room -= load
			if !yield(i, multiplier) {
				return
			}
		}
	}
}

// weigh takes the multiplier of each cut, which with its reserve makes λ. Every state has Σ σ·x ≤ spare along a cut, whose literals
// have the signs σ. So with λ ≥ 0, Σ fine·x ≤ Σ r·x + Σ λ·spare ≤ Σ|r| + Σ λ·spare.
func (c *exactBound) weigh(pool *pool) {
	copy(c.reduced, c.fine)
	c.bound = 0
	for i, multiplier := range c.counted(pool) {
		lambda := multiplier * c.unit
		c.bound += lambda * int64(pool.spare(i))
		for _, literal := range pool.cut(i) {
			c.reduced[literal>>1] -= lambda * int64(sign(literal))
		}
	}
	for _, r := range c.reduced {
		c.bound += abs(r)
	}
}

// upper bounds the value of every state.
func (c *exactBound) upper() int64 { return c.possible(c.whole(c.bound)) }

// given bounds the value of the states in which a literal holds, though perhaps by no possible value.
func (c *exactBound) given(literal int32) int64 {
	r := c.reduced[literal>>1]
	return c.whole(c.bound - abs(r) + r*int64(sign(literal)))
}

// whole turns a bound on Σ fine·x into one on the value.
func (c *exactBound) whole(bound int64) int64 {
	return c.rest + min(max(bound, -c.total), c.total)>>c.up<<c.down
}

// possible returns the greatest value up to this one that a state might have.
func (c *exactBound) possible(value int64) int64 {
	return value - (value%c.step-c.known%c.step+2*c.step)%c.step
}

// needed returns the least value above best that a state might have.
func (c *exactBound) needed(best int64) int64 { return c.possible(best) + c.step }

// finestUnit returns the least unit in which every useful multiplier stays below mostMultiplier.
func (c *exactBound) finestUnit() int64 { return c.total/mostMultiplier + 1 }

// load prepares for a graph. The caller sets unit.
func (c *exactBound) load(g *graph) {
	width := bits.Len64(uint64(g.total()))
	c.up, c.down = uint(max(fineBits-width, 0)), uint(max(width-fineBits, 0))
	c.total, c.rest, c.known = 0, g.constant, g.constant
	search.Resized(&c.fine, len(g.w))
	search.Resized(&c.reduced, len(g.w))
	for e, w := range g.w {
		c.fine[e] = w << c.up >> c.down
		c.total += abs(c.fine[e])
		c.rest += w & (1<<c.down - 1)
		c.known += w
	}
	c.step = g.step()
}

// step returns a number that divides the difference of any two values. That is twice a cut's weight,
// and a cut is a sum of weighted degrees and doubled weights.
func (g *graph) step() int64 {
	var divisor int64
	degree := make([]int64, g.n)
	for e, ends := range g.edges {
		degree[ends.U] += g.w[e]
		degree[ends.V] += g.w[e]
		divisor = whole.GCD(divisor, 2*g.w[e])
	}
	for _, d := range degree {
		divisor = whole.GCD(divisor, d)
	}
	if divisor == 0 || divisor > 1<<58 { // then sums of steps might overflow
		return 1
	}
	return 2 * divisor
}
