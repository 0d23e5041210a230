package cuts

import (
	"context"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/bound"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/pace"
)

// hubDegree returns the degree beyond which a site may be the hub: the fields' spin, or a cluster that has grown like it.
func hubDegree(n, m int) int { return 16 + 8*m/max(n, 1) }

// sweep is a breadth-first order of the sites, which goes around the hub and ends with it.
type sweep struct {
	order  []int32
	widest int // of its layers
	bonds  int // but for the hub's
}

func sweepOf(p *qp.Problem) sweep {
	hub, most := int32(-1), hubDegree(p.N(), p.M())
	for v := range int32(p.N()) {
		if p.Degree(v) > most {
			hub, most = v, p.Degree(v)
		}
	}
	s, seen := sweep{order: make([]int32, 0, p.N()), bonds: p.M()}, make([]bool, p.N())
	for start := range int32(p.N()) {
		if seen[start] || start == hub {
			continue
		}
		layer := len(s.order)
		s.order, seen[start] = append(s.order, start), true
		for layer < len(s.order) {
			sites := s.order[layer:]
			layer, s.widest = len(s.order), max(s.widest, len(sites))
			for _, v := range sites {
				for _, u := range p.Neighbours(v) {
					if !seen[u] && u != hub {
						s.order, seen[u] = append(s.order, u), true
					}
				}
			}
		}
	}
	if hub >= 0 {
		s.order, s.bonds = append(s.order, hub), p.M()-most
	}
	return s
}

// flat reports whether the layers are as short as on a surface.
func (s sweep) flat() bool { return float64(s.widest)*float64(s.widest) <= 10*float64(len(s.order)) }

// Hopeless reports, in linear time, whether p is a glass so large that no proof is to be expected: a cube from
// L = 17, or a dense graph from 80 sites. It is no glass if a plain descent comes near a plain bound.
// If ctx ends, it may say no.
func Hopeless(ctx context.Context, p *qp.Problem) bool {
	const widest, largestDense = 400, 80
	if p.N() < largestDense || pace.Cut(ctx, p.M()) {
		return false
	}
	var near float64
	switch s := sweepOf(p); {
	case s.widest > widest && !s.flat():
		near = 0.85
	case s.bonds > 16*p.N():
		near = 0.55
	default:
		return false
	}
	enough := near * bound.Cycles(ctx, p, bound.Quick)
	if pace.Cut(ctx, p.M()) {
		return false
	}
	for _, spins := range [][]int8{qp.AllUp(p.N()), p.Greedy()} {
		p.PolishUntil(ctx, spins)
		if p.Value(spins) >= enough {
			return false
		}
	}
	return true
}

// Cost estimates the time of a proof on one core, to an order of magnitude and within the options' work, and the least memory.
// The root's gap grows with the bonds that a surface could not hold, and the time doubles with every so many of them.
func Cost(p *qp.Problem, o Options) (seconds, bytes float64) {
	const largestSwept = 1 << 20 // bonds, beyond which even a surface takes minutes
	m, perDoubling := float64(p.M()), 250
	if p.Unit {
		perDoubling = 96
	}
	seconds = 1e-7 * m * math.Sqrt(m)
	if m <= largestSwept {
		if s := sweepOf(p); !s.flat() {
			seconds = math.Ldexp(4*seconds, min(max(s.bonds-2*p.N(), 0)/perDoubling, 64))
		}
	}
	return min(seconds, float64(o.limit())/WorkPerSecond), leastBytes(p.N(), p.M())
}
