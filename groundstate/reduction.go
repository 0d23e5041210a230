package groundstate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/reduce"
	"github.com/spinglass/spinglass/internal/accurate"
)

// Methods that are not solvers.
const (
	methodReduction    = "reduction"
	methodUnfrustrated = "unfrustrated"
)

func offerUnfrustrated(_ context.Context, p *part) (offer, error) {
	spins := reduce.Unfrustrated(p.problem)
	if spins == nil {
		return offer{}, errInapplicable
	}
	run := func(context.Context) (outcome, error) { return outcome{spins: spins, optimal: true}, nil }
	return offer{plan: plan{run: run}, odds: polynomial}, nil
}

// offerReduction breaks the whole into blocks, and asks the other provers about each.
func offerReduction(ctx context.Context, whole *part) (offer, error) {
	reduction, err := reduce.New(ctx, whole.problem)
	if err != nil {
		return offer{}, err
	}
	if reduction.Unchanged() {
		return offer{}, errInapplicable
	}
	rules := whole.policy
	rules.effort = whole.allowance()
	rules.settles = whole.settles && whole.proof == nil // a search would use up the time of that proof
	rules.provers = slices.DeleteFunc(slices.Clone(rules.provers), func(p prover) bool { return p.method == methodReduction })
	r, o := route{task: whole.task, known: reduction.Settled}, offer{searches: true, last: true}
	tried := 0 // the bonds of the blocks that have tries
	for _, block := range reduction.Parts {
		p := &part{task: whole.task, policy: rules, search: whole.search, searched: whole.searched}
		p.problem, p.model, p.Target, p.target, p.Progress = block.Problem, nil, nil, math.Inf(1), nil
		if whole.Progress != nil {
			p.Progress = func(step Progress) { whole.report(step.Done, math.NaN()) }
		}
		if err := cmp.Or(p.survey(ctx), p.priceSearch(ctx)); err != nil {
			return offer{}, err
		}
		if p.proof != nil {
			if rules.limit -= p.proof.Seconds; p.proof.odds == certain {
				rules.patience -= p.proof.Seconds
			}
		}
		if len(p.tries) > 0 {
			tried += block.M()
		}
		r.parts, o.Cost, o.odds = append(r.parts, p), o.then(p.cost()), max(o.odds, p.odds())
	}
	for _, p := range r.parts {
		p.share = float64(p.problem.M()) / float64(max(tried, 1))
	}
	searching, err := r.searchMemory(ctx)
	if err != nil {
		return offer{}, err
	}
	o.Memory = max(o.Memory, searching)
	o.run = func(ctx context.Context) (outcome, error) {
		if whole.best.spins != nil {
			for i, p := range r.parts {
				p.best.spins = reduction.Restrict(whole.best.spins, i)
			}
		}
		if err := r.run(ctx); err != nil {
			return outcome{}, err
		}
		return r.expand(ctx, reduction), nil
	}
	return o, nil
}

// expand joins the outcomes of a reduction's blocks.
func (r route) expand(ctx context.Context, reduction *reduce.Reduction) outcome {
	out, states := outcome{optimal: true}, make([][]int8, len(r.parts))
	var unproved Details
	var gap accurate.Sum
	for i, p := range r.parts {
		states[i], out.rounding = p.best.spins, out.rounding+p.best.rounding
		if p.best.optimal {
			out.Details = out.with(p.best.Details)
			continue
		}
		upper := p.best.upper
		if upper == 0 {
			upper = generalBound(ctx, p.task)
		}
		gap.Add(p.problem.RoundBound(upper) - p.problem.Value(states[i]))
		out.optimal, unproved = false, unproved.with(p.best.Details)
	}
	out.spins, out.Details = reduction.Expand(states), out.with(unproved)
	if whole := r.problem; !out.optimal {
		out.upper = whole.Value(out.spins) + gap.Value() + out.rounding + whole.Rounding() + whole.Slack()
	}
	return out
}
