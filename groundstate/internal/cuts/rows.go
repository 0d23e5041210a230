package cuts

import (
	"math/bits"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// rows are cycle inequalities. Each is the literals along a closed walk, an odd number of them
// "differ", so every state breaks one.
type rows struct {
	literals   []int32
	ends       []int32 // of each row in literals
	multiplier []int32
	idle       []uint8 // the rounds since the multiplier was last positive
}

func (r *rows) count() int { return len(r.ends) }

func (r *rows) start(i int) int32 {
	if i == 0 {
		return 0
	}
	return r.ends[i-1]
}

func (r *rows) row(i int) []int32 { return r.literals[r.start(i):r.ends[i]] }

func (r *rows) clear() {
	*r = rows{r.literals[:0], r.ends[:0], r.multiplier[:0], r.idle[:0]}
}

// finish makes a row of the literals appended since the last.
func (r *rows) finish(multiplier int32, idle uint8) {
	r.ends, r.multiplier, r.idle = append(r.ends, int32(len(r.literals))), append(r.multiplier, multiplier), append(r.idle, idle)
}

// abandon forgets the literals appended since the last row.
func (r *rows) abandon() { r.literals = r.literals[:r.start(r.count())] }

func (r *rows) add(more *rows) {
	offset := int32(len(r.literals))
	for _, end := range more.ends {
		r.ends = append(r.ends, offset+end)
	}
	r.literals = append(r.literals, more.literals...)
	r.multiplier, r.idle = append(r.multiplier, more.multiplier...), append(r.idle, more.idle...)
}

func (r *rows) clone() rows {
	return rows{slices.Clone(r.literals), slices.Clone(r.ends), slices.Clone(r.multiplier), slices.Clone(r.idle)}
}

// arranger holds the buffers for rewriting rows.
type arranger struct {
	spare  rows
	slots  []slot
	keys   []int32
	counts []int32
	order  []int32
	seen   []int32
}

type slot struct {
	hash uint32
	row  int32 // plus one
}

// carry rewrites rows for a contracted graph of m bonds. Literals that hold go, and so do two that have become
// the same. A row with a broken literal, or with one and its opposite, says nothing any more.
func (a *arranger) carry(r *rows, bondImage []int32, m int) {
	out := &a.spare
	out.clear()
	seen := search.Zeroed(&a.seen, m) // one more than the place where a bond was last written
next:
	for i := range r.count() {
		first := int32(len(out.literals))
		for _, literal := range r.row(i) {
			literal = bondImage[literal>>1] ^ literal&1
			if literal == holds {
				continue
			} else if literal == broken {
				out.abandon()
				continue next
			}
			at, last := seen[literal>>1]-1, int32(len(out.literals))-1
			switch {
			case at < first || at > last || out.literals[at]>>1 != literal>>1:
				out.literals, seen[literal>>1] = append(out.literals, literal), last+2
			case out.literals[at] == literal:
				out.literals[at], seen[out.literals[last]>>1] = out.literals[last], at+1
				out.literals = out.literals[:last]
			default:
				out.abandon()
				continue next
			}
		}
		out.finish(r.multiplier[i], r.idle[i])
	}
	*r, *out = *out, *r
}

// arrange drops rows that have been idle for longer than patience, merges equal ones,
// and sorts the rest by length, which spares the ascent most mispredicted branches.
func (a *arranger) arrange(r *rows, patience uint8) {
	const lengths = 64
	slots := search.Zeroed(&a.slots, 2<<bits.Len(uint(r.count())))
	keys, counts := search.Resized(&a.keys, r.count()), search.Zeroed(&a.counts, lengths+1)
	for i := range keys {
		if keys[i] = -1; r.idle[i] > patience {
			continue
		}
		row := r.row(i)
		if twin := enter(slots, row, int32(i)); twin >= 0 {
			r.multiplier[twin] += r.multiplier[i]
			r.idle[twin] = min(r.idle[twin], r.idle[i])
			continue
		}
		keys[i] = int32(min(len(row), lengths-1))
		counts[keys[i]+1]++
	}
	for key := range len(counts) - 1 {
		counts[key+1] += counts[key]
	}
	order := search.Resized(&a.order, int(counts[len(counts)-1]))
	for i, key := range keys {
		if key >= 0 {
			order[counts[key]] = int32(i)
			counts[key]++
		}
	}
	out := &a.spare
	out.clear()
	for _, i := range order {
		out.literals = append(out.literals, r.row(int(i))...)
		out.finish(r.multiplier[i], r.idle[i])
	}
	*r, *out = *out, *r
}

// enter returns an earlier row with the same literals, or else enters this one and returns −1.
// Two rows that merely hash alike cost some of the bound, and none of its validity.
func enter(slots []slot, row []int32, index int32) int32 {
	var hash uint64
	for _, literal := range row {
		high, low := bits.Mul64(uint64(literal)+0x9e3779b97f4a7c15, uint64(literal)*0xbf58476d1ce4e5b9+1)
		hash += high ^ low
	}
	for at := hash >> 32; ; at++ {
		s := &slots[at&uint64(len(slots)-1)]
		if s.row == 0 {
			*s = slot{uint32(hash), index + 1}
			return -1
		} else if s.hash == uint32(hash) {
			return s.row - 1
		}
	}
}
