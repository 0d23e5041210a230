package config

import (
	"slices"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/groundstate"
)

func solverKeys() []string { return append(names(groundstate.Parameters()), "time") }

var solvers = family[Task]{
	noun: "solver", nameKey: "name", keys: solverKeys(), limit: maxTasks,
	start: func(name string) (Task, []string, error) {
		solver, err := groundstate.Lookup(name)
		return Task{Solver: solver}, append(names(solver.Parameters()), "time"), err
	},
	set: func(t *Task, key, text string) (err error) {
		if key == "time" {
			t.Options.Time, err = parseDuration(text)
			return err
		}
		return t.Options.Set(key, text)
	},
}

// readTasks gives every point its solvers, the reference first.
func (s *Sweep) readTasks() error {
	var listed []Task
	err := solvers.each(s.Root.Get("solvers"), func(block *setting.Node, t Task) error {
		t.Node = block
		t.describe()
		if !slices.ContainsFunc(listed, func(other Task) bool { return other.key == t.key }) {
			listed = append(listed, t)
		}
		return blame(block, t.Solver.Validate(t.Options))
	})
	if err != nil {
		return err
	}
	solved, planted := listed, listed
	if s.Reference == dataset.Exact || len(listed) == 0 {
		name := "auto"
		if s.Reference == dataset.Exact {
			name = "exact"
		}
		implied := Task{Node: s.Root.Get("reference"), IsReference: s.Reference == dataset.Exact, key: name}
		if implied.Solver, err = groundstate.Lookup(name); err != nil {
			return err
		}
		solved = withFirst(implied, listed)
		if implied.IsReference {
			implied.Planted, implied.key = true, "planted"
		}
		planted = withFirst(implied, listed)
	}
	solvedTasks, plantedTasks := s.withObservables(solved), s.withObservables(planted)
	var series, solves float64
	for _, p := range s.Points {
		if p.Tasks = solvedTasks; p.Couplings.Kind == "planted" {
			p.Tasks = plantedTasks
		}
		series += float64(len(p.Tasks))
		solves += float64(len(p.Tasks)) * float64(p.Samples)
	}
	if series > maxSeries || solves > maxSolves {
		return s.Root.Errorf("the sweep has %.0f pairs of a point and a solver, and %.3g solves: stay within %d and %.0e, or split it",
			series, solves, maxSeries, float64(maxSolves))
	}
	return nil
}

// withFirst puts a task in front. If the list has it already, that one moves there with its options.
func withFirst(first Task, listed []Task) []Task {
	tasks := []Task{first}
	for _, t := range listed {
		if t.key == first.key {
			t.IsReference = first.IsReference
			tasks[0] = t
		} else {
			tasks = append(tasks, t)
		}
	}
	return tasks
}

func (s *Sweep) withObservables(tasks []Task) []*Task {
	shared := make([]*Task, len(tasks))
	for i, t := range tasks {
		t.Observables = slices.DeleteFunc(slices.Clone(s.Observables), func(o observe.Observable) bool {
			return o.ReferenceOnly && s.Reference == dataset.Exact && !t.IsReference
		})
		shared[i] = &t
	}
	return shared
}

// describe sets the task's key and parameter columns. A time limit cannot change
// what an exact solver finds, so there it may be raised without losing results.
func (t *Task) describe() {
	t.key = t.Solver.Describe(t.Options)
	for _, info := range t.Solver.Parameters() {
		if text := t.Options.Get(info.Name); text != "" && (text != info.Default || t.Node.Get(info.Name) != nil) {
			t.Params = append(t.Params, dataset.Param{Name: info.Name, Text: text})
		}
	}
	if t.Timed() {
		seconds := string(dataset.AppendNumber(nil, t.Options.Time.Seconds()))
		t.key += " time=" + seconds
		t.Params = append(t.Params, dataset.Param{Name: "time", Text: seconds})
	}
}
