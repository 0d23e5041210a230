//go:build !amd64 || purego

package cuts

func passLanes(x, multipliers []vector, r *rows) { passLanesGo(x, multipliers, r) }

func recentreLanes(x, centre []vector) { recentreLanesGo(x, centre) }

func addSampleLanes(mean, sample []vector) { addSampleLanesGo(mean, sample) }

func shorten(line, all []uint8, hops []hop) { shortenGo(line, all, hops) }

func leastSum(sums []uint16, plus, minus []uint8, floor uint16) uint32 {
	return leastSumGo(sums, plus, minus, floor)
}
