//go:build !amd64 || purego

package anneal

var (
	sweepWeighted = sweepWeightedGo
	sweepUnit     = sweepUnitGo
)
