package groundstate

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/cuts"
	"github.com/spinglass/spinglass/groundstate/internal/dp"
)

var treewidthSolver = Solver{
	Name:    "treewidth",
	Summary: "dynamic programming over an elimination order (Lemma 12); exponential in the width alone",
	Exact:   true,
	prepare: func(ctx context.Context, t task) (plan, error) {
		return prepareTreewidth(ctx, t, dp.PlanOptions{})
	},
}

const (
	narrowWidth = 13 // up to which the dynamic program beats every other method
	quickWidth  = 25 // up to which it takes about quickSeconds, and refining its order far less
)

func offerNarrow(ctx context.Context, p *part) (offer, error) {
	return offerOrder(ctx, p, dp.PlanOptions{MaxWidth: narrowWidth}, polynomial)
}

// offerWide puts off refining a very wide order where cuts would be done sooner than that.
func offerWide(ctx context.Context, p *part) (offer, error) {
	if seconds, _ := cuts.Cost(p.problem, cuts.Options{}); seconds > 2*quickSeconds || p.widest <= quickWidth {
		return offerOrder(ctx, p, dp.PlanOptions{MaxWidth: p.widest}, certain)
	}
	if o, err := offerOrder(ctx, p, dp.PlanOptions{MaxWidth: quickWidth}, certain); !errors.Is(err, ErrRefused) {
		return o, err
	}
	rough, err := offerOrder(ctx, p, dp.PlanOptions{MaxWidth: p.widest, Quick: true}, certain)
	o := rough
	o.run = func(ctx context.Context) (outcome, error) {
		if refined, err := offerOrder(ctx, p, dp.PlanOptions{MaxWidth: p.widest}, certain); err == nil && refined.Seconds < rough.Seconds {
			return refined.run(ctx)
		}
		return rough.run(ctx)
	}
	return o, err
}

func offerOrder(ctx context.Context, p *part, o dp.PlanOptions, odds odds) (offer, error) {
	plan, err := prepareTreewidth(ctx, p.task, o)
	return offer{plan: plan, odds: odds}, cmp.Or(err, plan.within(p.Memory, treewidthSolver.Name))
}

// prepareTreewidth plans the dynamic program. With a positive MaxWidth it refuses
// a wider graph early; with zero it gives the width and the cost of any graph.
func prepareTreewidth(ctx context.Context, t task, o dp.PlanOptions) (plan, error) {
	o.Cache = &t.Cache.plans
	steps, err := dp.NewPlan(ctx, t.problem.Graph, o)
	if errors.Is(err, dp.ErrTooWide) {
		err = refusef("treewidth found no elimination order of width %d or less: use the solver auto", o.MaxWidth)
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
