package instance_test

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/testkit"
)

func TestPublicInstancesAreRead(t *testing.T) {
	for _, listed := range testkit.Index(t) {
		in, err := instance.ReadFile(listed.Path, listed.Options)
		switch {
		case err != nil:
			t.Error(err)
		case in.Model.N() != listed.N || in.Warnings != nil:
			t.Errorf("%s: %d sites, want %d; warnings %q", listed.Name, in.Model.N(), listed.N, in.Warnings)
		case in.EnergyAt(listed.Objective) >= 0 || math.Abs(in.EnergyAt(listed.Objective)) > in.Model.Magnitude():
			t.Errorf("%s: the optimum would have the energy %v", listed.Name, in.EnergyAt(listed.Objective))
		}
	}
}

func TestSmallPublicInstancesSolveToTheirListedObjective(t *testing.T) {
	for _, listed := range testkit.Index(t) {
		if listed.N > 128 || testing.Short() && listed.N > 50 {
			continue
		}
		t.Run(listed.Name, func(t *testing.T) {
			in, _ := testkit.Load(t, listed.Name)
			// No target is given, so a misread file shows whether its optimum is better or worse.
			result, err := groundstate.Solve(t.Context(), "auto", in.Model, groundstate.Options{Seed: 1, Threads: 1})
			testkit.Must(t, err)
			if got := in.Objective(result.Spins); math.Abs(got-listed.Objective) > 0.001 {
				t.Errorf("got %v, want %v", got, listed.Objective)
			}
		})
	}
}
