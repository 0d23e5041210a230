// Package runner computes what a sweep's journal lacks.
//
// A result depends on its sample's seed and on the memory budget, which is the
// same for every solve. Workers only decide how many solves run at once, within
// what their estimates say will fit.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/spinglass/spinglass/experiments/internal/config"
	"github.com/spinglass/spinglass/experiments/internal/folder"
	"github.com/spinglass/spinglass/experiments/internal/journal"
	"github.com/spinglass/spinglass/experiments/internal/ledger"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/machine"
)

// What a model and the record of a solve cost, roughly, beside the solver's own estimate.
const (
	bytesPerTerm    = 40 // for each site and bond
	secondsPerTerm  = 30e-9
	secondsPerSolve = 3e-6
)

// Job is a share of a sweep, with the means to run it.
type Job struct {
	*ledger.Ledger
	Share   folder.Share
	Workers int
	Memory  int64

	Work []*Work // set by Survey, for the points that have some

	cache groundstate.Cache
	room  *semaphore.Weighted // of Memory
}

// Work is what is left to do at one point.
type Work struct {
	*config.Point
	Open   int   // samples that lack a result
	Solves []int // by task
	Costs  []groundstate.Cost

	streams    []*journal.Stream
	first      int // the share's first sample
	modelBytes float64
}

// Survey finds what the share lacks and estimates its cost on the first sample
// of each point. It returns the refusal that a solver or observable would give.
func (j *Job) Survey(ctx context.Context) error {
	j.room = semaphore.NewWeighted(j.Memory)
	dealt := 0 // samples are dealt round the shares like cards, point after point
	for i, p := range j.Points {
		count := j.Share.Count
		w := &Work{Point: p, Solves: make([]int, len(p.Tasks)), streams: j.Streams[i], first: (j.Share.Index - dealt + count) % count}
		dealt = (dealt + p.Samples) % count
		if w.count(count); w.Open > 0 {
			j.Work = append(j.Work, w)
		}
	}
	// After a refusal no further point starts, but those under way finish, so that the first is always the one reported.
	errs := make([]error, len(j.Work))
	group, refused := errgroup.WithContext(ctx)
	group.SetLimit(j.Workers)
	for i, w := range j.Work {
		if refused.Err() != nil {
			break
		}
		group.Go(func() error {
			errs[i] = j.estimate(ctx, w)
			return errs[i]
		})
	}
	_ = group.Wait() // errs has it
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// Recount takes in what others have finished since Survey, once the ledger is updated.
func (j *Job) Recount() {
	for _, w := range j.Work {
		w.count(j.Share.Count)
	}
}

func (w *Work) count(stride int) {
	w.Open = 0
	clear(w.Solves)
	known := 0
	for _, stream := range w.streams {
		known = max(known, stream.Len())
	}
	sample := w.first
	for ; sample < known; sample += stride {
		if w.lacks(sample) {
			w.Open++
		}
		for k, stream := range w.streams {
			if stream.State(sample) != journal.Done {
				w.Solves[k]++
			}
		}
	}
	untouched := max(w.Samples-sample+stride-1, 0) / stride
	w.Open += untouched
	for k := range w.Solves {
		w.Solves[k] += untouched
	}
}

func (w *Work) lacks(sample int) bool {
	for _, stream := range w.streams {
		if stream.State(sample) != journal.Done {
			return true
		}
	}
	return false
}

// Seconds estimates the point's remaining time on one core.
func (w *Work) Seconds() float64 {
	total := 0.0
	for k, cost := range w.Costs {
		total += cost.Seconds * float64(w.Solves[k])
	}
	return total
}

// Bytes estimates the memory that one sample takes.
func (w *Work) Bytes() float64 { return w.bytesAt(w.Costs) }

// BytesOf estimates the memory that one task takes for one sample.
func (w *Work) BytesOf(task int) float64 { return w.bytesAt(w.Costs[task : task+1]) }

func (w *Work) bytesAt(costs []groundstate.Cost) float64 {
	most := 0.0
	for _, cost := range costs {
		most = max(most, cost.Memory)
	}
	return w.modelBytes + most
}

func (j *Job) estimate(ctx context.Context, w *Work) (err error) {
	var sites, bonds int
	if w.File != nil {
		sites, bonds = w.File.Sites, w.File.Bonds
	} else if sites, bonds, err = w.Lattice.Extent(); err != nil {
		return err
	}
	terms := float64(sites) + float64(bonds)
	if w.modelBytes = bytesPerTerm * terms; w.modelBytes > float64(j.Memory) {
		return cmp.Or(j.Root.Get("lattice"), j.Root.Get("instances")).Errorf(
			"%s would need %s of memory for the model alone, and the budget is %s: allow more with --memory, or use a smaller size",
			w.Point, machine.FormatBytes(w.modelBytes), machine.FormatBytes(float64(j.Memory)))
	}
	weight := j.weight(4 * w.modelBytes) // estimates build structures of their own
	if err := j.room.Acquire(ctx, weight); err != nil {
		return err
	}
	defer j.room.Release(weight)
	s, err := j.newSource(w.Point).draw(0)
	if err != nil {
		return j.Root.Get("couplings").Wrap(err)
	}
	w.Costs = make([]groundstate.Cost, len(w.Tasks))
	for k, t := range w.Tasks {
		if w.Solves[k] == 0 {
			continue
		}
		if w.Costs[k], err = j.costOf(ctx, t, s); err != nil {
			return j.explain(w.Point, t, err)
		}
		w.Costs[k].Seconds += secondsPerSolve + secondsPerTerm*terms
	}
	return nil
}

// observableError marks a refusal that is an observable's, not a solver's.
type observableError struct{ error }

func (e observableError) Unwrap() error { return e.error }

func (j *Job) costOf(ctx context.Context, t *config.Task, s *sample) (total groundstate.Cost, err error) {
	ctx = undated{ctx}
	seen := j.view(t, s, 1)
	if !t.Planted {
		if total, err = t.Solver.Estimate(ctx, s.model, seen.Options); err != nil {
			return total, err
		}
		if t.Options.Time > 0 {
			total.Seconds = min(total.Seconds, t.Options.Time.Seconds())
		}
	}
	for _, o := range t.Observables {
		if o.Estimate != nil {
			cost, err := o.Estimate(ctx, seen)
			if err != nil {
				return total, observableError{fmt.Errorf("%s: %w", o.Name, err)}
			}
			total.Seconds, total.Memory = total.Seconds+cost.Seconds, max(total.Memory, cost.Memory)
		}
	}
	if j.Timeout > 0 {
		total.Seconds = min(total.Seconds, j.Timeout.Seconds())
	}
	return total, nil
}

func (j *Job) explain(p *config.Point, t *config.Task, err error) error {
	if _, ok := errors.AsType[observableError](err); ok {
		return j.Root.Get("observables").Errorf("at %s: %w", p, err)
	}
	if t.IsReference && errors.Is(err, groundstate.ErrRefused) {
		return t.Node.Errorf("there is no exact reference at %s: %w; in a sweep, leave that point out or set reference to best, bound or none", p, err)
	}
	return t.Node.Errorf("%s cannot solve %s: %w", t, p, err)
}

// weight returns the part of the budget to hold for so many bytes.
func (j *Job) weight(bytes float64) int64 {
	if bytes >= float64(j.Memory) {
		return j.Memory
	}
	return int64(bytes)
}

// Concurrency returns how many samples of a point run at once.
func (j *Job) Concurrency(w *Work) int {
	return int(max(1, min(float64(j.Workers), float64(j.Memory)/w.Bytes())))
}
