package groundstate_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/testkit"
)

// variants are run beside every solver's defaults.
var variants = []string{
	"greedy polish=true", "greedy blocks=2", "starpack linear=true",
	"baker epsilon=0.5", "baker k=3", "partition epsilon=0.5", "partition k=3",
}

// specialists may refuse a small model. Every other solver must take them all.
var specialists = []string{"planar", "mincut", "torus"}

type example struct {
	name   string
	model  *couplings.Model
	ground float64
	slack  float64
}

func examples(t *testing.T) []example {
	var all []example
	for _, weights := range testkit.AwkwardWeights {
		for seed := range uint64(40) {
			m := testkit.SmallModel(t, weights, seed)
			e := example{name: fmt.Sprintf("%s, seed %d", weights.Name, seed), model: m, ground: testkit.GroundEnergy(m)}
			if !weights.Exact {
				e.slack = 1e-9 * math.Abs(e.ground)
			}
			all = append(all, e)
		}
	}
	return all
}

func TestConformance(t *testing.T) {
	all := examples(t)
	configurations := slices.Clone(variants)
	for _, s := range groundstate.Solvers() {
		configurations = append(configurations, s.Name)
	}
	for _, text := range configurations {
		t.Run(text, func(t *testing.T) {
			t.Parallel()
			solver, err := groundstate.Lookup(strings.Fields(text)[0])
			testkit.Must(t, err)
			options := groundstate.Options{Seed: 1, Threads: 1}
			testkit.Apply(t, text, options.Set)
			solved := 0
			for i, e := range all {
				r, err := solver.Solve(t.Context(), e.model, options)
				if errors.Is(err, groundstate.ErrRefused) && slices.Contains(specialists, solver.Name) {
					continue
				}
				if err == nil {
					err = e.judge(solver, r)
				}
				if err != nil {
					t.Fatalf("%s: %v\n%+v", e.name, err, r)
				}
				if i%7 == 0 {
					checkRepeats(t, solver, e, options, r)
				}
				if e.ground < 0 {
					solved++
				}
			}
			if solved < len(all)/40 {
				t.Errorf("solved only %d of %d models", solved, len(all))
			}
		})
	}
}

func (e example) judge(solver groundstate.Solver, r groundstate.Result) error {
	switch {
	case len(r.Spins) != e.model.N() || slices.ContainsFunc(r.Spins, func(s int8) bool { return s != 1 && s != -1 }):
		return errors.New("the spins are not a state")
	case r.Energy != e.model.Energy(r.Spins):
		return errors.New("the energy is not that of the spins")
	case !(r.Bound <= e.ground+e.slack) || r.Bound < -e.model.Magnitude()-e.slack:
		return fmt.Errorf("the bound is wrong for E₀ = %v", e.ground)
	case solver.Exact && !r.Optimal:
		return errors.New("an exact solver gave no proof")
	case r.Optimal && r.Energy > e.ground+e.slack:
		return fmt.Errorf("called optimal, but E₀ = %v", e.ground)
	case !(0 <= r.Guarantee && r.Guarantee <= 1):
		return errors.New("the guarantee is no ratio")
	case r.Guarantee > 0 && e.ground < 0 && r.Energy/e.ground < r.Guarantee-1e-9:
		return fmt.Errorf("the guarantee is broken for E₀ = %v", e.ground)
	}
	return nil
}

func checkRepeats(t *testing.T, solver groundstate.Solver, e example, options groundstate.Options, first groundstate.Result) {
	t.Helper()
	options.Threads = 3
	again, err := solver.Solve(t.Context(), e.model, options)
	testkit.Must(t, err)
	if !slices.Equal(again.Spins, first.Spins) || again.Bound != first.Bound || again.Guarantee != first.Guarantee {
		t.Fatalf("%s: the result depends on the threads:\n%+v\n%+v", e.name, first, again)
	}
}
