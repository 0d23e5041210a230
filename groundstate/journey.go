package groundstate

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/accurate"
)

// journey gathers the answers of a route's legs as they are solved.
type journey struct {
	route
	states   [][]int8
	value    accurate.Sum // of the legs so far, and of what the reduction settled
	upper    accurate.Sum // a bound on that
	unproved bool
	methods  []string
	Details
}

// plan runs a complete route.
func (r route) plan() plan {
	return plan{Cost: r.cost(), run: func(ctx context.Context) (outcome, error) {
		j, err := r.travel(ctx)
		if err != nil {
			return outcome{}, err
		}
		return j.outcome(), nil
	}}
}

// alone makes a solver's plan for the whole task into a route, whose answer names the method.
func alone(t task, s Solver, p plan) plan {
	return route{legs: []leg{{task: t, plan: p, unit: 1, method: s.Name}}}.plan()
}

// torusThen runs the slower proof only if the torus is not proved by its bound.
func torusThen(torus, proof plan) plan {
	return plan{Cost: torus.then(proof.Cost), run: func(ctx context.Context) (outcome, error) {
		first, err := torus.run(ctx)
		if err != nil || first.optimal || first.Stopped == StoppedByTarget {
			return first, err
		}
		out, err := proof.run(ctx)
		if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
			return first, nil
		}
		return out, err
	}}
}

// travel solves the legs that have a plan.
func (r route) travel(ctx context.Context) (*journey, error) {
	j := &journey{route: r, states: make([][]int8, len(r.legs))}
	if r.reduction != nil {
		j.value.Add(r.reduction.Settled)
		j.upper, j.methods = j.value, []string{methodReduction}
	}
	for i, l := range r.legs {
		if l.hard {
			continue
		}
		out, err := l.run(ctx)
		if err != nil {
			return nil, err
		}
		j.states[i] = out.spins
		j.record(l, out)
	}
	return j, nil
}

func (j *journey) record(l leg, out outcome) {
	value, upper := l.problem.Value(out.spins), l.problem.Total
	if out.upper > 0 && !out.optimal {
		upper = l.problem.RoundBound(out.upper)
	}
	if out.optimal || l.problem.Meets(value, upper) {
		upper = value
	} else {
		j.unproved = true
	}
	j.value.Add(l.unit * value)
	j.upper.Add(l.unit * upper)
	other := out.Details
	if out.Steps >= j.Steps { // the counts are those of the longest search
		j.Details, other = other, j.Details
	}
	j.Width, j.Stopped = max(j.Width, other.Width), cmp.Or(j.Stopped, other.Stopped)
	j.addNote(other.Note)
	if !slices.Contains(j.methods, l.method) {
		j.methods = append(j.methods, l.method)
	}
}

// outcome joins the states, of which every leg has one.
func (j *journey) outcome() outcome {
	out := outcome{optimal: !j.unproved, upper: j.upper.Value(), Details: j.Details}
	if out.Method = strings.Join(j.methods, "+"); out.optimal {
		out.guarantee = 1
	}
	if j.reduction == nil {
		out.spins = j.states[0]
		return out
	}
	if out.spins = j.reduction.Expand(j.states); j.fractional {
		out.upper *= 1 + qp.Tolerance // to which the parts were proved
	}
	return out
}
