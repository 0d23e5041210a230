//go:build !purego

package cuts

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s -pkg cuts

var vectorised = cpu.X86.HasAVX2

//go:noescape
func passAVX2(length, multipliers, literals *int32, heads *head, start, count int, shares *int32, least int32)

// pass leaves the last cuts to Go, as the kernel reads three literals ahead.
func (a *dualAscent) pass(r *pool, first, last int, least int32) {
	if safe := min(last, r.count()-3); vectorised && first < safe {
		passAVX2(&a.length[0], &r.multiplier[first], &r.literals[0], &r.heads[first], int(r.start(first)), safe-first, &shares[0], least)
		first = safe
	}
	a.passGo(r, first, last, least)
}

//go:noescape
func shortenAVX2(line, all *uint8, width int, hops *hop, count int)

//go:noescape
func leastSumAVX2(sums *uint16, plus, minus *uint8, width int, floor uint16) uint32

func shorten(line, all []uint8, hops []hop) {
	if vectorised && len(hops) > 0 {
		shortenAVX2(&line[0], &all[0], len(line), &hops[0], len(hops))
	} else {
		shortenGo(line, all, hops)
	}
}

func leastSum(sums []uint16, plus, minus []uint8, floor uint16) uint32 {
	if vectorised {
		return leastSumAVX2(&sums[0], &plus[0], &minus[0], len(sums), floor)
	}
	return leastSumGo(sums, plus, minus, floor)
}
