//go:build !amd64 || purego

package cuts

func (a *dualAscent) pass(r *pool, first, last int, least int32) { a.passGo(r, first, last, least) }

func shorten(line, all []uint8, hops []hop) { shortenGo(line, all, hops) }

func leastSum(sums []uint16, plus, minus []uint8, floor uint16) uint32 {
	return leastSumGo(sums, plus, minus, floor)
}
