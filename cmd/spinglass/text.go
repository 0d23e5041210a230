package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// textRows lines up named facts.
type textRows struct{ strings.Builder }

func (b *textRows) row(show bool, name, text string) {
	if show {
		fmt.Fprintf(b, "%-11s %s\n", name, text)
	}
}

// roundedDown keeps a proved ratio true in four decimals, and shows a smaller one whole.
func roundedDown(ratio float64) float64 {
	if ratio < 1e-3 {
		return ratio
	}
	return math.Floor(ratio*1e4) / 1e4
}

// decimal writes a number in the fewest digits that keep their value, so that a bound stays one.
func decimal(x float64) string {
	if x == 0 || 1e-4 <= math.Abs(x) && math.Abs(x) < 1e18 {
		return strconv.FormatFloat(x+0, 'f', -1, 64) // adding zero drops the sign of −0
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func duration(seconds float64) string {
	if seconds >= 100 {
		return time.Duration(seconds * float64(time.Second)).Round(time.Second).String()
	}
	if seconds >= 0.9995 {
		return fmt.Sprintf("%.3g s", seconds)
	}
	return fmt.Sprintf("%.3g ms", 1000*seconds)
}
