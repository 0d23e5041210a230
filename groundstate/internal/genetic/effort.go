package genetic

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/anneal"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// Times are estimates for one core that follow from the problem alone, so the effort is reproducible.
const (
	defaultSeconds      = 60
	childSecondsPerBond = 40e-9
	childrenPerMember   = 5 // over a whole run

	growth        = 1.25 // of the population and of its sweeps, from one run to the next
	fewestMembers = 8
	mostMembers   = 1024
	fewestSweeps  = 16
	mostSweeps    = 1 << 30
	// populationBytes limits the members whatever the budget, which thus changes no result.
	populationBytes = 256 << 20
)

// size is what a run starts from: its members are the best of some batches of annealing.
type size struct{ members, batches, sweeps int }

// effort decides how large each run is, and when a search has done enough.
type effort struct {
	search.Options
	problem      *qp.Problem
	threads      int
	childSeconds float64
}

func effortFor(p *qp.Problem, o search.Options) effort {
	e := effort{Options: o, problem: p, childSeconds: childSecondsPerBond * float64(p.M())}
	shared, perThread := e.memory()
	e.threads = int(max(min(float64(o.Threads), (o.Memory-shared)/perThread), 1))
	if e.childSeconds < search.WorthAThread/4 {
		e.threads = 1
	}
	return e
}

// Cost estimates the time of Search on one core, and the least memory that it needs.
// Of an unlimited search, it gives the time of the default one.
func Cost(p *qp.Problem, o search.Options) (seconds, bytes float64) {
	e := effortFor(p, o)
	switch {
	case o.Runs > 0:
		s, _ := e.next(0, 0, math.Inf(1))
		seconds = float64(o.Runs) * e.seconds(s)
	case o.Steps > 0:
		seconds = 2 * float64(o.Steps) * e.childSeconds
	default:
		for run := range int(Knob.Agree) + 1 {
			seconds = min(seconds+e.seconds(e.sizeAt(run)), defaultSeconds)
		}
	}
	shared, perThread := e.memory()
	return seconds, shared + perThread
}

func (e effort) memberBytes() float64 { return float64(e.problem.N()+e.problem.M()/8) + 100 }

func (e effort) mostMembers() float64 {
	return max(min(mostMembers, populationBytes/(3*e.memberBytes())), fewestMembers)
}

func (e effort) memory() (shared, perThread float64) {
	n, m := e.problem.N(), e.problem.M()
	shared, perThread = anneal.Memory(n, m, false)
	return shared + 3*e.mostMembers()*e.memberBytes(), perThread + float64(60*n+100*m)
}

// sizeAt returns the size of a run that has grown so many times, or shrunk if that is negative.
func (e effort) sizeAt(grown int) size {
	n := float64(e.problem.N())
	members, sweeps := Knob.Pop*min(max(n/24, 16), 64), Knob.Init*min(max(n/2, 32), 2000)
	for range min(grown, 100) {
		members, sweeps = members*growth, sweeps*growth
	}
	for range -grown {
		if members /= growth * growth; members < 2*fewestMembers {
			sweeps /= growth
		}
	}
	s := size{members: int(min(max(members, fewestMembers), e.mostMembers())), sweeps: int(min(max(sweeps, fewestSweeps), mostSweeps))}
	s.batches = 2 * ((s.members-1)/32 + 1)
	if e.problem.Unit {
		s.batches = 2 * ((s.members-1)/64 + 1)
	}
	return s
}

func (e effort) annealSeconds(s size) float64 {
	return float64(float64(s.batches) * float64(s.sweeps) * anneal.SweepSeconds(e.problem.M(), e.problem.Unit))
}

func (e effort) seconds(s size) float64 {
	return e.annealSeconds(s) + float64(float64(childrenPerMember*s.members)*e.childSeconds)
}

func (e effort) byDefault() bool { return !e.Endless && e.Steps == 0 && e.Runs == 0 }

// next returns the size of a run, given the estimated seconds spent and the
// real ones left. It reports false if the default effort has no room for it.
func (e effort) next(run int, spent, left float64) (size, bool) {
	room := left * float64(e.threads)
	if e.Runs > 0 {
		run = 0 // so that the share of runs that hit is a rate of success
	}
	if run == 0 {
		room = min(room, defaultSeconds)
	} else if e.byDefault() && spent+e.seconds(e.sizeAt(run)) > defaultSeconds {
		return size{}, false
	}
	const smallest = -32
	for run > smallest && e.seconds(e.sizeAt(run)) > room {
		run--
	}
	return e.sizeAt(run), true
}

// affords reports whether there is room for another generation.
func (e effort) affords(spent float64) bool { return !e.byDefault() || spent < defaultSeconds }

// settled reports whether there have been enough runs.
func (e effort) settled(r *search.Record) bool {
	return e.byDefault() && r.Hits >= int(Knob.Agree) || e.Runs > 0 && r.Runs >= e.Runs
}

// done returns the share of the work that is done, or NaN.
func (e effort) done(r *search.Record) float64 {
	switch {
	case e.Steps > 0:
		return float64(r.Steps) / float64(e.Steps)
	case e.Runs > 0:
		return float64(r.Runs) / float64(e.Runs)
	}
	return math.NaN()
}
