package dataset

import (
	"math"
	"slices"
)

// TimeToSolution returns the time that repeats of so many seconds need to succeed
// at least once with 99% probability. It is never less than one repeat.
func TimeToSolution(success, seconds float64) float64 {
	switch {
	case math.IsNaN(seconds):
		return seconds
	case success == 0:
		return math.Inf(1)
	}
	return seconds * max(1, math.Log(0.01)/math.Log1p(-success))
}

// Quantile is a statistic of the samples' times to solution.
type Quantile struct {
	Name  string
	Share float64
}

// Quantiles are those in the summary.
var Quantiles = []Quantile{{TTSMedian, 0.5}, {TTSQ25, 0.25}, {TTSQ75, 0.75}, {TTSQ90, 0.9}}

// Derived returns the quantile as fits resample it.
func (q Quantile) Derived() Derived {
	return Derived{Columns: []string{TTS}, Of: func(_ *Series, columns [][]float64) float64 {
		sorted := slices.Sorted(slices.Values(columns[0]))
		return q.Of(len(sorted), func(rank int) float64 { return sorted[rank] })
	}}
}

// Of interpolates between the two nearest of count ordered values, which may be +Inf.
func (q Quantile) Of(count int, value func(rank int) float64) float64 {
	if count == 0 {
		return math.NaN()
	}
	rank, part := math.Modf(q.Share * float64(count-1))
	low := value(int(rank))
	if part < 1e-9 || math.IsInf(low, 1) { // a product such as 0.9 × 10 may be rounded
		return low
	}
	return low + part*(value(int(rank)+1)-low)
}
