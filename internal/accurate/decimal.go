package accurate

import (
	"math"
	"math/big"
	"strconv"
)

// Above returns the float64 nearest to x among those whose shortest decimal is at least x.
// So it prints as an upper bound, and as x itself if that is a short decimal.
func Above(x *big.Rat) float64 {
	nearest, _ := x.Float64()
	if printed, ok := new(big.Rat).SetString(strconv.FormatFloat(nearest, 'e', -1, 64)); ok && printed.Cmp(x) < 0 {
		return math.Nextafter(nearest, math.Inf(1))
	}
	return nearest
}
