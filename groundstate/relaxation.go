package groundstate

import (
	"context"
	"time"
)

// dense reports whether sites have so many bonds that the semidefinite bound beats that of cycles.
func (t task) dense() bool { return t.problem.M() >= 5*t.problem.N() }

// offerRelaxation bounds a dense part by sdp, in as many sweeps as the bound is worth.
func offerRelaxation(ctx context.Context, p *part) (offer, error) {
	if !p.settles || p.proof != nil || !p.dense() {
		return offer{}, errInapplicable
	}
	const fewestSweeps, mostSweeps = 50, 1000
	t := p.task
	t.Steps, t.Runs, t.Progress = fewestSweeps, 1, nil
	least, err := sdpSolver.affordablePlan(ctx, t)
	if err != nil {
		return offer{}, err
	}
	if t.Time > 0 && least.Seconds > t.Time.Seconds()/2 {
		return offer{}, errInapplicable
	}
	return offer{odds: remote, plan: plan{Cost: least.Cost, run: func(ctx context.Context) (outcome, error) {
		ctx, cancel := p.bounding(ctx)
		defer cancel()
		t.Steps = int(min(mostSweeps, fewestSweeps*max(1, p.boundSeconds()/least.Seconds/2)))
		if t.Time > 0 {
			t.Time = max(time.Until(p.until), 1)
		}
		relaxation, err := sdpSolver.prepare(context.WithoutCancel(ctx), t)
		if err != nil {
			return outcome{}, err
		}
		out, err := relaxation.run(ctx)
		return outcome{spins: out.spins, upper: out.upper}, err
	}}}, nil
}
