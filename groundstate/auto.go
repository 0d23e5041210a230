package groundstate

import (
	"context"
	"math"
	"time"
)

var autoSolver = Solver{
	Name:    "auto",
	Summary: "exact where that is affordable, else the best search and bound for the graph",
	prepare: prepareAuto,
}

const (
	patientSeconds = 10   // what auto spends on proofs by exponential methods…
	secondsPerBond = 1e-4 // …or on a large model, what a search would take
	patientWidth   = 31   // no wider order fits into that time
)

// The shares of a time limit after which auto stops planning and bounding, so that the search has the rest.
const (
	planningShare = 0.5
	boundingShare = 0.7
)

// prepareAuto plans a solve that returns a state whenever it is stopped.
func prepareAuto(ctx context.Context, t task) (plan, error) {
	rules := policy{
		provers: provers, widest: patientWidth, settles: true,
		patience: max(patientSeconds, secondsPerBond*float64(t.problem.M())), limit: math.Inf(1), effort: patientSeconds,
	}
	planning := ctx
	if deadline, limited := ctx.Deadline(); limited && t.Time > 0 {
		seconds, left := t.Time.Seconds(), float64(time.Until(deadline))
		rules.patience, rules.limit, rules.effort = seconds/2, seconds, boundingShare*seconds*float64(t.Threads)
		rules.until = time.Now().Add(time.Duration(boundingShare * left))
		var cancel context.CancelFunc
		planning, cancel = context.WithTimeout(ctx, time.Duration(planningShare*left))
		defer cancel()
	}
	whole := &part{task: t, policy: rules, share: 1}
	if err := whole.survey(planning); err != nil && planning.Err() == nil {
		return plan{}, err
	}
	if err := whole.priceSearch(ctx); err != nil && ctx.Err() == nil {
		return plan{}, err
	}
	p := whole.plan()
	if p.unsure = ctx.Err(); whole.proof == nil && t.Time > 0 {
		p.Seconds = t.Time.Seconds()
	}
	return p, nil
}

func (p *part) maySearch() bool { return p.settles && !p.searched && p.proof == nil }

// priceSearch estimates the default search, on a part that may need it.
func (p *part) priceSearch(ctx context.Context) error {
	if !p.maySearch() {
		return nil
	}
	t := p.task
	t.brief = true
	search, err := geneticSolver.affordablePlan(ctx, t)
	p.search = search.Cost
	return err
}

// boundSeconds is what a part's bound is worth without a proof in sight: half of a time limit, or else as much as the search.
func (p *part) boundSeconds() float64 {
	if p.Time > 0 {
		return min(p.share*p.Time.Seconds()*float64(p.Threads)/2, p.allowance())
	}
	if p.searched {
		return p.share * p.search.Seconds
	}
	return p.search.Seconds
}

// bounding returns a context that ends when it is the search's turn.
func (p *part) bounding(ctx context.Context) (context.Context, context.CancelFunc) {
	if p.until.IsZero() {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, p.until)
}
