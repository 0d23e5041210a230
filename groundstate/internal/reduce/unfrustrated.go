package reduce

import "github.com/spinglass/spinglass/groundstate/internal/qp"

// Unfrustrated returns a state that satisfies every bond, or nil if there is none.
func Unfrustrated(p *qp.Problem) []int8 { return UnfrustratedWithout(p, none) }

// UnfrustratedWithout returns a state that satisfies every bond but those of one site, or nil if there is none.
func UnfrustratedWithout(p *qp.Problem, apex int32) []int8 {
	spins := make([]int8, p.N())
	if apex != none {
		spins[apex] = 1
	}
	var queue []int32
	for root := range int32(p.N()) {
		if spins[root] != 0 {
			continue
		}
		spins[root], queue = 1, append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			for i, w := range p.Neighbours(v) {
				wanted := spins[v] * qp.Sign(p.W[p.Incident(v)[i]])
				if spins[w] == 0 {
					spins[w], queue = wanted, append(queue, w)
				} else if spins[w] != wanted && w != apex {
					return nil
				}
			}
		}
	}
	return spins
}
