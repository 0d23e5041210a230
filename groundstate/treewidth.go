package groundstate

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/dp"
)

var treewidthSolver = Solver{
	Name:    "treewidth",
	Summary: "dynamic programming over an elimination order (Lemma 12); exponential in the width alone",
	Exact:   true,
	prepare: func(ctx context.Context, t task) (plan, error) { return prepareTreewidth(ctx, t, 0) },
}

// narrowWidth is the width up to which the dynamic program beats every other method.
const narrowWidth = 13

func offerNarrow(ctx context.Context, p *part) (offer, error) {
	return offerWithin(ctx, p, narrowWidth, polynomial)
}

func offerWide(ctx context.Context, p *part) (offer, error) {
	return offerWithin(ctx, p, p.widest, certain)
}

func offerWithin(ctx context.Context, p *part, width int, odds odds) (offer, error) {
	plan, err := prepareTreewidth(ctx, p.task, width)
	return offer{plan: plan, odds: odds}, cmp.Or(err, plan.within(p.Memory, treewidthSolver.Name))
}

// prepareTreewidth plans the dynamic program. With a positive maxWidth it refuses
// a wider graph early; with zero it gives the width and the cost of any graph.
func prepareTreewidth(ctx context.Context, t task, maxWidth int) (plan, error) {
	steps, err := dp.NewPlan(ctx, t.problem.Graph, dp.PlanOptions{MaxWidth: maxWidth, Cache: &t.Cache.plans})
	if errors.Is(err, dp.ErrTooWide) {
		err = refusef("treewidth found no elimination order of width %d or less: use the solver auto", maxWidth)
	}
	if err != nil {
		return plan{}, err
	}
	seconds, bytes := steps.Cost(t.problem)
	return plan{Cost: Cost{seconds, bytes, steps.Width}, run: func(ctx context.Context) (outcome, error) {
		spins, err := steps.SolveReporting(ctx, t.problem, t.Threads, func(done float64) { t.report(done, math.NaN()) })
		return outcome{spins: spins, optimal: true, guarantee: 1, Details: Details{Width: steps.Width}}, err
	}}, nil
}
