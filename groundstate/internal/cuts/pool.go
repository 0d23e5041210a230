package cuts

import "slices"

// pool holds the cuts of a node. Each is a list of literals, which may repeat, of which every state breaks a certain number.
// A cut of which one literal must break is a closed walk with an odd number of "differ" literals.
type pool struct {
	literals   []int32
	heads      []head
	multiplier []int32
	cliques    []cliqueNote
}

// head describes a cut. The vector kernel knows its layout.
type head struct {
	end  int32  // in literals
	need uint8  // the fewest literals that a state breaks
	idle uint8  // the rounds since the multiplier was last positive
	pace uint16 // what the ascent takes of a step, in 256ths, as repeated literals make it overshoot; zero until arranged

	reserve int64 // what the multiplier has beyond the part that the ascent may take back
	clique  int32 // its place in the pool's cliques, if it is one
}

func (h *head) isClique() bool { return h.need > 1 }

// cliqueNote is what a clique has beside its literals.
type cliqueNote struct {
	corners    clique      // as literals of the node's sites
	derivation *derivation // nil unless a certificate is wanted
}

const (
	overPace       = 300 // a step that goes a little too far converges sooner
	mostMultiplier = 1 << 52
)

func (r *pool) count() int { return len(r.heads) }

func (r *pool) start(i int) int32 {
	if i == 0 {
		return 0
	}
	return r.heads[i-1].end
}

func (r *pool) cut(i int) []int32 { return r.literals[r.start(i):r.heads[i].end] }

// spare returns the most that Σ σ·x can be along a cut.
func (r *pool) spare(i int) int32 { return r.heads[i].end - r.start(i) - 2*int32(r.heads[i].need) }

// total returns the whole of a cut's multiplier.
func (r *pool) total(i int) int64 { return r.heads[i].reserve + int64(r.multiplier[i]) }

// setTotal divides a multiplier between the ascent and the reserve.
func (r *pool) setTotal(i int, total int64) {
	total = min(max(total, 0), mostMultiplier)
	r.multiplier[i] = int32(min(total, heaviest))
	r.heads[i].reserve = total - int64(r.multiplier[i])
}

// cliquesInUse lists the corners of the cliques that have a multiplier.
func (r *pool) cliquesInUse() (used []clique) {
	for i := range r.heads {
		if h := &r.heads[i]; h.isClique() && r.multiplier[i] > 0 {
			used = append(used, r.cliques[h.clique].corners)
		}
	}
	return used
}

func (r *pool) clear() { *r = pool{r.literals[:0], r.heads[:0], r.multiplier[:0], r.cliques[:0]} }

// finish makes a cut of the literals appended since the last.
func (r *pool) finish(h head, multiplier int32) {
	h.end = int32(len(r.literals))
	r.heads, r.multiplier = append(r.heads, h), append(r.multiplier, multiplier)
}

// finishClique is finish for a clique.
func (r *pool) finishClique(h head, multiplier int32, note cliqueNote) {
	h.clique, r.cliques = int32(len(r.cliques)), append(r.cliques, note)
	r.finish(h, multiplier)
}

// finishFrom is finish for a cut that comes from another pool.
func (r *pool) finishFrom(other *pool, h head, multiplier int32) {
	if h.isClique() {
		r.finishClique(h, multiplier, other.cliques[h.clique])
	} else {
		r.finish(h, multiplier)
	}
}

// abandon forgets the literals appended since the last cut.
func (r *pool) abandon() { r.literals = r.literals[:r.start(r.count())] }

func (r *pool) add(more *pool) {
	for _, h := range more.heads {
		h.end, h.clique = h.end+int32(len(r.literals)), h.clique+int32(len(r.cliques))
		r.heads = append(r.heads, h)
	}
	r.literals, r.multiplier = append(r.literals, more.literals...), append(r.multiplier, more.multiplier...)
	r.cliques = append(r.cliques, more.cliques...)
}

func (r *pool) clone() pool {
	return pool{slices.Clone(r.literals), slices.Clone(r.heads), slices.Clone(r.multiplier), slices.Clone(r.cliques)}
}
