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
	proof := r.plan()
	if r.quick() {
		return proof, nil
	}
	var refusal error
	if !r.complete() {
		// The DP without a limit on its width tells the user what a proof would take.
		if proof, refusal = treewidthSolver.affordablePlan(ctx, t); errors.Is(refusal, ErrRefused) {
			refusal = refusef("no exact method reaches this model: planar does not apply, and %v", refusal)
		}
	}
	torus, err := r.prepareTori(ctx, t)
	switch {
	case err != nil:
		return plan{}, err
	case torus != nil && refusal == nil:
		return provedOr(torusThen(*torus, proof), nil), nil
	case torus != nil:
		return provedOr(*torus, refusal), nil
	case refusal != nil && r.complete():
		return provedOr(r.plan(), refusal), nil
	}
	return proof, refusal
}

// provedOr lets p try a torus, which is often proved by its bound, though that is known only afterwards.
func provedOr(p plan, refusal error) plan {
	return plan{Cost: p.Cost, unsure: refusal, run: func(ctx context.Context) (outcome, error) {
		out, err := p.run(ctx)
		switch {
		case err != nil || out.optimal:
			return out, err
		case ctx.Err() != nil:
			return outcome{}, ctx.Err()
		}
		return outcome{}, refusef("the bound for a torus did not prove its best state, and %v", refusal)
	}}
}
