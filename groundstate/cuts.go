package groundstate

import (
	"context"
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/cuts"
)

var cutsSolver = Solver{
	Name:    "cuts",
	Summary: "branch and cut, for any graph; it goes on until it has a proof, or is stopped with a bound",
	takes:   []string{"steps"},
	prepare: func(_ context.Context, t task) (plan, error) {
		o := t.cutsOptions()
		o.Work = workIn(float64(t.Steps) * stepSeconds)
		seconds, bytes := cuts.Cost(t.problem, o)
		return plan{Cost: Cost{Seconds: seconds, Memory: bytes}, run: func(ctx context.Context) (outcome, error) {
			return t.branchAndCut(ctx, o), nil
		}}, nil
	},
}

const (
	// stepSeconds is about what one core takes for a step of exact or cuts.
	stepSeconds = 1e-3
	// hopefulSeconds is what exact spends before it may judge a proof out of reach.
	hopefulSeconds = 3
)

func workIn(seconds float64) int64 { return int64(math.Ceil(min(seconds*cuts.WorkPerSecond, 1<<62))) }

func (t task) cutsOptions() cuts.Options {
	p := t.problem
	o := cuts.Options{Seed: t.Seed, Threads: t.Threads, Memory: float64(t.Memory)}
	if target := math.Ceil(t.target / p.Quantum()); target < 1<<62 {
		o.Target = new(int64(max(target, -1<<62)))
	}
	if t.Progress != nil {
		o.Progress = func(value, upper int64, done float64) {
			t.reportGap(done, float64(value)*p.Quantum(), p.BoundOf(upper))
		}
	}
	return o
}

func (t task) branchAndCut(ctx context.Context, o cuts.Options) outcome {
	r := cuts.Solve(ctx, t.problem, o)
	out := outcome{spins: r.Spins, optimal: r.Optimal, upper: t.problem.BoundOf(r.Upper)}
	out.Nodes, out.Steps = r.Nodes, int(r.Work/workIn(stepSeconds))
	switch r.Stop {
	case cuts.Proved:
		out.guarantee = 1
	case cuts.Reached:
		out.Stopped = StoppedByTarget
	case cuts.OutOfWork, cuts.OutOfReach:
		out.Stopped = StoppedBySteps
	case cuts.OutOfMemory:
		out.Stopped = StoppedByMemory
	}
	return out
}

// offerCuts tries branch and cut: for a bound that is worth its time, and beyond that while a proof is in reach.
func offerCuts(ctx context.Context, p *part) (offer, error) {
	odds := fair
	if cuts.Hopeless(ctx, p.problem) {
		if odds = remote; p.proof != nil || p.settles && p.dense() {
			return offer{}, errInapplicable
		}
	}
	var cost Cost
	cost.Seconds, cost.Memory = cuts.Cost(p.problem, cuts.Options{Threads: p.Threads, Memory: float64(p.Memory), Work: workIn(p.effort)})
	return offer{odds: odds, plan: plan{Cost: cost, run: func(ctx context.Context) (outcome, error) {
		o, most := p.cutsOptions(), p.allowance()
		least := min(most, hopefulSeconds)
		switch {
		case p.proof != nil, p.insists:
			least = most
		case p.settles:
			least = p.boundSeconds()
		}
		o.Start, o.Work, o.Patient = p.best.spins, max(workIn(least), 1), !p.settles
		if odds == fair && most > least {
			o.MaxWork = workIn(most)
		}
		ctx, cancel := p.bounding(ctx)
		defer cancel()
		out := p.branchAndCut(ctx, o)
		if p.settles && out.Stopped != StoppedByTarget { // the steps and the end that count are the search's
			out.Steps, out.Stopped = 0, ""
		}
		return out, nil
	}}}, cost.within(p.Memory, cutsSolver.Name)
}
