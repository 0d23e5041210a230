package groundstate

import (
	"context"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

var greedySolver = Solver{
	Name:    "greedy",
	Summary: "one pass over the sites; the energy is at most 0 (Lemma 1)",
	prepare: linearTime(func(_ context.Context, t task) outcome { return outcome{spins: greedySpins(t.problem)} }),
}

func greedySpins(p *qp.Problem) []int8 {
	spins := qp.AllUp(p.N())
	p.Glue(slices.Repeat([]int32{-1}, p.N()), spins)
	return spins
}

// linearTime makes a solver of a method that takes any graph in a few passes.
func linearTime(solve func(context.Context, task) outcome) func(context.Context, task) (plan, error) {
	return func(_ context.Context, t task) (plan, error) {
		size := float64(t.problem.N() + t.problem.M())
		return plan{
			Cost: Cost{Seconds: 60e-9 * size, Memory: 24 * size},
			run:  func(ctx context.Context) (outcome, error) { return solve(ctx, t), nil },
		}, nil
	}
}
