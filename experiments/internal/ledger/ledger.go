// Package ledger sets a sweep beside its journal: what is done, what has failed
// and what is still to do.
package ledger

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/config"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/journal"
)

// Ledger is a sweep with the index of its results.
type Ledger struct {
	*config.Sweep
	*journal.Index
	Streams [][]*journal.Stream // by point and task
}

// Open reads the journal in dir, which need not exist.
func Open(ctx context.Context, s *config.Sweep, dir string) (*Ledger, error) {
	l := &Ledger{Sweep: s, Index: journal.NewIndex(dir), Streams: make([][]*journal.Stream, len(s.Points))}
	for i, p := range s.Points {
		for _, t := range p.Tasks {
			var wanted []string
			if s.SaveSpins {
				wanted = append(wanted, journal.Spins)
			}
			if p.File != nil {
				wanted = append(wanted, dataset.Objective)
			}
			for _, o := range t.Observables {
				wanted = append(wanted, o.Columns...)
			}
			l.Streams[i] = append(l.Streams[i], l.Track(s.Stream(p, t), p.Samples, wanted))
		}
	}
	return l, l.Update(ctx)
}

// Tally counts solves.
type Tally struct{ Planned, Done, Failed int }

// Tallies counts the solves of the sweep and of each point.
func (l *Ledger) Tallies() (total Tally, points []Tally) {
	points = make([]Tally, len(l.Points))
	for i, p := range l.Points {
		t := &points[i]
		t.Planned = p.Samples * len(p.Tasks)
		for _, stream := range l.Streams[i] {
			for sample := range stream.Len() {
				if state := stream.State(sample); state == journal.Done {
					t.Done++
				} else if state.Failed() {
					t.Failed++
				}
			}
		}
		total = Tally{total.Planned + t.Planned, total.Done + t.Done, total.Failed + t.Failed}
	}
	return total, points
}

// Begun reports whether the journal has any record of the sweep.
func (l *Ledger) Begun() bool {
	return slices.ContainsFunc(slices.Concat(l.Streams...), func(s *journal.Stream) bool { return s.Len() > 0 })
}

// Failure describes a solve that has failed, or returns "".
func (l *Ledger) Failure() string {
	for i, p := range l.Points {
		for k, stream := range l.Streams[i] {
			for sample := 0; stream.LastError != "" && sample < stream.Len(); sample++ {
				if stream.State(sample).Failed() {
					return fmt.Sprintf("%s at %s: %s", p.Tasks[k], p, stream.LastError)
				}
			}
		}
	}
	return ""
}

// CheckRepeatable refuses a sweep that wants more from stored solves which cannot be repeated.
func (l *Ledger) CheckRepeatable() error {
	var r journal.Record
	for i, p := range l.Points {
		for k, t := range p.Tasks {
			for sample := 0; t.Timed() && sample < l.Streams[i][k].Len(); sample++ {
				if state := l.Streams[i][k].State(sample); !state.Solved() || state == journal.Done {
					continue
				}
				if err := l.Read(l.Streams[i][k], sample, &r); err != nil {
					return err
				}
				if key := "observables"; !r.Has(journal.Spins) {
					if l.SaveSpins {
						key = "save_spins"
					}
					return l.Root.Get(key).Errorf("the stored states of %s were not saved, and a time limit makes them unrepeatable: use another --out", t)
				}
			}
		}
	}
	return nil
}

// Concerns describes what is wrong with the journal.
func (l *Ledger) Concerns() []string {
	var concerns []string
	if l.Damaged > 0 {
		places := strings.Join(l.Damage, ", ")
		if l.Damaged > len(l.Damage) {
			places += ", …"
		}
		concerns = append(concerns, fmt.Sprintf(
			"the journal has damaged lines (%d: %s): they are left out, and a run computes their samples again; delete them to end this warning", l.Damaged, places))
	}
	if l.Untracked > 0 {
		concerns = append(concerns, fmt.Sprintf("the journal has results that are no part of this config (%d): they are kept, and left out of the tables", l.Untracked))
	}
	return concerns
}
