// Package config turns a config into a sweep: its points, the solvers to run at
// each, and the names and seeds under which results are stored.
package config

import (
	"fmt"
	"slices"
	"time"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/figures"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Sweep is a config that has been checked and spelled out.
type Sweep struct {
	Name        string
	Seed        uint64
	Points      []*Point
	Reference   dataset.Reference
	Observables []observe.Observable
	SaveSpins   bool
	Timeout     time.Duration // for one solve with its observables; zero for none
	Figures     *figures.Plan

	Root     *setting.Node // the config with its overrides and defaults
	Files    []*File       // what its instances key matched
	Warnings []string
}

// Point is one ensemble of models, or one file.
type Point struct {
	dataset.Point
	File    *File // nil unless the sweep is over files
	Samples int
	Tasks   []*Task // the reference first, if a solver supplies it

	key string // seeds and streams are hashes of it, so it is the same in every release
}

// Task is a solver with its options. Points share tasks.
type Task struct {
	Solver      groundstate.Solver
	Options     groundstate.Options
	Params      []dataset.Param
	Observables []observe.Observable
	IsReference bool
	Planted     bool          // the state comes with the model, and Solver serves only observables
	Node        *setting.Node // where errors about it point

	key string // as for a point
}

// String describes the point, as in "square size=8, pmj p=0.1".
func (p *Point) String() string {
	if p.File != nil {
		return p.File.Name
	}
	return p.key
}

// String describes the task, as in "baker epsilon=0.25".
func (t *Task) String() string { return t.key }

// Name returns the task's entry in the solver column.
func (t *Task) Name() string {
	if t.Planted {
		return t.key
	}
	return t.Solver.Name
}

// Timed reports whether the task's results depend on the clock.
func (t *Task) Timed() bool { return t.Options.Time > 0 && !t.Solver.Exact }

// SampleSeed returns the seed of a sample's lattice, couplings and solvers. It
// has 53 bits, so that it survives programs that read every number as a float.
func (s *Sweep) SampleSeed(p *Point, sample int) uint64 {
	return rng.New(s.Seed, "sample "+p.key, uint64(sample)).Uint64() >> 11
}

// Stream returns the number under which the journal keeps a task's results at a point.
func (s *Sweep) Stream(p *Point, t *Task) uint64 {
	return rng.New(s.Seed, "stream "+p.key+"; "+t.key).Uint64()
}

// DescribeStream says in words what [Sweep.Stream] stands for.
func (s *Sweep) DescribeStream(p *Point, t *Task) string {
	return fmt.Sprintf("seed=%d; %s; %s", s.Seed, p.key, t.key)
}

// Shape returns the sweep's dataset before any sample is in it.
func (s *Sweep) Shape() *dataset.Dataset {
	d := &dataset.Dataset{Name: s.Name, Seed: s.Seed, Reference: s.Reference, Columns: s.Columns()}
	for _, o := range s.Observables {
		for _, derived := range o.Derived {
			d.Columns = append(d.Columns, derived.Name)
		}
	}
	used := map[string]bool{"boundary": len(s.Files) == 0}
	for _, p := range s.Points {
		for _, t := range p.Tasks {
			d.Series = append(d.Series, &dataset.Series{
				Point: &p.Point, Solver: t.Name(), SolverParams: t.Params, IsReference: t.IsReference, Planned: p.Samples,
			})
			for _, param := range slices.Concat(p.Params, t.Params) {
				used[param.Name] = true
			}
		}
	}
	d.Parameters = slices.DeleteFunc(parameterOrder(), func(name string) bool { return !used[name] })
	return d
}

func parameterOrder() []string {
	return slices.Concat([]string{"instance", "lattice"}, names(lattice.Parameters()),
		[]string{"couplings"}, names(couplings.Parameters()), solverKeys())
}

// Columns lists the quantities that each sample has.
func (s *Sweep) Columns() []string {
	columns := []string{
		dataset.Sites, dataset.Bonds, dataset.Energy, dataset.EnergyPerSpin, dataset.BoundPerSpin,
		dataset.ReferencePerSpin, dataset.Ratio, dataset.Guarantee, dataset.Optimal, dataset.Seconds,
	}
	return append(columns, s.Extras()...)
}

// Extras lists the columns that only some sweeps have: the objective and the observables.
func (s *Sweep) Extras() []string {
	var columns []string
	if len(s.Files) > 0 {
		columns = append(columns, dataset.Objective)
	}
	for _, o := range s.Observables {
		columns = append(columns, o.Columns...)
	}
	return columns
}
