package groundstate

import (
	"context"
	"errors"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/planar"
	"github.com/spinglass/spinglass/groundstate/internal/torus"
	"github.com/spinglass/spinglass/lattice/embedding"
)

var torusSolver = Solver{
	Name:    "torus",
	Summary: "planar windows and the extended-ground-state bound, for periodic 2D lattices",
	takes:   []string{"steps"},
	prepare: prepareTorus,
}

func prepareTorus(ctx context.Context, t task) (plan, error) {
	p := t.problem
	if err := planarCost(p).within(t.Memory, "torus"); err != nil {
		return plan{}, err // before the drawing, which takes a share of that memory
	}
	drawing, ok := drawOnTorus(ctx, t)
	switch {
	case ctx.Err() != nil:
		return plan{}, ctx.Err()
	case !ok:
		return plan{}, refusef("the graph was not recognised as a periodic 2D lattice (fields count as bonds to one extra spin): " +
			"use the solver treewidth for a narrow graph, or auto for any")
	case drawing.Genus(p.Graph) == 0:
		return preparePlanar(ctx, t)
	}
	surface := torus.New(p, drawing)
	options := torus.Options{
		Seed: t.Seed, Threads: t.Threads, Patience: t.Steps, Target: t.target,
		Progress: func(value float64) { t.report(math.NaN(), value) },
	}
	var cost Cost
	cost.Seconds, cost.Memory = surface.Cost(&options, float64(t.Memory))
	return plan{Cost: cost, run: func(ctx context.Context) (outcome, error) {
		r, err := surface.Solve(ctx, options)
		if err != nil && errors.Is(err, ctx.Err()) {
			return outcome{spins: descent(ctx, p)}, nil
		}
		out := outcome{spins: r.Spins, optimal: r.Optimal, upper: r.Upper, rounding: planar.Rounding(p), Details: Details{
			Steps: r.Windows, FoundStep: r.FoundWindow, FoundSeconds: r.FoundAfter.Seconds(),
		}}
		if r.AtTarget {
			out.Stopped = StoppedByTarget
		}
		return out, err
	}}, nil
}

// offerTorus tries the whole, whose lattice is easier to recognise, or else each block.
func offerTorus(ctx context.Context, p *part) (offer, error) {
	if p.searched {
		return offer{}, errInapplicable
	}
	plan, err := torusSolver.affordablePlan(ctx, p.task)
	return offer{plan: plan, odds: fair, searches: true}, err
}

// drawOnTorus draws the problem's graph. Where zero couplings have thinned it
// beyond recognition, the model's graph still shows the lattice.
func drawOnTorus(ctx context.Context, t task) (*embedding.Embedding, bool) {
	g := t.problem.Graph
	drawing, ok := embedding.Torus(ctx, g)
	if ok || t.model == nil || t.model.N() != g.N() || t.model.M() == g.M() {
		return drawing, ok
	}
	if drawing, ok = embedding.Torus(ctx, t.model.Graph); !ok {
		return nil, false
	}
	return drawing.Restrict(t.model.Graph, g), true
}
