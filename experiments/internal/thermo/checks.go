package thermo

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
)

// doubt names the first check of equilibrium that a point fails at one temperature, or is empty.
//
// The checks are on means over samples, which show a bias far below any one sample's error,
// and are not moved by the odd hard sample. A comparison with NaN is false, and so passes.
func (e *ensemble) doubt(s *dataset.Series) string {
	const (
		significant = 4    // standard errors
		harmless    = 0.5  // a drift, in errors of the mean that it would shift
		faint       = 0.01 // a memory that does no harm
		mostStuck   = 0.02
	)
	// Where few samples give an error, or none, their own errors do.
	beyondNoise := func(stat dataset.Stat, noise float64) bool {
		return math.Abs(stat.Mean) > significant*noise && !(math.Abs(stat.Mean) <= significant*stat.Err)
	}
	if e.stat(roundTrips).Mean < 1 || e.stat(stuck).Mean > mostStuck {
		return "replicas made too few round trips"
	}
	if stat := e.stat(memory); stat.Mean > faint && beyondNoise(stat, e.noise(memory)) {
		return "replicas do not forget their past"
	}
	for _, name := range drifting {
		// The bin before the last has half its length, and so twice its variance.
		if drift := e.stat(driftPrefix + name); beyondNoise(drift, math.Sqrt(3)*e.noise(name)) && !(math.Abs(drift.Mean) <= harmless*s.Stat(name).Err) {
			return "the last two bins in time disagree"
		}
	}
	if stat := e.stat(residual); stat.Count > 1 {
		// The identity holds only for the mean over disorder, so its error has no floor, and is itself uncertain.
		limit := distuv.StudentsT{Sigma: 1, Nu: float64(stat.Count - 1)}.Quantile(distuv.UnitNormal.CDF(significant))
		if math.Abs(stat.Mean) > limit*stat.Err {
			return "the energy and the link overlap miss the Gaussian identity"
		}
	}
	if e.stat(equilibrated).Mean < 0.5 {
		return "most samples fail their own checks"
	}
	return ""
}
