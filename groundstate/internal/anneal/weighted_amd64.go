//go:build !purego

package anneal

import (
	"golang.org/x/sys/cpu"
)

//go:noescape
func sweepAVX2(spins *float32, visits *visit, count int, pairs *pair, variates *float32, half float32, state uint64)

func sweepWeighted(spins []float32, visits []visit, pairs []pair, half float32, state uint64) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sweepAVX2(&spins[0], &visits[0], len(visits), &pairs[0], &variates[0], half, state)
	} else {
		sweepWeightedGo(spins, visits, pairs, half, state)
	}
}
