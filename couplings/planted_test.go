package couplings_test

import (
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
)

func TestPlantedStateIsAFrustratedGroundState(t *testing.T) {
	for _, grid := range []string{
		"square size=4", "square size=4 boundary=periodic", "square size=3x4 boundary=periodic", "square size=4x3 boundary=cylinder",
		"cubic size=2", "cubic size=2x2x4", "cubic size=4x2x2 boundary=cylinder",
	} {
		for seed := range uint64(4) {
			m := testkit.Model(t, grid, "planted p=1", seed)
			if planted, ground := m.Energy(m.Planted), testkit.GroundEnergy(m); planted != ground || ground == -m.Magnitude() {
				t.Errorf("%s, seed %d: the planted energy is %v, and E₀ = %v with %d bonds", grid, seed, planted, ground, m.M())
			}
		}
	}
}
