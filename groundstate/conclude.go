package groundstate

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/spinglass/spinglass/internal/accurate"
)

// conclude is the one place where an outcome becomes an energy, a bound and a verdict.
func (t task) conclude(ctx context.Context, out outcome) (Result, error) {
	p, m := t.problem, t.model
	if t.Polish && !out.optimal {
		p.PolishUntil(ctx, out.spins)
	}
	rounding := p.Rounding() + out.rounding
	gap, upper := rounding, 0.0
	if out.optimal = out.optimal || p.Satisfies(out.spins); !out.optimal {
		value := p.Value(out.spins)
		upper = t.bestBound(ctx, value, &out)
		if value > upper+p.Slack() {
			return Result{}, fmt.Errorf("internal error: the value %v exceeds its bound %v; please report this model", value, upper)
		}
		gap, out.optimal = max(upper-value, rounding), p.Meets(value, upper)
	}
	r := Result{Spins: modelSpins(out.spins, m.N()), Optimal: out.optimal, Guarantee: out.guarantee, Details: out.Details}
	r.Energy, r.Gap, r.Tolerance = m.Energy(r.Spins), t.difference(gap), t.difference(rounding)
	switch r.Bound = r.Energy; {
	case !r.Optimal:
		r.Bound = min(t.lowestEnergy(upper), r.Energy)
	case r.Gap > 0:
		r.Bound, r.Tolerance = math.Nextafter(r.Energy-r.Gap, math.Inf(-1)), max(r.Tolerance, r.Gap)
	}
	return r, nil
}

// bestBound returns the solver's own bound, or the general one if that is of use.
func (t task) bestBound(ctx context.Context, value float64, out *outcome) float64 {
	p := t.problem
	upper := p.Total
	if out.upper > 0 {
		upper = p.RoundBound(out.upper)
	}
	if !p.Meets(value, upper) {
		general, note := generalBoundWithNote(ctx, t)
		upper = p.RoundBound(min(upper, general))
		out.addNote(note)
	}
	if upper == p.Total { // the one bound that comes without a margin
		upper += p.Slack()
	}
	return upper
}

// difference turns a limit on a difference of two values into one on that of the stated energies.
func (u units) difference(val float64) float64 {
	energy := float64(val * u.scale)
	switch {
	case val == 0 && u.misstated == 0:
		return 0
	case u.exact != nil:
		exact := new(big.Rat).SetFloat64(val)
		return accurate.Above(exact.Mul(exact, u.exact))
	case u.misstated == 0 && energy == math.Trunc(energy) && math.FMA(val, u.scale, -energy) == 0 && 0 < energy && energy < 1e15:
		return energy
	}
	return math.Nextafter(float64((energy+2*u.misstated)*(1+0x1p-51)), math.Inf(1))
}

// lowestEnergy turns a bound on val into one on the energy, both as it is stated and as Model.Energy gives it.
func (t task) lowestEnergy(upper float64) float64 {
	energy := float64(-t.scale * upper)
	switch {
	case t.exact != nil && t.problem.Unit:
		return min(energy, -t.difference(upper))
	case t.exact != nil: // each of the model's floats is rounded by itself
		energy -= float64(t.problem.Total * t.scale * 0x1p-50)
	case t.misstated > 0 || math.FMA(-t.scale, upper, -energy) < 0:
		energy = math.Nextafter(energy-t.misstated, math.Inf(-1))
	}
	return energy
}
