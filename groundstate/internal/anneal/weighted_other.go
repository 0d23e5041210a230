//go:build !amd64 || purego

package anneal

func sweepWeighted(spins []float32, visits []visit, pairs []pair, half float32, state uint64) {
	sweepWeightedGo(spins, visits, pairs, half, state)
}
