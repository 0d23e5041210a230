package param

import "math"

// Rounded returns a number near x that is written with so many significant digits,
// or x itself if it is too large or small for that to be cheap.
func Rounded(x float64, digits int) float64 {
	const exactPowers = 22 // of ten, in a float64
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) || digits > 15 {
		return x
	}
	switch shift := digits - 1 - int(math.Floor(math.Log10(math.Abs(x)))); {
	case max(shift, -shift) > exactPowers:
		return x
	case shift < 0:
		return math.Round(x/math.Pow10(-shift)) * math.Pow10(-shift)
	default:
		return math.Round(x*math.Pow10(shift)) / math.Pow10(shift)
	}
}
