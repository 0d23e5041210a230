package instance_test

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/couplings/instance"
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
