package cuts

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/rng"
)

const (
	corners    = 5
	cliqueNeed = 4
	// barred is added to the sums of a site that cannot be a corner.
	barred = 1 << 12

	// In a window's 256ths:
	nearest = 36 // corners count as at least so far apart, as those that coincide make only sums of cycles
	loudest = 40 // the most noise that is added to the first distances
	tolls   = 48 // about the sum of the tolls along a clique's paths

	leastCliqueViolation = one / 32
)

// clique is the corners of a clique, as literals of sites.
type clique [corners]int32

// cliqueFinder looks for violated cuts that no sum of cycles gives.
//
// Among five literals of sites, at least four pairs are equal in any state. Join each to the opposite of each
// other by a path, and every such pair breaks a literal on its path. So the lengths of the ten paths add up to 4
// or more, where cycles ask for only 10/3. The five corners come from a local search in a window,
// which starts at random sites and at the cliques that are in use.
type cliqueFinder struct {
	window
	sums  []uint16 // by literal of a site, the halves apart: its distances to the opposites of the corners
	noise []uint8
	seen  map[uint64]bool

	origins *origins // nil unless cliques need their derivations
}

// exchange adds one corner's distances to the sums, takes away another's, and returns the best next corner.
// A negative corner stands for the noise, or if that is nil for nothing.
func (c *cliqueFinder) exchange(in, out int32, noise []uint8) (best int32) {
	least := uint32(math.MaxUint32)
	for side := range int32(2) {
		sums := c.sums[int(side)*c.width:][:c.width]
		lines := [2][]uint8{c.noise[:c.width], c.noise[:c.width]}
		if noise != nil {
			lines[0] = noise[int(side)*c.width:][:c.width]
			lines[1] = lines[0]
		}
		if in >= 0 {
			lines[0] = c.line(in ^ 1 ^ side)
			sums[in>>1] += barred
		}
		if out >= 0 {
			lines[1] = c.line(out ^ 1 ^ side)
			sums[out>>1] -= barred
		}
		least = min(least, leastSum(sums, lines[0], lines[1], nearest)<<1|uint32(side))
	}
	return int32(least & (1<<17 - 1))
}

// leastSumGo adds a line to the sums and subtracts another, each raised to the floor. It returns the least sum,
// times 2¹⁶, plus its first place.
func leastSumGo(sums []uint16, plus, minus []uint8, floor uint16) uint32 {
	least := uint32(math.MaxUint32)
	for i := range sums {
		sums[i] += max(uint16(plus[i]), floor) - max(uint16(minus[i]), floor)
		least = min(least, uint32(sums[i])<<16|uint32(i))
	}
	return least
}

// search appends the violated cuts that it finds in the window, and returns its work. As x moves, the cliques
// in use cease to have the best corners and paths, but better ones are near. So it starts from some of those, and then at random.
func (c *cliqueFinder) search(a *dualAscent, used []clique, random *rng.Source, found *pool) (work int64) {
	const (
		revisited = 0.3 // the share of the cliques in use
		patience  = 48  // random tries without a first find, after which the window is taken to have none
	)
	if c.sites < corners {
		return 0
	}
	noise := c.prepare(random)
	before, tries := found.count(), max(5*min(c.sites, smallWindow)/8, min(3*c.sites/2, 2*patience))
	for _, outer := range used {
		if k, inside := c.inner(outer); inside && random.Float64() < revisited {
			steps := c.revisit(&k, random.IntN(corners))
			work += c.offer(a, k, steps, found)
		}
	}
	if found.count() > before {
		tries /= 3
	}
	for try := 0; try < tries && (try < patience || found.count() > before); try++ {
		k, steps := c.grow(2*int32(random.IntN(c.sites)), noise[random.IntN(c.width):])
		work += c.offer(a, k, steps, found)
	}
	return work + int64(len(used))
}

// prepare readies the buffers for a window, and returns three lines of noise.
func (c *cliqueFinder) prepare(random *rng.Source) (noise []uint8) {
	noise = search.Zeroed(&c.noise, 4*c.width)[c.width:] // after a line of zeros
	for i := range noise {
		noise[i] = nearest + uint8(random.IntN(loudest))
	}
	search.Resized(&c.sums, 2*c.width)
	if c.seen == nil {
		c.seen = map[uint64]bool{}
	}
	clear(c.seen)
	return noise
}

