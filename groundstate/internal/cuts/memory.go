package cuts

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

// memory divides the budget. Each share has a ceiling, so that any ample budget gives the same result.
type memory struct {
	literals           int     // of one node's rows
	workers            int     // that visit nodes
	program, search    float64 // bytes for the dynamic program in each worker, and for the genetic search
	stored, mostStored float64 // bytes of waiting branches at which the search dives, and at which it ends
}

const (
	bytesPerSite    = 120
	bytesPerBond    = 140
	bytesPerLiteral = 24 // with its share of a row, in two buffers that grow
	bytesPerLanes   = 4 * lanes
	fewestLiterals  = 4 // to a bond
	mostLiterals    = 32
	leastSpare      = 1 << 20
)

func leastBytes(n, m int) float64 {
	return float64(bytesPerSite*int64(n) + (bytesPerBond+fewestLiterals*bytesPerLiteral)*int64(m) + leastSpare)
}

// Cost estimates the time of the root on one core, as nobody can foresee the tree's, and the least memory.
func Cost(p *qp.Problem, o Options) (seconds, bytes float64) {
	const workPerBond = 50_000
	return float64(min(workPerBond*int64(p.M()), o.limit())) / WorkPerSecond, leastBytes(p.N(), p.M())
}

func memoryFor(n, m int, o Options) memory {
	spare := math.Inf(1)
	if o.Memory > 0 {
		spare = max(o.Memory-leastBytes(n, m), 0) + leastSpare
	}
	literals := min(fewestLiterals*float64(m)+spare/8/bytesPerLiteral, mostLiterals*float64(m)+1<<14, 1<<30)
	program := min(spare/16, 32<<20)
	worker := leastBytes(n, m) + float64(literals*bytesPerLiteral) + float64(bytesPerLanes*(2*float64(m)+literals/4)) + program
	return memory{
		literals: int(literals), workers: int(min(1+spare/4/worker, float64(o.Threads))),
		program: program, search: spare / 4, stored: min(spare/8, 256<<20), mostStored: spare / 4,
	}
}
