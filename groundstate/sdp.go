package groundstate

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spinglass/spinglass/groundstate/internal/sdp"
)

var sdpSolver = Solver{
	Name:    "sdp",
	Summary: "the semidefinite relaxation, rounded (Theorems 1 and 2), with its verified bound",
	takes:   []string{"steps", "runs"},
	prepare: prepareSDP,
}

// Work is counted in multiplications, so that results do not depend on a clock.
const (
	sdpWorkPerSecond = 2e9
	sdpRelaxWork     = 4e9
	sdpCertifyWork   = 1e10
	sdpDirections    = 32
)

func prepareSDP(_ context.Context, t task) (plan, error) {
	p := t.problem
	n, rank := float64(p.N()), float64(sdp.Rank(p.N()))
	sweepWork := rank * (2*float64(p.M()) + 5*n)
	sweeps := cmp.Or(t.Steps, int(max(100, min(sdpRelaxWork/sweepWork, 10*n+100, 5000))))
	directions := cmp.Or(t.Runs, sdpDirections)
	cost := Cost{Seconds: (float64(sweeps) + float64(directions)) * sweepWork / sdpWorkPerSecond, Memory: (8*rank + 48) * n}
	budget := sdp.Budget{
		Work:   max(sdpCertifyWork, sdpWorkPerSecond*t.Time.Seconds()),
		Memory: float64(t.Memory) - cost.Memory,
	}
	return plan{Cost: cost, run: func(ctx context.Context) (outcome, error) {
		relaxing := ctx
		if t.Time > 0 { // leave time to round and to verify
			var cancel context.CancelFunc
			relaxing, cancel = context.WithTimeout(ctx, t.Time/3*2)
			defer cancel()
		}
		relaxation := sdp.Relax(relaxing, p, sweeps, t.Seed)
		var out outcome
		if relaxing.Err() != nil {
			out.Stopped = StoppedByTime
		}
		out.Steps, out.Relaxation = relaxation.Sweeps, -t.scale*relaxation.Value()
		out.spins = relaxation.Round(ctx, directions, t.Seed)
		t.report(0.5, p.Value(out.spins))
		var err error
		if out.upper, err = relaxation.Certify(ctx, budget); err != nil {
			out.Note = unverified(err)
		}
		return out, nil
	}}, nil
}

// unverified tells the user why the relaxation gave no bound, and what would help.
func unverified(err error) string {
	const note = "the relaxation's value is not verified as a bound"
	switch {
	case errors.Is(err, sdp.ErrWork):
		return fmt.Sprintf("%s: %v; a long time limit allows it", note, err)
	case errors.Is(err, sdp.ErrMemory):
		return fmt.Sprintf("%s: %v", note, err)
	case errors.Is(err, sdp.ErrIndefinite):
		return fmt.Sprintf("%s: %v; allow more steps", note, err)
	}
	return note + ": the solve was stopped first"
}
