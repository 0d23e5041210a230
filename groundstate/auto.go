package groundstate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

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
	p, err := prepareInTime(ctx, t)
	if err != nil && ctx.Err() == nil {
		return plan{}, err
	}
	return plan{Cost: p.Cost, unsure: err, run: func(ctx context.Context) (outcome, error) {
		if err == nil {
			if out, err := p.run(ctx); err == nil || ctx.Err() == nil {
				return out, err
			}
		}
		return outcome{spins: descent(ctx, t.problem), Details: Details{Method: greedySolver.Name}}, nil
	}}, nil
}

func descent(ctx context.Context, p *qp.Problem) []int8 {
	spins := greedySpins(p)
	p.PolishUntil(ctx, spins)
	return spins
}

// prepareInTime keeps half of a time limit for a search, since on a large
// model it can take all of it to learn that there is no proof.
func prepareInTime(ctx context.Context, t task) (plan, error) {
	deadline, limited := ctx.Deadline()
	if !limited || t.Time == 0 {
		return prepareBest(ctx, t)
	}
	planning, cancel := context.WithTimeout(ctx, time.Until(deadline)/2)
	defer cancel()
	p, err := prepareBest(planning, t)
	if err != nil && planning.Err() != nil && ctx.Err() == nil {
		return prepareSearchOfWhole(ctx, t)
	}
	return p, err
}

func prepareBest(ctx context.Context, t task) (plan, error) {
	r, err := newRoute(ctx, t, patientWidth)
	if err != nil {
		return plan{}, err
	}
	r.dropSlowProofs(t)
	if r.quick() {
		return r.plan(), nil
	}
	torus, err := r.prepareTori(ctx, t)
	switch {
	case err != nil:
		return plan{}, err
	case torus != nil && r.complete():
		return torusThen(*torus, r.plan()), nil
	case torus != nil:
		return *torus, nil
	case r.complete():
		return r.plan(), nil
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

func prepareSearchOfWhole(ctx context.Context, t task) (plan, error) {
	p, err := geneticSolver.affordablePlan(ctx, t)
	return alone(t, geneticSolver, p), err
}

// prepareSearch runs the legs that have a plan, and searches the others side by side as one problem.
func (r route) prepareSearch(ctx context.Context, t task) (plan, error) {
	if r.reduction == nil {
		return prepareSearchOfWhole(ctx, t)
	}
	var hard []*qp.Problem
	for i, l := range r.legs {
		if l.hard {
			hard = append(hard, r.reduction.Parts[i].Problem)
		}
	}
	rest := t.legFor(qp.Union(hard))
	rest.method = geneticSolver.Name
	estimate, err := geneticSolver.affordablePlan(ctx, rest.task)
	return plan{Cost: r.cost().then(estimate.Cost), run: func(ctx context.Context) (outcome, error) {
		j, err := r.travel(ctx)
		if err != nil {
			return outcome{}, err
		}
		return j.search(ctx, t, rest)
	}}, err
}

func (j *journey) search(ctx context.Context, t task, rest leg) (outcome, error) {
	known := j.value.Value()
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
	p, err := geneticSolver.affordablePlan(ctx, rest.task)
	if err != nil {
		return outcome{}, err
	}
	found, err := p.run(ctx)
	if err != nil {
		return outcome{}, err
	}
	found.upper = generalBound(ctx, rest.task)
	j.record(rest, found)
	for i, l := range j.legs {
		if l.hard {
			j.states[i], found.spins = found.spins[:l.problem.N()], found.spins[l.problem.N():]
		}
	}
	return j.outcome(), nil
}
