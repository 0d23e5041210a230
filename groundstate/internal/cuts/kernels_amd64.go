//go:build !purego

package cuts

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s -pkg cuts

var vectorised = cpu.X86.HasAVX2

//go:noescape
func passLanesAVX2(x, multipliers *vector, literals, ends *int32, count int)

//go:noescape
func recentreLanesAVX2(x, centre *vector, count int)

func passLanes(x, multipliers []vector, literals, ends []int32) {
	if vectorised && len(ends) > 0 {
		passLanesAVX2(&x[0], &multipliers[0], &literals[0], &ends[0], len(ends))
	} else {
		passLanesGo(x, multipliers, literals, ends)
	}
}

func recentreLanes(x, centre []vector) {
	if vectorised && len(x) > 0 {
		recentreLanesAVX2(&x[0], &centre[0], len(x))
	} else {
		recentreLanesGo(x, centre)
	}
}
