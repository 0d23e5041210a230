package cuts

import (
	"math/bits"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// arranger holds the buffers for rewriting cuts.
type arranger struct {
	spare               pool
	slots               []slot
	keys, counts, order []int32
	sizes               []int32
	starts              []int32 // of each group of cuts, and the end of the last
	net                 []int16 // by bond, zero between cuts: its "agree" literals less its "differ" ones
}

type slot struct {
	hash uint32
	cut  int32 // plus one
}

// carry rewrites cuts for a contracted graph.
func (a *arranger) carry(r *pool, siteImage, bondImage []int32) {
	out := &a.spare
	out.clear()
	for i, h := range r.heads {
		need := int(h.need)
		for _, literal := range r.cut(i) {
			literal = bondImage[literal>>1] ^ literal&1
			if literal >= 0 {
				out.literals = append(out.literals, literal)
			} else if literal == broken {
				need--
			}
		}
		if !isUseful(need, h) {
			out.abandon()
			continue
		}
		h.need, h.pace = uint8(need), 0
		out.finishFrom(r, h, r.multiplier[i])
	}
	for i := range out.cliques {
		follow(out.cliques[i].corners[:], siteImage)
	}
	*r, *out = *out, *r
}

// isUseful reports whether a cut is worth keeping, now that only so many of its literals must break.
// A clique of which only one must break is no stronger than cycles are.
func isUseful(need int, was head) bool { return need >= min(int(was.need), 2) }

// tidy shortens a cut in place and sets its pace. It returns nil if the cut is useless. Of a literal and its
// opposite, a state breaks exactly one. A closed walk that takes a bond twice is as odd without it.
func (a *arranger) tidy(cut []int32, h *head) []int32 {
	for _, literal := range cut {
		a.net[literal>>1] += int16(sign(literal))
	}
	kept, squares, uncancelled := cut[:0], 0, 0
	for _, literal := range cut {
		if net := &a.net[literal>>1]; *net*int16(sign(literal)) > 0 {
			times := int(max(*net, -*net))
			*net -= int16(sign(literal))
			uncancelled, squares = uncancelled+1, squares+2*times-1
			if h.need == 1 && times > 1 {
				*net -= int16(sign(literal))
				uncancelled++
			} else {
				kept = append(kept, literal)
			}
		}
	}
	need := int(h.need) - (len(cut)-uncancelled)/2
	if !isUseful(need, *h) {
		return nil
	}
	h.need, h.pace = uint8(need), overPace
	if need > 1 {
		h.pace = uint16(max(overPace*len(kept)/squares, 1))
	}
	return kept
}

// arrange drops cuts that have been idle for longer than patience, tidies new ones and merges equal ones.
// It sorts the rest into groups, and those by length, which spares the ascent most mispredicted branches.
func (a *arranger) arrange(r *pool, bonds int, patience uint8) {
	const lengths = 128
	sizes := a.sift(r, bonds, patience)
	keys, groups := a.group(r, sizes, bonds)
	counts := search.Zeroed(&a.counts, groups*lengths+1)
	for i, size := range sizes {
		if size > 0 {
			keys[i] = keys[i]*lengths + min(size, lengths-1)
			counts[keys[i]+1]++
		}
	}
	for key := range len(counts) - 1 {
		counts[key+1] += counts[key]
	}
	for group := range search.Resized(&a.starts, groups+1) {
		a.starts[group] = counts[group*lengths]
	}
	order := search.Resized(&a.order, int(a.starts[groups]))
	for i, size := range sizes {
		if size > 0 {
			order[counts[keys[i]]] = int32(i)
			counts[keys[i]]++
		}
	}
	out := &a.spare
	out.clear()
	for _, i := range order {
		out.literals = append(out.literals, r.cut(int(i))[:sizes[i]]...)
		out.finishFrom(r, r.heads[i], r.multiplier[i])
	}
	*r, *out = *out, *r
}

// sift returns how many literals each cut keeps.
func (a *arranger) sift(r *pool, bonds int, patience uint8) []int32 {
	if len(a.net) < bonds {
		a.net = make([]int16, bonds)
	}
	slots, sizes := search.Zeroed(&a.slots, 2<<bits.Len(uint(r.count()))), search.Zeroed(&a.sizes, r.count())
	for i := range r.heads {
		h, cut := &r.heads[i], r.cut(i)
		if h.idle > patience {
			continue
		}
		if h.pace == 0 {
			cut = a.tidy(cut, h)
			if len(cut) == 0 {
				continue
			}
		}
		if twin := enter(slots, cut, h.need, int32(i)); twin >= 0 {
			r.setTotal(int(twin), r.total(int(twin))+r.total(i))
			r.heads[twin].idle = min(r.heads[twin].idle, h.idle)
		} else {
			sizes[i] = int32(len(cut))
		}
	}
	return sizes
}

// group lets threads share a pass. It divides the bonds into blocks twice, the second time half a block further on.
// A cut's group is the block of the first division that holds all its bonds, or else that of the second, or else the last group.
func (a *arranger) group(r *pool, sizes []int32, bonds int) (keys []int32, groups int) {
	const smallestBlock, mostBlocks = 2048, 64
	keys = search.Zeroed(&a.keys, len(sizes))
	if bonds < 2*smallestBlock {
		return keys, 1
	}
	highest := search.Resized(&a.order, len(sizes))
	var spans, total int64
	for i, size := range sizes {
		if size > 0 {
			cut := r.cut(i)[:size]
			keys[i], highest[i] = slices.Min(cut)>>1, slices.Max(cut)>>1
			spans, total = spans+int64(size)*int64(highest[i]-keys[i]), total+int64(size)
		}
	}
	blocks := int32(min(max(int64(bonds)/max(4*spans/max(total, 1), smallestBlock)&^1, 2), mostBlocks))
	block := int32(bonds-1)/blocks + 1
	for i, lowest := range keys {
		keys[i] = lowest / block
		if keys[i] == highest[i]/block {
			continue
		}
		keys[i] = blocks + (lowest+block/2)/block
		if keys[i] != blocks+(highest[i]+block/2)/block {
			keys[i] = 2*blocks + 1
		}
	}
	return keys, int(2*blocks + 2)
}

// phases returns the starts of the groups, in sets whose groups share no bond.
func (a *arranger) phases() [3][]int32 {
	blocks := (len(a.starts) - 2) / 2
	if blocks == 0 {
		return [3][]int32{a.starts[:1], a.starts[:1], a.starts}
	}
	return [3][]int32{a.starts[:blocks+1], a.starts[blocks : 2*blocks+2], a.starts[2*blocks+1:]}
}

// mix spreads a literal over 64 bits, so that sums of them tell sets apart.
func mix(literal int32) uint64 {
	high, low := bits.Mul64(uint64(literal)+0x9e3779b97f4a7c15, uint64(literal)*0xbf58476d1ce4e5b9+1)
	return high ^ low
}

// enter returns an earlier cut with the same literals, or else enters this one and returns −1.
// Two cuts that merely hash alike cost some of the bound, and none of its validity.
func enter(slots []slot, cut []int32, need uint8, index int32) int32 {
	hash := uint64(need)
	for _, literal := range cut {
		hash += mix(literal)
	}
	for at := hash >> 32; ; at++ {
		s := &slots[at&uint64(len(slots)-1)]
		if s.cut == 0 {
			*s = slot{uint32(hash), index + 1}
			return -1
		} else if s.hash == uint32(hash) {
			return s.cut - 1
		}
	}
}
