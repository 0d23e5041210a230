package cuts

import (
	"cmp"
	"math"
)

// memory divides what the budget has beyond the least. Each share that shapes the search has a ceiling,
// so every ample budget gives the same result. Fewer threads run if their share is too small for all.
type memory struct {
	literals            int // in one node's cuts
	workers, separators int // threads that visit nodes, and that look for the root's cuts

	// In bytes:
	program float64 // for each worker's dynamic program
	search  float64 // for the genetic search
	stored  float64 // of open nodes, beyond which the search goes depth first
}

const (
	bytesPerSite    = 160
	bytesPerBond    = 280
	bytesPerLiteral = 32 // with its share of a cut, in two buffers that grow
	fewestLiterals  = 4  // to a bond
	mostLiterals    = 96
	windowBytes     = 4 << 20
	leastSpare      = 2 << 20
)

func leastBytes(n, m int) float64 {
	return float64(bytesPerSite*int64(n) + (bytesPerBond+fewestLiterals*bytesPerLiteral)*int64(m) + windowBytes + leastSpare)
}

func memoryFor(n, m int, o Options) memory {
	least, spare := leastBytes(n, m), math.Inf(1)
	if o.Memory > 0 {
		spare = max(o.Memory-least, 0) + leastSpare
	}
	eighth := float64(spare / 8)
	literals := min(int64(min(eighth/bytesPerLiteral, 1<<30))+fewestLiterals*int64(m), mostLiterals*int64(m)+1<<14, 1<<30)
	program := min(eighth, 32<<20)
	worker := least + float64(literals*bytesPerLiteral) + program
	threads := func(each float64) int { return int(min(1+eighth/each, float64(o.Threads))) }
	return memory{
		literals: int(literals), workers: threads(worker / 2), separators: threads(float64(52*int64(n) + windowBytes)),
		program: program, search: 2 * eighth, stored: cmp.Or(o.stored, min(eighth, 1<<30)),
	}
}
