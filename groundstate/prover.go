package groundstate

import (
	"context"
	"errors"
	"slices"
	"time"
)

// provers is the table that exact and auto share, in the order in which they are asked and run.
var provers = []prover{
	{methodUnfrustrated, 0, offerUnfrustrated},
	{treewidthSolver.Name, 0, offerNarrow},
	{mincutSolver.Name, 0, offerOf(mincutSolver, polynomial)},
	{planarSolver.Name, 0, offerOf(planarSolver, polynomial)},
	{bruteSolver.Name, 0, offerOf(bruteSolver, certain)},
	{treewidthSolver.Name, 0, offerWide},
	{torusSolver.Name, quickSeconds, offerTorus},
	{methodReduction, trivialSeconds, offerReduction},
	{sdpSolver.Name, quickSeconds, offerRelaxation},
	{cutsSolver.Name, instantSeconds, offerCuts},
}

const (
	instantSeconds = 0.004 // a proof this cheap is not worth any try
	trivialSeconds = 0.02  // nor is one this cheap worth reducing first
	quickSeconds   = 0.5   // and one this cheap is worth only a try that should take under half as long
)

// prover is a way to a proof, or at least to a bound.
type prover struct {
	method string
	above  float64 // it is asked unless a proof on offer takes at most so many seconds
	// offer says what it would cost and achieve on a part, or refuses.
	offer func(ctx context.Context, p *part) (offer, error)
}

// errInapplicable is a refusal that no user sees.
var errInapplicable = refusef("the method does not apply")

// offer is a prover's plan. Its run may read the part's best outcome and share of the effort.
type offer struct {
	plan
	method   string
	odds     odds
	searches bool // it finds states as good as a search's
	last     bool // it asks the later provers by itself
}

// odds say how likely a plan is to end in a proof, from best to worst.
type odds int

const (
	polynomial odds = iota // it will, and nothing else is worth a look
	certain
	fair
	remote // it gives only a bound
)

// offerOf makes a prover of a solver.
func offerOf(s Solver, odds odds) func(context.Context, *part) (offer, error) {
	return func(ctx context.Context, p *part) (offer, error) {
		plan, err := s.affordablePlan(ctx, p.task)
		return offer{plan: plan, odds: odds}, err
	}
}

// policy is all that differs between exact and auto. Seconds are estimates for one core.
type policy struct {
	provers  []prover
	widest   int     // elimination order worth planning
	patience float64 // the seconds left for certain proofs…
	limit    float64 // …and for those and polynomial ones together

	effort  float64   // the most seconds for a try
	insists bool      // spend them even if no proof is in sight
	until   time.Time // when tries end, unless it is zero

	settles bool // an answer without a proof will do, so searches and bounds are worth their time
}

// part is a task, or a block that reductions left of it, with the offers for it and what they have found.
type part struct {
	task
	policy
	tries []offer // that may fail, in order
	proof *offer  // the cheapest that will not, or nil

	share    float64 // of the policy's effort
	search   Cost    // of finding a good state
	searched bool    // a prover does that, on this part or on the whole
	best     outcome
}

// survey asks the provers. If ctx ends, the part keeps the offers so far.
func (p *part) survey(ctx context.Context) error {
	for _, prover := range p.provers {
		if p.provedWithin(prover.above) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		o, err := prover.offer(ctx, p)
		if errors.Is(err, ErrRefused) {
			continue
		} else if err != nil {
			return err
		}
		if o.method = prover.method; p.accept(o) && o.last {
			break
		}
	}
	if p.provedWithin(quickSeconds) {
		p.tries = slices.DeleteFunc(p.tries, func(o offer) bool {
			return p.provedWithin(instantSeconds) || o.odds == remote || o.Seconds >= p.proof.Seconds/2
		})
	}
	return nil
}

func (p *part) provedWithin(seconds float64) bool {
	return p.proof != nil && (p.proof.odds == polynomial || p.proof.Seconds <= seconds)
}

func (p *part) accept(o offer) bool {
	switch {
	case o.odds > certain:
		if p.tries = append(p.tries, o); o.searches && !p.searched {
			p.search, p.searched = o.Cost, true
		}
	case o.Seconds > p.limit, o.odds == certain && o.Seconds > p.patience, p.proof != nil && o.Seconds >= p.proof.Seconds:
		return false
	default:
		p.proof = &o
	}
	return true
}

// odds are those of the part's best offer.
func (p *part) odds() odds {
	best := remote
	for _, o := range p.offers() {
		best = min(best, o.odds)
	}
	return best
}

func (p *part) offers() []offer {
	if p.proof == nil {
		return p.tries
	}
	return append(slices.Clip(p.tries), *p.proof)
}

// cost counts the time of a proof, which tries are kept well below, or else that of all the work.
func (p *part) cost() (total Cost) {
	for _, o := range p.offers() {
		total = total.then(o.Cost)
	}
	if p.proof != nil {
		total.Seconds = p.proof.Seconds
	} else if !p.searched {
		total = total.then(p.search)
	}
	return total
}

// allowance is the most seconds that a try may take.
func (p *part) allowance() float64 {
	if p.proof != nil {
		return min(p.share*p.effort, p.proof.Seconds/2)
	}
	return p.share * p.effort
}

// prove runs the offers until one ends the matter. If ctx ends, the part may be left without a state.
func (p *part) prove(ctx context.Context) error {
	for _, o := range p.offers() {
		if p.isDone(ctx) {
			break
		}
		switch out, err := o.run(ctx); {
		case err == nil:
			p.keep(o.method, out)
		case ctx.Err() == nil:
			return err
		}
	}
	return nil
}

func (p *part) isDone(ctx context.Context) bool {
	return p.best.optimal || p.best.Stopped == StoppedByTarget || p.best.spins != nil && ended(ctx)
}

func ended(ctx context.Context) bool { return ctx.Err() != nil }

// keep joins an outcome with the best so far.
func (p *part) keep(method string, out outcome) {
	out.Method = joinMethods(method, out.Method)
	if old := p.best; old.spins != nil && !out.optimal {
		// A search's hits count only while its energy stands.
		switch gain := p.problem.Value(out.spins) - p.problem.Value(old.spins); {
		case gain > p.problem.Slack():
			old.Hits = 0
		case gain < -p.problem.Slack():
			out.spins, out.Hits = old.spins, 0
		}
		if old.upper > 0 && (out.upper == 0 || old.upper < out.upper) {
			out.upper = old.upper
		}
		out.Details = old.with(out.Details)
	}
	if !out.optimal && out.upper > 0 && p.problem.Integral {
		out.optimal = p.problem.Value(out.spins) >= p.problem.RoundBound(out.upper)
	}
	p.best = out
}
