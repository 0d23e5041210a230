// Package genetic is the genetic renormalisation of Houdayer and Martin.
//
// Low states of a spin glass agree on most bonds, in the product s_u·s_v.
// Contracting the bonds on which several parents agree leaves a far smaller
// problem, whose sites are clusters. It holds every parent, and every mixture
// of them. Its solution is the child: found by exact reductions, by the dynamic
// program if it is narrow, or else by a short annealing and another contraction.
// So a child is never worse than its parents, and costs O(m).
//
// A run starts from annealed states. In each generation every member has a child,
// and the best of all survive, save those too like a better one. The radius that
// decides this shrinks, so the population explores first and converges later.
// Runs are independent and grow larger; the default search ends when several agree.
//
// Each child has its own random stream, and a generation is judged in a fixed
// order, so the number of threads changes nothing.
package genetic

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spinglass/spinglass/groundstate/internal/anneal"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/rng"
)

type searcher struct {
	search.Options
	problem  *qp.Problem
	record   *search.Record
	peeled   []*level     // the reductions that lead from the problem to core
	core     search.Graph // what populations live on
	polisher *qp.Problem  // core again, with adjacency lists
	annealer anneal.Annealer
	breeders []breeder // one for each thread
	effort   effort
	spent    float64 // estimated seconds
}

// Search breeds at most o.Steps children, in at most o.Runs runs. The problem must have a bond.
func Search(ctx context.Context, p *qp.Problem, o search.Options) *search.Record {
	s := searcher{Options: o, problem: p, record: search.NewRecord(p), core: search.GraphOf(p), polisher: p}
	s.peel()
	if len(s.core.Bonds) == 0 {
		s.record.EndRun(s.offer(qp.AllUp(s.core.N)))
		return s.record
	}
	s.annealer.Load(s.core, s.polisher.Unit)
	s.effort = effortFor(s.polisher, o)
	s.breeders = make([]breeder, s.effort.threads)

	var elite []*member
	for run := 0; ; run++ {
		size, ok := s.effort.next(run, s.spent, o.SecondsLeft(ctx))
		if !ok {
			break
		}
		population, value := s.evolve(ctx, s.found(ctx, size), "child")
		s.record.EndRun(value)
		if Knob.Verbose > 0 {
			fmt.Println("run", run, size, value-o.Goal, s.record.Value-o.Goal, s.spent)
		}
		if Knob.Merge > 0 {
			// Runs that end in different valleys may each be best in some region.
			elite = survivors(append(elite, population[:min(len(population), int(Knob.Merge))]...), 16, 0)
			if run > 0 && value < s.record.Value-s.record.Tie || run > 0 && s.record.Hits == 1 {
				elite, _ = s.evolve(ctx, elite, "merge")
			}
		}
		if s.over(ctx) || s.effort.settled(s.record) {
			break
		}
	}
	s.record.Hits = max(s.record.Hits, 1)
	return s.record
}

// peel applies the exact reductions to the whole problem.
func (s *searcher) peel() {
	var stars []star
	for l := new(level); s.core.N > 0 && l.reduce(s.core, search.Zeroed(&stars, s.core.N)); l = new(level) {
		s.peeled, s.core = append(s.peeled, &level{image: l.image, loose: l.loose}), l.small
	}
	if len(s.peeled) > 0 {
		s.polisher = problemOf(s.core)
	}
}

// offer enters a state of the core in the record, and returns its value in the problem.
func (s *searcher) offer(spins []int8) float64 {
	for _, l := range slices.Backward(s.peeled) {
		spins = l.restore(spins, make([]float64, len(l.image)))
	}
	value := s.problem.Value(spins)
	s.record.Offer(slices.Clone(spins), value)
	return value
}

func (s *searcher) over(ctx context.Context) bool {
	return ctx.Err() != nil || s.record.Value >= s.Goal || s.Steps > 0 && s.record.Steps >= s.Steps
}

func (s *searcher) report() { s.Report(s.effort.done(s.record), s.record.Value) }

// found anneals the first population of a run.
func (s *searcher) found(ctx context.Context, size size) []*member {
	lanes := anneal.Lanes(s.polisher.Unit)
	share := (size.members-1)/size.batches + 1
	founders := make([]*member, share*size.batches)
	s.breeders[0].batch.Progress = func(float64) { s.report() }
	search.Each(ctx, len(s.breeders), size.batches, func(worker, job int) {
		batch := &s.breeders[worker].batch
		s.annealer.Run(ctx, batch, size.sweeps, rng.New(s.Seed, "founders", uint64(s.record.Runs), uint64(job)))
		for i, lane := range rank(batch.Values[:lanes])[:share] {
			if i > 0 && ctx.Err() != nil {
				break
			}
			spins := make([]int8, s.core.N)
			batch.Spins(lane, spins)
			founders[job*share+i] = newMember(s.core, spins)
		}
	})
	s.spent += s.effort.annealSeconds(size)
	return survivors(founders, size.members, 0)
}

// evolve breeds until the best member stops improving. It returns the last
// population, the best first, and the value of that one in the problem.
func (s *searcher) evolve(ctx context.Context, population []*member, purpose string) ([]*member, float64) {
	value := s.offer(population[0].spins)
	size, radius := float64(len(population)), Knob.Rad*spread(population)
	for stalled := 0; stalled < int(Knob.Stall) && len(population) > 1 && !s.over(ctx) && s.effort.affords(s.spent); {
		brood := max(len(population), int(size))
		if s.Steps > 0 {
			brood = min(brood, s.Steps-s.record.Steps)
		}
		best, born := population[0].value, s.record.Steps
		children := make([]*member, brood, brood+len(population))
		search.Each(ctx, len(s.breeders), brood, func(worker, job int) {
			b := &s.breeders[worker]
			b.random = rng.New(s.Seed, purpose, uint64(born+job))
			spins := b.child(ctx, s.core, population, job%len(population))
			if Knob.Polish > 0 {
				s.polisher.Polish(spins)
			}
			children[job] = newMember(s.core, spins)
		})
		s.record.Steps += brood
		s.spent += float64(brood) * s.effort.childSeconds
		size = max(size*Knob.Decay, min(size, Knob.Floor))
		population = survivors(append(children, population...), int(size), int(radius))
		radius *= Knob.RD
		if stalled++; population[0].value > best+s.record.Tie {
			stalled, value = 0, s.offer(population[0].spins)
		}
		if Knob.Verbose > 1 {
			fmt.Println("  ", purpose, len(population), int(radius), int(spread(population)), value-s.Goal, population[len(population)/2].value-population[0].value)
		}
		s.report()
	}
	return population, value
}

// spread is the typical distance between two members.
func spread(population []*member) float64 {
	sum := 0
	for i, m := range population {
		sum += m.distance(population[(i+1)%len(population)], math.MaxInt)
	}
	return float64(sum) / float64(len(population))
}
