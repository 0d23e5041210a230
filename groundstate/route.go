package groundstate

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/reduce"
)

const (
	narrowWidth    = 13   // up to this width, the DP beats a matching
	trivialSeconds = 0.02 // a proof this cheap is not worth reducing first
)

// route is how exact and auto solve a task: in legs, each by its cheapest proof.
type route struct {
	legs       []leg
	reduction  *reduce.Reduction // nil if the one leg is the whole task
	fractional bool              // the task's weights are not whole
}

// leg is a part of a task. Unless it is hard it has a plan, which is a proof or the solver torus.
type leg struct {
	task
	plan
	unit   float64 // val in the whole task is unit times val here
	method string
	hard   bool
}

// newRoute plans without the DP above maxWidth.
func newRoute(ctx context.Context, t task, maxWidth int) (route, error) {
	whole := leg{task: t, unit: 1}
	if err := whole.choose(ctx, maxWidth); err != nil {
		return route{}, err
	}
	direct := route{legs: []leg{whole}}
	if !whole.hard && (whole.polynomial() || whole.Seconds <= trivialSeconds) {
		return direct, nil
	}
	reduced := route{reduction: reduce.New(t.problem), fractional: !t.problem.Integral}
	if reduced.reduction.Unchanged() {
		return direct, nil
	}
	for _, part := range reduced.reduction.Parts {
		l := t.legFor(part.Problem)
		if err := l.choose(ctx, maxWidth); err != nil {
			return route{}, err
		}
		reduced.legs = append(reduced.legs, l)
	}
	// Orders are found by heuristics, which can do better on the regular whole.
	if !whole.hard && (!reduced.complete() || whole.Seconds <= reduced.cost().Seconds) {
		return direct, nil
	}
	return reduced, nil
}

func (t task) legFor(p *qp.Problem) leg {
	l := leg{task: task{problem: p, Options: t.Options, units: t.units, target: math.Inf(1)}, unit: 1}
	l.Target, l.Progress = nil, nil
	if t.Progress != nil {
		l.Progress = func(p Progress) { t.report(p.Done, math.NaN()) }
	}
	return l
}

// choose finds the leg's cheapest proof.
func (l *leg) choose(ctx context.Context, maxWidth int) error {
	if spins := reduce.Unfrustrated(l.problem); spins != nil {
		l.method = methodUnfrustrated
		l.run = func(context.Context) (outcome, error) { return outcome{spins: spins, optimal: true}, nil }
		return nil
	}
	treewidthUpTo := func(width int) Solver {
		return Solver{Name: treewidthSolver.Name, prepare: func(ctx context.Context, t task) (plan, error) {
			return prepareTreewidth(ctx, t, width)
		}}
	}
	// Each tier is planned only if the one before has nothing to offer.
	tiers := [][]Solver{{treewidthUpTo(narrowWidth)}, {planarSolver}, {treewidthUpTo(maxWidth)}}
	if l.problem.N() <= bruteSites {
		tiers[2] = []Solver{bruteSolver, treewidthUpTo(maxWidth)}
	}
	for _, tier := range tiers {
		for _, s := range tier {
			p, err := s.affordablePlan(ctx, l.task)
			switch {
			case errors.Is(err, ErrRefused):
			case err != nil:
				return err
			case l.run == nil || p.Seconds < l.Seconds:
				l.plan, l.method = p, s.Name
			}
		}
		if l.run != nil {
			return nil
		}
	}
	l.hard = true
	return nil
}

// Methods that are not solvers.
const (
	methodReduction    = "reduction"
	methodUnfrustrated = "unfrustrated"
)

func (l leg) polynomial() bool {
	return l.method == planarSolver.Name || l.method == methodUnfrustrated || l.method == treewidthSolver.Name && l.Width <= narrowWidth
}

// complete reports whether every leg has a plan.
func (r route) complete() bool {
	return !slices.ContainsFunc(r.legs, func(l leg) bool { return l.hard })
}

// cost is that of the legs that have a plan.
func (r route) cost() (total Cost) {
	for _, l := range r.legs {
		if !l.hard {
			total = total.then(l.Cost)
		}
	}
	return total
}

// quick reports whether the route proves its task in polynomial time, or so soon that nothing else is worth a try.
func (r route) quick() bool {
	const seconds = 0.5
	return r.complete() && (r.cost().Seconds <= seconds || !slices.ContainsFunc(r.legs, func(l leg) bool { return !l.polynomial() }))
}

// prepareTori gives the route a torus wherever one is drawn: on the whole task,
// whose lattice is easier to recognise, or else on each hard part.
// It returns the plan for the whole, if there is one.
func (r route) prepareTori(ctx context.Context, t task) (whole *plan, err error) {
	p, err := torusSolver.affordablePlan(ctx, t)
	if !errors.Is(err, ErrRefused) {
		return new(alone(t, torusSolver, p)), err
	}
	for i := range r.legs {
		if l := &r.legs[i]; l.hard && r.reduction != nil {
			if p, err := torusSolver.affordablePlan(ctx, l.task); err == nil {
				l.plan, l.method, l.hard = p, torusSolver.Name, false
			}
		}
	}
	return nil, ctx.Err()
}
