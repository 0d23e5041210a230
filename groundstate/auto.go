package groundstate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

var autoSolver = Solver{
	Name:    "auto",
	Summary: "exact where that is affordable, else the best search for the graph",
	prepare: prepareAuto,
}

const (
	patientSeconds = 10   // what auto spends on proofs by exponential methods…
	secondsPerBond = 1e-4 // …or on a large model, what a search would take
	patientWidth   = 31   // no wider order fits into that time
)

// prepareAuto plans a solve that returns a state whenever it is stopped.
func prepareAuto(ctx context.Context, t task) (plan, error) {
	p, err := prepareBest(ctx, t)
	if err != nil && ctx.Err() == nil {
		return plan{}, err
	}
	return plan{Cost: p.Cost, unsure: err, run: func(ctx context.Context) (outcome, error) {
		if err == nil {
			if out, err := p.run(ctx); err == nil || ctx.Err() == nil {
				return out, err
			}
		}
		return outcome{spins: descent(t.problem), Details: Details{Method: greedySolver.Name}}, nil
	}}, nil
}

func descent(p *qp.Problem) []int8 {
	spins := greedySpins(p)
	p.Polish(spins)
	return spins
}

func prepareBest(ctx context.Context, t task) (plan, error) {
	r, err := newRoute(ctx, t, patientWidth)
	if err != nil {
		return plan{}, err
	}
	r.dropSlowProofs(t)
	if r.quick() {
		return r.proof(), nil
	}
	torus, err := prepareTorusMethod(ctx, t)
	switch {
	case err == nil && r.complete():
		return torusThen(torus, r.proof()), nil
	case !errors.Is(err, ErrRefused):
		return torus, err
	case r.complete():
		return r.proof(), nil
	}
	return r.prepareSearch(ctx, t)
}

// dropSlowProofs keeps the cheapest proofs that fit auto's patience or half the
// time limit. Polynomial ones are kept unless they would overrun that limit.
func (r route) dropSlowProofs(t task) {
	patience, limit := max(patientSeconds, secondsPerBond*float64(t.problem.M())), math.Inf(1)
	if t.Time > 0 {
		patience, limit = t.Time.Seconds()/2, t.Time.Seconds()
	}
	byCost := make([]*leg, len(r.legs))
	for i := range r.legs {
		byCost[i] = &r.legs[i]
	}
	slices.SortStableFunc(byCost, func(a, b *leg) int { return cmp.Compare(a.Seconds, b.Seconds) })
	for _, l := range byCost {
		if !l.polynomial() {
			patience -= l.Seconds
		}
		if limit -= l.Seconds; limit < 0 || patience < 0 && !l.polynomial() {
			l.hard = true
		}
	}
}

// torusThen runs the slower proof only if the torus is not proved by its bound.
func torusThen(torus, proof plan) plan {
	return plan{Cost: torus.then(proof.Cost), run: func(ctx context.Context) (outcome, error) {
		first, err := torus.run(ctx)
		if err != nil || first.optimal || first.Stopped == StoppedByTarget {
			return first, err
		}
		out, err := proof.run(ctx)
		if err != nil && ctx.Err() != nil {
			return first, nil
		}
		return out, err
	}}
}

// prepareSearch proves the legs that it can, and searches the others side by side as one problem.
func (r route) prepareSearch(ctx context.Context, t task) (plan, error) {
	if r.reduction == nil {
		return prepareSearchMethod(ctx, t)
	}
	var hard []*qp.Problem
	for i, l := range r.legs {
		if l.hard {
			hard = append(hard, r.reduction.Parts[i].Problem)
		}
	}
	rest := t.legFor(qp.Union(hard))
	estimate, err := prepareSearchMethod(ctx, rest.task)
	return plan{Cost: r.cost().then(estimate.Cost), run: func(ctx context.Context) (outcome, error) {
		j, err := r.prove(ctx)
		if err != nil {
			return outcome{}, err
		}
		return j.search(ctx, t, rest)
	}}, err
}

func (j *journey) search(ctx context.Context, t task, rest leg) (outcome, error) {
	known := j.known.Value()
	if !math.IsInf(t.target, 1) {
		// Sums of reals round differently in parts than in the whole.
		slack := 0.0
		if !t.problem.Integral {
			slack = 0x1p-44 * t.problem.Total
		}
		rest.target, rest.Target = (t.target-known-slack)/rest.unit, t.Target
	}
	if t.Progress != nil {
		rest.Progress = func(p Progress) { t.Progress(Progress{Done: p.Done, Energy: p.Energy - t.scale*known}) }
	}
	p, err := prepareSearchMethod(ctx, rest.task)
	if err != nil {
		return outcome{}, err
	}
	found, err := p.run(ctx)
	if err != nil {
		return outcome{}, err
	}
	upper := rest.problem.RoundBound(generalBound(ctx, rest.task))
	optimal := found.optimal || rest.problem.Meets(rest.problem.Value(found.spins), upper)
	for i, l := range j.legs {
		if l.hard {
			j.states[i], found.spins = found.spins[:l.problem.N()], found.spins[l.problem.N():]
		}
	}
	j.used(found.Method)
	found.Width = j.Width
	j.Details = found.Details
	out := j.outcome(optimal)
	if out.upper = known + rest.unit*upper; !t.problem.Integral {
		out.upper *= 1 + qp.Tolerance
	}
	return out, nil
}

// prepareSearchMethod is genetic as a step of auto.
func prepareSearchMethod(ctx context.Context, t task) (plan, error) {
	p, err := geneticSolver.affordablePlan(ctx, t)
	return plan{Cost: p.Cost, run: func(ctx context.Context) (outcome, error) {
		out, err := p.run(ctx)
		out.Method = geneticSolver.Name
		return out, err
	}}, err
}
