package groundstate

import (
	"context"
	"errors"
	"math"
	"math/bits"
)

var exactSolver = Solver{
	Name:    "exact",
	Summary: "the cheapest method that proves optimality; an error if none can",
	Exact:   true,
	prepare: prepareExact,
}

func prepareExact(ctx context.Context, t task) (plan, error) {
	t.Target, t.target = nil, math.Inf(1)
	// A half table of a wider order has more entries than the budget has bytes.
	r, err := newRoute(ctx, t, bits.Len64(uint64(t.Memory))+1)
	if err != nil {
		return plan{}, err
	}
	proof := r.proof()
	if r.quick() {
		return proof, nil
	}
	var refusal error
	if !r.complete() {
		// The DP without a limit on its width tells the user what a proof would take.
		if proof, refusal = treewidthSolver.affordablePlan(ctx, t); errors.Is(refusal, ErrRefused) {
			proof, refusal = plan{}, refusef("no exact method reaches this model: planar does not apply, and %v", refusal)
		}
	}
	torus, err := prepareTorusMethod(ctx, t)
	if errors.Is(err, ErrRefused) {
		return proof, refusal
	} else if err != nil {
		return plan{}, err
	}
	// A torus is often proved by its bound, which is known only afterwards.
	return plan{Cost: torus.then(proof.Cost), unsure: refusal, run: func(ctx context.Context) (outcome, error) {
		out, err := torus.run(ctx)
		switch {
		case err != nil || out.optimal:
			return out, err
		case ctx.Err() != nil:
			return outcome{}, ctx.Err()
		case refusal != nil:
			return outcome{}, refusef("the bound for a torus did not prove its best state, and %v", refusal)
		}
		return proof.run(ctx)
	}}, nil
}

// prepareTorusMethod is torus as a step of exact or auto.
func prepareTorusMethod(ctx context.Context, t task) (plan, error) {
	p, err := torusSolver.affordablePlan(ctx, t)
	return plan{Cost: p.Cost, run: func(ctx context.Context) (outcome, error) {
		out, err := p.run(ctx)
		if out.Method = torusSolver.Name; err == nil && out.upper > 0 && !out.optimal {
			out.optimal = t.problem.Meets(t.problem.Value(out.spins), t.problem.RoundBound(out.upper))
		}
		if out.optimal {
			out.guarantee = 1
		}
		return out, err
	}}, err
}
