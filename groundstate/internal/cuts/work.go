package cuts

import "math"

// WorkPerSecond is about the work that one core does in a second.
const WorkPerSecond = 1e9

// The work of each step, for each bond, literal or arc that it goes through.
const (
	workPerOffer       = 25
	workPerForest      = 25
	workPerContraction = 20
	workPerCarry       = 4
	workPerWeighing    = 1
	workPerArranging   = 3
	workPerStep        = 3
	workPerLaneStep    = 4
	workPerArc         = 8
	workPerPlan        = 300
)

// tuning holds the limits of one solve.
type tuning struct {
	without      helpers
	programBytes float64
	mostLiterals int
}

// width returns the widest order that the dynamic program might afford.
func (t *tuning) width(seconds float64, n int) int {
	return min(max(math.Ilogb(seconds/1e-9/math.Sqrt(float64(n))), 4), 24)
}
