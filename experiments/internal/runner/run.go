package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spinglass/spinglass/experiments/internal/journal"
	"github.com/spinglass/spinglass/groundstate"
)

const reportEvery = 100 * time.Millisecond

// Progress counts the solves of one run.
type Progress struct {
	Total, Done, Failed int     // Done includes Failed
	Share               float64 // Done as a share of the estimated cost
	FirstFailure        string
}

// run is a job under way.
type run struct {
	*Job
	writer  *journal.Writer
	samples int // left at the start
	seconds float64

	mu       sync.Mutex
	progress Progress
	at       int // in Work
	from     *source
	next     int // sample of that point
}

// assignment is one sample for one worker.
type assignment struct {
	*Work
	from  *source
	index int
}

// worker is the state of one goroutine.
type worker struct {
	record, earlier journal.Record
	finished        Progress // since it last took a sample
}

// Run computes what Survey found missing, and appends it to the journal.
// It calls report now and then, from one goroutine.
func (j *Job) Run(ctx context.Context, writer *journal.Writer, report func(Progress)) (Progress, error) {
	r := &run{Job: j, writer: writer}
	for _, w := range j.Work {
		r.samples, r.seconds = r.samples+w.Open, r.seconds+w.Seconds()
		for _, solves := range w.Solves {
			r.progress.Total += solves
		}
	}
	report(r.progress)
	group, ctx := errgroup.WithContext(ctx)
	for range min(j.Workers, r.samples) {
		group.Go(func() error { return r.work(ctx) })
	}
	ended := make(chan error)
	go func() { ended <- group.Wait() }()
	ticker := time.NewTicker(reportEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			r.mu.Lock()
			progress := r.progress
			r.mu.Unlock()
			report(progress)
		case err := <-ended:
			report(r.progress)
			return r.progress, err
		}
	}
}

func (r *run) work(ctx context.Context) error {
	var w worker
	defer r.take(&w) // to count what it finished of its last sample
	for {
		a, ok := r.take(&w)
		if !ok {
			return nil
		}
		if err := r.compute(ctx, a, &w); err != nil {
			return err
		}
	}
}

// take counts what a worker has finished, and gives it the next sample that lacks a result.
func (r *run) take(w *worker) (assignment, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := &r.progress
	p.Done, p.Failed, p.Share = p.Done+w.finished.Done, p.Failed+w.finished.Failed, p.Share+w.finished.Share
	p.FirstFailure, w.finished = cmp.Or(p.FirstFailure, w.finished.FirstFailure), Progress{}
	for ; r.at < len(r.Work); r.at, r.from = r.at+1, nil {
		work := r.Work[r.at]
		if r.from == nil {
			r.from, r.next = r.newSource(work.Point), work.first
		}
		for r.next < work.Samples {
			index := r.next
			if r.next += r.Share.Count; work.lacks(index) {
				return assignment{work, r.from, index}, true
			}
		}
	}
	return assignment{}, false
}

// compute runs every task that a sample lacks. Its error ends the run: a failed solve is no such error.
func (r *run) compute(ctx context.Context, a assignment, w *worker) error {
	// Cores that no other sample could use go to this one's solvers, with their part of the memory.
	together := min(r.Concurrency(a.Work), r.samples)
	threads, held := r.Workers/together, r.weight(a.Bytes())
	if threads > 1 {
		held = r.Memory / int64(together)
	}
	if err := r.room.Acquire(ctx, held); err != nil {
		return err
	}
	defer func() { r.room.Release(held) }()
	s, err := a.from.draw(a.index)
	if err != nil {
		return err
	}
	if need := r.needOf(ctx, a, s); need > held {
		r.room.Release(held) // two workers that waited for more while holding some would wait for ever
		held = 0
		if err := r.room.Acquire(ctx, need); err != nil {
			return err
		}
		held = need
	}
	for k := range a.Tasks {
		if a.streams[k].State(a.index) == journal.Done {
			continue
		}
		if err := r.record(ctx, a, k, s, threads, w); err != nil {
			return err
		}
	}
	return nil
}

// needOf estimates a sample's own memory, where graphs differ and a wide one could matter. Otherwise it returns 0.
func (r *run) needOf(ctx context.Context, a assignment, s *sample) int64 {
	const spread = 256 // eight more units of width
	if !a.from.random || r.Workers == 1 || a.Bytes()*spread*float64(r.Workers) < float64(r.Memory) {
		return 0
	}
	var costs []groundstate.Cost
	for k, t := range a.Tasks {
		if a.streams[k].State(a.index) != journal.Done {
			if cost, err := r.costOf(ctx, t, s); err == nil { // a refusal is recorded when the solve repeats it
				costs = append(costs, cost)
			}
		}
	}
	return r.weight(a.bytesAt(costs))
}

// record solves one task and writes the outcome to the journal.
func (r *run) record(ctx context.Context, a assignment, k int, s *sample, threads int, w *worker) error {
	t, stream, record := a.Tasks[k], a.streams[k], &w.record
	var earlier *journal.Record
	if stream.State(a.index).Solved() {
		earlier = &w.earlier
		if err := r.Read(stream, a.index, earlier); err != nil {
			return err
		}
	}
	record.Reset()
	record.Status = journal.OK
	if err := r.solve(ctx, t, s, threads, earlier, record); err != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		r.fail(record, err)
		if w.finished.Failed++; w.finished.FirstFailure == "" {
			w.finished.FirstFailure = fmt.Sprintf("%s at %s: %s", t, a.Point, record.Text(journal.Error))
		}
	}
	record.Stream, record.Sample, record.Sites, record.Bonds = stream.ID, a.index, s.model.N(), s.model.M()
	if err := r.writer.Append(record, func() string { return r.DescribeStream(a.Point, t) }); err != nil {
		return err
	}
	w.finished.Done++
	w.finished.Share += a.Costs[k].Seconds / r.seconds
	return nil
}

func (r *run) fail(record *journal.Record, err error) {
	record.Reset()
	record.Status = journal.Failed
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("%w: raise timeout above %v", groundstate.ErrTimeLimit, r.Timeout)
	}
	if errors.Is(err, groundstate.ErrTimeLimit) {
		record.Status = journal.Timeout
	}
	record.SetText(journal.Error, err.Error())
}
