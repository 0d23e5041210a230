package qp

import (
	"context"
	"math"
)

// Glue is the paper's Lemmas 1 to 3. It takes pieces in order of their lowest
// site, and flips a whole piece if its bonds to earlier pieces sum to less than
// zero. Afterwards val is at least the sum of the values inside the pieces.
//
// piece[v] is site v's piece, from 0 to N−1, or negative if v is a piece by
// itself. Such single sites come last. Glue takes linear time.
func (p *Problem) Glue(piece []int32, spins []int8) {
	// Each piece is a list from first[piece] through next, in increasing order;
	// entries are site + 1, so that zero ends a list.
	first, next := make([]int32, p.N()), make([]int32, p.N())
	for v := int32(p.N()) - 1; v >= 0; v-- {
		if piece[v] >= 0 {
			next[v], first[piece[v]] = first[piece[v]], v+1
		}
	}
	placed := make([]int8, p.N()) // zero until placed, so unplaced sites exert no field
	place := func(head int32) {
		pull := 0.0
		for at := head; at != 0; at = next[at-1] {
			pull += p.LocalField(at-1, placed) * float64(spins[at-1])
		}
		sign := int8(1)
		if pull < 0 {
			sign = -1
		}
		for at := head; at != 0; at = next[at-1] {
			placed[at-1] = sign * spins[at-1]
		}
	}
	for v := range int32(p.N()) {
		if piece[v] >= 0 && placed[v] == 0 {
			place(v + 1)
		}
	}
	for v := range int32(p.N()) {
		if piece[v] < 0 {
			place(v + 1)
		}
	}
	copy(spins, placed)
}

// Polish flips single spins until no flip raises val.
func (p *Problem) Polish(spins []int8) { p.PolishUntil(context.Background(), spins) }

// PolishUntil is Polish, but gives up a long descent if ctx has ended. Most take a few
// visits to each site and always finish. Along weights that rise steadily, one is quadratic.
func (p *Problem) PolishUntil(ctx context.Context, spins []int8) {
	const visitsPerLook = 8 // to each site, between looks at the context
	pending := make([]int32, p.N())
	for v := range pending {
		pending[v] = int32(v)
	}
	var disturbed []int32
	settled := make([]bool, p.N())
	for visits := 0; len(pending) > 0; {
		if visits += len(pending); visits > visitsPerLook*p.N() {
			if visits = 0; ctx.Err() != nil {
				return
			}
		}
		for _, v := range pending {
			settled[v] = true
			if !p.gainsByFlip(v, spins) {
				continue
			}
			spins[v] = -spins[v]
			for _, w := range p.Neighbours(v) {
				if settled[w] {
					settled[w], disturbed = false, append(disturbed, w)
				}
			}
		}
		pending, disturbed = disturbed, pending[:0]
	}
}

// gainsByFlip ignores a gain that could be rounding error, so descent cannot cycle.
func (p *Problem) gainsByFlip(v int32, spins []int8) bool {
	gain := -p.LocalField(v, spins) * float64(spins[v])
	if gain <= 0 || p.Integral {
		return gain > 0
	}
	strength := 0.0
	for _, e := range p.Incident(v) {
		strength += math.Abs(p.W[e])
	}
	return gain > strength*float64(p.Degree(v))*0x1p-52
}
