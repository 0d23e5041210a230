package exact

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestScanRoundsAsStrconvDoes(t *testing.T) {
	check := func(cell string) {
		want, _ := strconv.ParseFloat(cell, 64)
		if got, at := Scan([]byte(cell+"\n"), 0); got.Float() != want || at != len(cell) {
			t.Errorf("%s: got %v up to byte %d, want %v", cell, got, at, want)
		}
	}
	check("0.0")
	check("-9999999999999999999.")
	r := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		digits := fmt.Sprintf("%0*d", wordDigits, r.Uint64N(1e19)>>r.IntN(64))[r.IntN(4):]
		point := 1 + r.IntN(len(digits))
		check(digits[:point] + "." + digits[point:])

		// Halfway between two floats, and one in the last place to either side.
		tie := big.NewRat(1<<53+r.Int64N(1<<53)|1, 1<<r.IntN(4))
		for step := int64(-1); step <= 1; step++ {
			check("-" + new(big.Rat).Add(tie, big.NewRat(step, 1000)).FloatString(3))
		}
	}
}
