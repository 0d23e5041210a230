//go:build !purego

package cuts

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s -pkg cuts

var vectorised = cpu.X86.HasAVX2

//go:noescape
func passLanesAVX2(x, multipliers *vector, literals *int32, heads *head, count int)

//go:noescape
func recentreLanesAVX2(x, centre *vector, count int)

func passLanes(x, multipliers []vector, r *rows) {
	if vectorised && r.count() > 0 {
		passLanesAVX2(&x[0], &multipliers[0], &r.literals[0], &r.heads[0], r.count())
	} else {
		passLanesGo(x, multipliers, r)
	}
}

func recentreLanes(x, centre []vector) {
	if vectorised && len(x) > 0 {
		recentreLanesAVX2(&x[0], &centre[0], len(x))
	} else {
		recentreLanesGo(x, centre)
	}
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

//go:noescape
func addSampleLanesAVX2(mean, sample *vector, count int)

func addSampleLanes(mean, sample []vector) {
	if vectorised && len(sample) > 0 {
		addSampleLanesAVX2(&mean[0], &sample[0], len(sample))
	} else {
		addSampleLanesGo(mean, sample)
	}
}
