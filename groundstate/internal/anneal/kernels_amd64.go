//go:build !purego

package anneal

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s -pkg anneal

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func sweepWeightedAVX2(spins *float32, visits *visit, count int, links *pair, variates *float32, half float32, state uint64)

//go:noescape
func sweepUnitAVX2(spins *uint64, visits *visit, count int, links *group, variates *float32, half float32, state uint64)

func sweepWeighted(spins []float32, visits []visit, pairs []pair, half float32, state uint64) {
	if vectorised {
		sweepWeightedAVX2(&spins[0], &visits[0], len(visits), &pairs[0], &variates[0], half, state)
	} else {
		sweepWeightedGo(spins, visits, pairs, half, state)
	}
}

func sweepUnit(words []uint64, visits []visit, groups []group, half float32, state uint64) {
	if vectorised {
		sweepUnitAVX2(&words[0], &visits[0], len(visits), &groups[0], &variates[0], half, state)
	} else {
		sweepUnitGo(words, visits, groups, half, state)
	}
}
