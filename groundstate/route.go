package groundstate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/accurate"
)

// route solves a task in parts whose values add up: the task itself, or the blocks of its reduction.
type route struct {
	task
	parts []*part
	known float64 // what no part holds of the value
}

// run is the loop of exact and auto. Afterwards each part has a state.
func (r route) run(ctx context.Context) error {
	var known accurate.Sum
	known.Add(r.known)
	var open []*part
	for _, p := range r.parts {
		if p.proof == nil || len(p.tries) > 0 {
			open = append(open, p)
		} else if err := p.prove(ctx); err != nil {
			return err
		} else if p.best.spins != nil && len(r.parts) > 1 {
			known.Add(p.problem.Value(p.best.spins))
		}
	}
	rest := route{task: r.task, parts: open, known: known.Value()}
	if !math.IsInf(r.target, 1) {
		for _, p := range open {
			if p.searched && len(open) > 1 { // the target says nothing of the others until this has a value
				p.ensureState(ctx)
			}
		}
		if err := rest.search(ctx, true); err != nil {
			return err
		}
	}
	for _, p := range open {
		if slices.ContainsFunc(open, func(p *part) bool { return p.best.Stopped == StoppedByTarget }) {
			break
		}
		if len(open) == 1 {
			p.task = rest.remainder(p.task)
		}
		if err := p.prove(ctx); err != nil {
			return err
		}
	}
	if err := rest.search(ctx, false); err != nil {
		return err
	}
	for _, p := range r.parts {
		p.ensureState(ctx)
	}
	return nil
}

func (p *part) ensureState(ctx context.Context) {
	if p.best.spins == nil {
		p.keep(greedySolver.Name, outcome{spins: descent(ctx, p.problem)})
	}
}

func descent(ctx context.Context, p *qp.Problem) []int8 {
	spins := p.Greedy()
	p.PolishUntil(ctx, spins)
	return spins
}

// remainder gives the route's target and progress to the task that holds all of the value but the known.
func (r route) remainder(t task) task {
	if t.problem == r.problem {
		return t
	}
	t.target = r.target - r.known - r.problem.Slack()
	if r.Progress != nil {
		t.Progress = func(p Progress) {
			r.Progress(Progress{Done: p.Done, Energy: p.Energy - r.scale*r.known, Bound: p.Bound - r.scale*r.known})
		}
	}
	return t
}

// search improves the parts that want it, side by side as one problem. Unless it is
// only a first look, it goes on until the time is up or the target is reached.
func (r route) search(ctx context.Context, firstLook bool) error {
	var wanting []*part
	var problems []*qp.Problem
	upper := 0.0
	for _, p := range r.parts {
		switch {
		case !p.settles || p.best.Stopped == StoppedByTarget:
			return nil
		case !p.searched && !p.best.optimal:
			wanting, problems = append(wanting, p), append(problems, p.problem)
			upper += cmp.Or(p.best.upper, p.problem.Total)
		case p.best.spins != nil:
			r.known += p.problem.Value(p.best.spins)
		}
	}
	if len(wanting) == 0 || ended(ctx) {
		return nil
	}
	t := wanting[0].task
	if len(wanting) > 1 {
		t.problem = qp.Union(problems)
	}
	t = r.remainder(t)
	if !firstLook && !math.IsInf(t.target, 1) {
		t.Seed++ // the first look's runs are known to miss
	}
	target, beyond := t.target, t.target > upper+t.problem.Slack()
	t.brief, t.target = firstLook || t.Time == 0 && beyond, min(target, t.problem.Proves(upper))
	plan, err := geneticSolver.affordablePlan(ctx, t)
	if firstLook && errors.Is(err, ErrRefused) { // memory was set aside only for the parts without a proof
		return nil
	} else if err != nil {
		return err
	}
	found, err := plan.run(ctx)
	if err != nil {
		return err
	}
	if found.Note = ""; beyond && !math.IsInf(target, 1) {
		found.Note = "no state reaches the target: it lies beyond the bound"
	}
	if found.Stopped == StoppedByTarget && t.problem.Value(found.spins) < target {
		found.Stopped = ""
	}
	if len(wanting) > 1 {
		found.upper = 0 // it holds for their sum only
	}
	for _, p := range wanting {
		share, n := found, p.problem.N()
		share.spins, found.spins = found.spins[:n:n], found.spins[n:]
		p.keep(geneticSolver.Name, share)
	}
	return nil
}

// searchMemory returns what it takes to search side by side all the parts that may want it, or the refusal.
func (r route) searchMemory(ctx context.Context) (float64, error) {
	var problems []*qp.Problem
	for _, p := range r.parts {
		if p.maySearch() {
			problems = append(problems, p.problem)
		}
	}
	if len(problems) < 2 { // a part has priced its own search
		return 0, nil
	}
	t := r.task
	t.problem, t.model = qp.Union(problems), nil
	search, err := geneticSolver.affordablePlan(ctx, t)
	return search.Memory, err
}

// plan runs the route of a part that is the whole task.
func (p *part) plan() plan {
	return plan{Cost: p.cost(), run: func(ctx context.Context) (outcome, error) {
		err := route{task: p.task, parts: []*part{p}}.run(ctx)
		if p.best.guarantee = 0; p.best.optimal {
			p.best.guarantee = 1
		}
		return p.best, err
	}}
}

// with joins the details of two solves. The counts are those of the longer search.
func (d Details) with(next Details) Details {
	joined := d
	if next.Steps >= d.Steps {
		joined = next
	}
	joined.Method, joined.Stopped, joined.Note = joinMethods(d.Method, next.Method), cmp.Or(next.Stopped, d.Stopped), d.Note
	joined.Width, joined.Nodes = max(d.Width, next.Width), d.Nodes+next.Nodes
	if !strings.Contains(d.Note, next.Note) {
		joined.addNote(next.Note)
	}
	return joined
}

// joinMethods joins two lists such as "reduction+planar", and names each method once.
func joinMethods(first, second string) string {
	if second == "" || first == "" {
		return first + second
	}
	for method := range strings.SplitSeq(second, "+") {
		if !slices.Contains(strings.Split(first, "+"), method) {
			first += "+" + method
		}
	}
	return first
}
