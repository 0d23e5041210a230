//go:build !amd64 || purego

package cuts

func passLanes(x, multipliers []vector, literals, ends []int32) {
	passLanesGo(x, multipliers, literals, ends)
}

func recentreLanes(x, centre []vector) { recentreLanesGo(x, centre) }