// inner numbers a clique's corners as the window does, and reports whether the window holds them all.
func (c *cliqueFinder) inner(k clique) (clique, bool) {
	for i, corner := range k {
		place := c.place[corner>>1]
		if place == 0 {
			return k, false
		}
		k[i] = 2*(place-1) + corner&1
	}
	return k, true
}

// clearSums starts a clique with no corners.
func (c *cliqueFinder) clearSums() {
	clear(c.sums)
	for i := c.sites; i < c.width; i++ {
		c.sums[i], c.sums[c.width+i] = barred, barred
	}
}

// grow makes a clique from one corner, greedily but for some noise, and lets it settle.
func (c *cliqueFinder) grow(first int32, noise []uint8) (k clique, steps int) {
	c.clearSums()
	for side := range 2 {
		leastSum(c.sums[side*c.width:][:c.width], noise[side*c.width:][:c.width], c.noise[:c.width], nearest)
	}
	k[0] = first
	for i := range corners - 1 {
		k[i+1] = c.exchange(k[i], -1, nil)
	}
	c.exchange(k[corners-1], -1, noise)
	steps = corners + 1 + c.settle(&k, -1)
	return k, steps
}

// revisit lets a clique settle afresh, from one of its corners on.
func (c *cliqueFinder) revisit(k *clique, first int) (steps int) {
	k[0], k[first] = k[first], k[0]
	c.clearSums()
	for _, corner := range k[:corners-1] {
		c.exchange(corner, -1, nil)
	}
	return corners - 1 + c.settle(k, k[corners-1])
}

// settle moves each corner in turn to its best place. The sums must hold all corners but last, if that is one.
func (c *cliqueFinder) settle(k *clique, last int32) (steps int) {
	const settled = 3 // corners in a row that stay where they are
	for still := 0; still < settled && steps < 2*corners; steps++ {
		at := &k[steps%corners]
		last = c.exchange(last, *at, nil)
		if last != *at {
			*at, still = last, 0
		} else {
			still++
		}
	}
	return steps
}

// offer records a clique if it is promising. It returns the work of that, and of the steps that led to it.
func (c *cliqueFinder) offer(a *dualAscent, k clique, steps int, found *pool) (work int64) {
	if c.promising(k) {
		work = workPerHop * int64(c.record(a, k, found))
	}
	return work + int64(steps)*(workPerExchange+int64(c.width)/workWidth)
}

// promising reports whether a clique is new, and its corners near enough to each other.
func (c *cliqueFinder) promising(k clique) bool {
	var total int32
	var hash uint64
	flip := slices.Min(k[:]) & 1
	for i, a := range k {
		hash += mix(a ^ flip)
		for _, b := range k[:i] {
			total += c.distance(a, b^1)
		}
	}
	if total > cliqueNeed*256+tolls || c.seen[hash] {
		return false
	}
	c.seen[hash] = true
	return true
}

// record writes a clique's cut if it is violated, and returns its length.
func (c *cliqueFinder) record(a *dualAscent, k clique, found *pool) int {
	first, whole := len(found.literals), true
	lengths := make([]int, 0, corners*(corners-1)/2) // of the cut, after each path
	for i, from := range k {
		for _, to := range k[:i] {
			whole = whole && c.path(found, from, to^1)
			lengths = append(lengths, len(found.literals)-first)
		}
	}
	cut := found.literals[first:]
	var total int64
	for _, literal := range cut {
		total += int64(min(max(a.length[literal], 0), one))
	}
	if whole && len(cut) <= longestCut && total < cliqueNeed*one-leastCliqueViolation {
		for i, corner := range k {
			k[i] = 2*c.members[corner>>1] + corner&1
		}
		found.finishClique(head{need: cliqueNeed}, 0, cliqueNote{k, c.derive(k, cut, lengths)})
	} else {
		found.abandon()
	}
	return len(cut)
}
