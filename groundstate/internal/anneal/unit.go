package anneal

import (
	"math/bits"

	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// The unit kernel keeps one replica in each bit of a word, and counts a site's
// broken bonds in all of them at once with adders made of bitwise operations.
// The lanes start apart, but share each turn's variate.
//
// words[2v] has the bits of the lanes in which site v is down, and words[2v+1]
// is its complement, so a link carries its sign in its index.
const unitLanes = 64

// group is as many links as three bits can count. Spare ones point back at the site.
type group [7]uint32

func (a *Annealer) linkUnit() {
	const size = uint32(len(group{}))
	groups := search.Resized(&a.groups, a.allot(size))
	put := func(v int32, link uint32) {
		groups[a.cursor[v]/size][a.cursor[v]%size] = link
		a.cursor[v]++
	}
	for _, b := range a.graph.Bonds {
		var negative uint32
		if b.W < 0 {
			negative = 1
		}
		put(b.U, 2*uint32(b.V)+negative)
		put(b.V, 2*uint32(b.U)+negative)
	}
	for v := range int32(a.graph.N) {
		for a.cursor[v]%size != 0 {
			put(v, 2*uint32(v))
		}
	}
}

func (b *Batch) spreadUnit() {
	words := search.Resized(&b.words, 2*len(b.Down))
	for v, down := range b.Down {
		words[2*v], words[2*v+1] = down, ^down
	}
}

func (b *Batch) gatherUnit() {
	for v := range b.Down {
		b.Down[v] = b.words[2*v]
	}
}

// sweepUnit gives every site its turn, at twice the temperature half.
func sweepUnit(words []uint64, visits []visit, groups []group, half float32, state uint64) {
	const size = uint32(len(group{}))
	for _, at := range visits {
		state = state*multiplier + increment
		// Half the cost of a flip is degree − 2·broken, which may be at most the allowance.
		allowance := int32(half * variates[state>>(64-variateBits)])
		need := uint32(max(int32(at.degree)-allowance+1, 0) >> 1)
		own := words[2*at.site : 2*at.site+2]
		s := own[0]
		if at.degree-1 < size {
			g := &groups[0]
			a, x := add(words[g[0]]^s, words[g[1]]^s, words[g[2]]^s)
			b, y := add(words[g[3]]^s, words[g[4]]^s, words[g[5]]^s)
			ones, z := add(a, b, words[g[6]]^s)
			twos, fours := add(x, y, z)
			s ^= atLeast(fours, need>>2, atLeast(twos, need>>1, ones|(uint64(need&1)-1)))
			groups = groups[1:]
		} else {
			count := (at.degree + size - 1) / size
			s ^= manyBroken(words, groups[:count], s, need)
			groups = groups[count:]
		}
		own[0], own[1] = s, ^s
	}
}

// manyBroken returns the lanes in which a site with the spins s has at least need broken bonds.
func manyBroken(words []uint64, groups []group, s uint64, need uint32) uint64 {
	var ones, twos, fours uint64
	var counter [28]uint64
	higher := counter[:bits.Len(uint(len(groups)))]
	for i := range groups {
		g := &groups[i]
		a, x := add(words[g[0]]^s, words[g[1]]^s, words[g[2]]^s)
		b, y := add(words[g[3]]^s, words[g[4]]^s, words[g[5]]^s)
		a, z := add(a, b, words[g[6]]^s)
		x, y = add(x, y, z)
		var carry uint64
		ones, carry = add(ones, a, 0)
		twos, carry = add(twos, x, carry)
		fours, carry = add(fours, y, carry)
		for j, digit := range higher {
			higher[j], carry = add(digit, carry, 0)
		}
	}
	enough := atLeast(fours, need>>2, atLeast(twos, need>>1, atLeast(ones, need, ^uint64(0))))
	for j, digit := range higher {
		enough = atLeast(digit, need>>(3+j), enough)
	}
	return enough
}

// add is a full adder in each lane.
func add(a, b, c uint64) (sum, carry uint64) {
	odd := a ^ b
	return odd ^ c, a&b | odd&c
}

// atLeast extends a comparison of counts with a number by one higher digit:
// theirs in each lane, and the lowest bit of need. Where those tie, lower decides.
func atLeast(digit uint64, need uint32, lower uint64) uint64 {
	_, majority := add(digit, lower, uint64(need&1)-1)
	return majority
}
