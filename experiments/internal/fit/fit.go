// Package fit fits the means of samples at several sizes to a finite-size form.
//
// Both forms are linear in their parameters, the power law after taking
// logarithms, so a fit is one weighted least-squares solve, each mean weighted
// by its inverse variance. The error is the spread over bootstrap replicas, each
// of which redraws the samples of every size and so its weight too.
package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/spinglass/spinglass/internal/rng"
)

// Size is the samples at one size. There are at least two.
type Size struct {
	L      float64
	Values []float64
}

// Form is a law for the mean y(L). The zero value is y = A·L^x, and the fit's value is x.
type Form struct {
	// Limit makes it y = y∞ + Σ a_k·L^(−Powers[k]), and the fit's value y∞.
	Limit  bool
	Powers []float64
}

// Result is a fitted form.
type Result struct {
	Value, Err float64
	Chi2       float64 // NaN if the samples have no spread
	Dof        int
	Scale      float64 // a power of two near the largest sample, in units of which the fit is made

	form         Form
	unit         float64 // sizes are measured in this, to keep the problem well conditioned
	coefficients []float64
}

// Parameters returns how many numbers a fit determines, and so how many sizes it needs.
func (f Form) Parameters() int { return len(f.basis(1)) }

// basis returns the terms at a size. The first one's coefficient is the fit's value.
func (f Form) basis(size float64) []float64 {
	if !f.Limit {
		return []float64{math.Log(size), 1}
	}
	terms := []float64{1}
	for _, power := range f.Powers {
		terms = append(terms, math.Pow(size, -power))
	}
	return terms
}

// At returns the fitted mean at a size, which for a limit may be infinite.
func (r Result) At(size float64) float64 {
	y := 0.0
	for k, term := range r.form.basis(size / r.unit) {
		y += r.coefficients[k] * term
	}
	if r.form.Limit {
		return r.Scale * y
	}
	return r.Scale * math.Exp(y)
}

// Chi2PerDof is NaN if there are no more sizes than parameters.
func (r Result) Chi2PerDof() float64 {
	if r.Dof == 0 {
		return math.NaN()
	}
	return r.Chi2 / float64(r.Dof)
}

// Poor reports whether the form, were it true, would fit this badly less than once in a hundred times.
func (r Result) Poor() bool {
	return r.Dof > 0 && r.Chi2 > 0 && distuv.ChiSquared{K: float64(r.Dof)}.Survival(r.Chi2) < 0.01
}

// estimate is a mean with its standard error.
type estimate struct{ mean, err float64 }

// Fit fits the form to distinct sizes. Its errors say why the data allow no fit.
func (f Form) Fit(ctx context.Context, sizes []Size, replicas int, random *rng.Source) (Result, error) {
	if len(sizes) < f.Parameters() {
		return Result{}, fmt.Errorf("it needs %d sizes with two samples or more, and has %d", f.Parameters(), len(sizes))
	}
	sizes, scale := normalised(sizes)
	means := make([]estimate, len(sizes))
	for i, s := range sizes {
		means[i] = estimate{mean: s.Values[0]}
		if slices.Min(s.Values) != slices.Max(s.Values) {
			mean, deviation := stat.MeanStdDev(s.Values, nil)
			means[i] = estimate{mean, stat.StdErr(deviation, float64(len(s.Values)))}
		}
	}
	result, err := f.solve(sizes, means)
	if err != nil {
		return result, err
	}
	var values []float64
	redrawn := make([]estimate, len(sizes))
	for range replicas {
		for i, s := range sizes {
			if err := ctx.Err(); err != nil {
				return Result{}, err
			}
			redrawn[i] = redraw(s.Values, means[i], random)
		}
		if replica, err := f.solve(sizes, redrawn); err == nil {
			values = append(values, replica.Value-result.Value)
		}
	}
	if 10*len(values) < 9*replicas {
		return Result{}, errors.New("a mean is too near zero for a power law")
	}
	if result.Err, result.Scale = stat.StdDev(values, nil), scale; f.Limit {
		result.Value, result.Err = scale*result.Value, scale*result.Err
	}
	return result, nil
}

// normalised divides the samples by a power of two, so that their squares neither overflow nor vanish.
func normalised(sizes []Size) (divided []Size, scale float64) {
	largest := 0.0
	for _, s := range sizes {
		largest = max(largest, -slices.Min(s.Values), slices.Max(s.Values))
	}
	_, exponent := math.Frexp(largest)
	scale = math.Ldexp(1, exponent-1)
	for _, s := range sizes {
		s.Values = slices.Clone(s.Values)
		for i := range s.Values {
			s.Values[i] /= scale
		}
		divided = append(divided, s)
	}
	return divided, scale
}

// redraw draws n − 1 of the n values with replacement, which makes the variance
// of their mean the unbiased estimate of the original's.
func redraw(values []float64, original estimate, random *rng.Source) estimate {
	n := float64(len(values) - 1)
	var sum, squares float64
	for range len(values) - 1 {
		d := values[random.IntN(len(values))] - original.mean
		sum, squares = sum+d, squares+d*d
	}
	e := estimate{original.mean + sum/n, original.err}
	if spread := squares - sum*sum/n; spread > 1e-9*squares {
		e.err = math.Sqrt(spread / (n - 1) / n)
	}
	return e
}

func (f Form) solve(sizes []Size, means []estimate) (Result, error) {
	r := Result{form: f, unit: sizes[0].L, Dof: len(sizes) - f.Parameters()}
	means = slices.Clone(means)
	least := math.Inf(1)
	for i, e := range means {
		if !f.Limit {
			if e.mean <= 0 {
				return r, fmt.Errorf("the mean at size %v is not positive, so it follows no power law", sizes[i].L)
			}
			means[i] = estimate{math.Log(e.mean), e.err / e.mean}
		}
		if e.err > 0 {
			least = min(least, means[i].err)
		}
	}
	design, target := mat.NewDense(len(sizes), f.Parameters(), nil), mat.NewVecDense(len(sizes), nil)
	for i, e := range means {
		// A mean without spread counts as much as the best of the others.
		weight := 1.0
		if e.err > 0 {
			weight = least / e.err
		}
		for k, term := range f.basis(sizes[i].L / r.unit) {
			design.Set(i, k, weight*term)
		}
		target.SetVec(i, weight*e.mean)
	}
	var solution, residual mat.VecDense
	if err := solution.SolveVec(design, target); err != nil {
		return r, errors.New("the sizes do not determine its parameters")
	}
	residual.MulVec(design, &solution)
	residual.SubVec(&residual, target)
	r.coefficients, r.Value = solution.RawVector().Data, solution.AtVec(0)
	if r.Chi2 = math.Pow(residual.Norm(2)/least, 2); math.IsInf(least, 1) {
		r.Chi2 = math.NaN()
	}
	return r, nil
}
