package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/experiments/internal/config"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/journal"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/lattice"
)

// source makes the samples of a point, and builds what they share once.
type source struct {
	job     *Job
	point   *config.Point
	random  bool // the graph differs between samples
	lattice func() (*lattice.Lattice, error)
	file    func() (*instance.Instance, error)
}

type sample struct {
	seed    uint64
	lattice *lattice.Lattice
	file    *instance.Instance
	model   *couplings.Model
	cache   *groundstate.Cache
}

func (j *Job) newSource(p *config.Point) *source {
	return &source{
		job: j, point: p, random: p.File == nil && p.Lattice.Random(),
		lattice: sync.OnceValues(func() (*lattice.Lattice, error) { return p.Lattice.Build(0) }),
		file:    sync.OnceValues(p.File.Read),
	}
}

func (from *source) draw(index int) (s *sample, err error) {
	p := from.point
	s = &sample{seed: from.job.SampleSeed(p, index), cache: &from.job.cache}
	switch {
	case p.File != nil:
		if s.file, err = from.file(); err == nil {
			s.model = s.file.Model
		}
		return s, err
	case from.random: // no later sample could use what the cache learns
		s.cache = new(groundstate.Cache)
		s.lattice, err = p.Lattice.Build(s.seed)
	default:
		s.lattice, err = from.lattice()
	}
	if err == nil {
		s.model, err = p.Couplings.Draw(s.lattice, s.seed)
	}
	return s, err
}

// view returns a sample as a task's solver and observables see it.
func (j *Job) view(t *config.Task, s *sample, threads int) observe.Sample {
	o := t.Options
	o.Seed, o.Threads, o.Memory, o.Cache = s.seed, threads, j.Memory, s.cache
	return observe.Sample{Lattice: s.lattice, Model: s.model, Solver: t.Solver, Options: o}
}

// undated hides a deadline, which solvers would fit their effort to. It may end a solve, but must not shape a result.
type undated struct{ context.Context }

func (undated) Deadline() (time.Time, bool) { return time.Time{}, false }

// solve fills r with a task's result for a sample. If an earlier result lacks
// only some values, it is kept as it is and they are added to it.
func (j *Job) solve(ctx context.Context, t *config.Task, s *sample, threads int, earlier, r *journal.Record) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // one sample's fault must not end days of work
			err = fmt.Errorf("internal error: %v; please report this sample", cause)
		}
	}()
	if j.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.Timeout)
		defer cancel()
	}
	ctx = undated{ctx}
	seen := j.view(t, s, threads)
	if seen.Result, err = state(ctx, t, seen, earlier); err != nil {
		return err
	}
	found := seen.Result
	if earlier != nil {
		r.Energy, r.Bound, r.Optimal, r.Guarantee, r.Seconds = earlier.Energy, earlier.Bound, earlier.Optimal, earlier.Guarantee, earlier.Seconds
		r.Inherit(earlier)
	} else {
		r.Energy, r.Bound, r.Optimal, r.Guarantee = found.Energy, found.Bound, found.Optimal, found.Guarantee
		r.Seconds = math.Round(found.Seconds*1e7) / 1e7
		setDetails(r, found.Details)
	}
	if s.file != nil && !r.Has(dataset.Objective) {
		r.SetNumber(dataset.Objective, s.file.Objective(found.Spins))
	}
	for _, o := range t.Observables {
		if err := measure(ctx, o, seen, r); err != nil {
			return fmt.Errorf("%s: %w", o.Name, err)
		}
	}
	if j.SaveSpins && !r.Has(journal.Spins) {
		r.SetSpins(found.Spins)
	}
	return nil
}

// state returns a task's state: planted, saved earlier, or found by its solver.
func state(ctx context.Context, t *config.Task, s observe.Sample, earlier *journal.Record) (found groundstate.Result, err error) {
	switch {
	case t.Planted:
		energy := s.Model.Energy(s.Model.Planted)
		found = groundstate.Result{Spins: s.Model.Planted, Energy: energy, Bound: energy, Optimal: true, Guarantee: 1}
	case earlier != nil && len(earlier.Spins()) == s.Model.N():
		spins := earlier.Spins()
		found = groundstate.Result{Spins: spins, Energy: s.Model.Energy(spins), Bound: earlier.Bound, Optimal: earlier.Optimal, Guarantee: earlier.Guarantee}
	default:
		found, err = t.Solver.Solve(ctx, s.Model, s.Options)
	}
	switch {
	case err != nil:
	case t.Solver.Exact && !found.Optimal && found.Stopped == groundstate.StoppedByTime:
		err = groundstate.ErrTimeLimit
	case t.Solver.Exact && !found.Optimal:
		err = errors.New("the solver did not prove its answer optimal")
	case earlier != nil && found.Energy != earlier.Energy:
		err = fmt.Errorf("solving again gave the energy %v, not the stored %v, which another release or memory budget found: use another --out",
			found.Energy, earlier.Energy)
	}
	return found, err
}

func setDetails(r *journal.Record, d groundstate.Details) {
	r.SetText(journal.Method, d.Method)
	r.SetText(journal.Stopped, string(d.Stopped))
	if d.K != 0 {
		r.SetNumber(journal.Shifts, float64(d.K))
	}
	if d.Runs != 0 {
		r.SetNumber(journal.Runs, float64(d.Runs))
		r.SetNumber(journal.Hits, float64(d.Hits))
	}
}

// measure adds the columns of an observable that r lacks.
func measure(ctx context.Context, o observe.Observable, s observe.Sample, r *journal.Record) (err error) {
	var values []float64
	for i, column := range o.Columns {
		if r.Has(column) {
			continue
		}
		if values == nil {
			if values, err = o.Measure(ctx, s); err != nil {
				return err
			}
		}
		r.SetNumber(column, values[i])
	}
	return nil
}
