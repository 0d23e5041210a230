package couplings_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

func path() []lattice.Edge { return []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}} }

func TestRepeatedBondsAdd(t *testing.T) {
	m, err := couplings.New(4, append(path(), lattice.Edge{U: 2, V: 1}), []float64{1, 2, 3, 0.5}, nil)
	testkit.Must(t, err)
	if !slices.Equal(m.J, []float64{1, 2.5, 3}) {
		t.Errorf("J = %v", m.J)
	}
}

func TestEnergySurvivesCancellation(t *testing.T) {
	m, err := couplings.New(4, path(), []float64{1e20, 1, -1e20}, nil)
	testkit.Must(t, err)
	if got := m.Energy([]int8{1, 1, 1, 1}); got != -1 {
		t.Errorf("H = %v, want -1", got)
	}
}

func TestBadModelsAreRefused(t *testing.T) {
	for name, c := range map[string]struct{ j, h []float64 }{
		"few couplings":  {j: []float64{1}},
		"few fields":     {j: []float64{1, 1, 1}, h: []float64{1}},
		"NaN":            {j: []float64{1, math.NaN(), 1}},
		"infinite field": {j: []float64{1, 1, 1}, h: []float64{0, 0, 0, math.Inf(-1)}},
		"overflow":       {j: []float64{1e308, 1e308, -1e308}},
	} {
		if _, err := couplings.New(4, path(), c.j, c.h); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
