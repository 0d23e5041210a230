package observables

import (
	"context"
	"math"
	"slices"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/accurate"
	"github.com/spinglass/spinglass/internal/rng"
)

// Picker chooses among states of equal energy by chance, not by a solver's habits.
//
// Which ground state a solver returns is an accident of its code: most leave a
// free spin up, which looks like magnetisation. So ties are lifted by adding a
// little noise to every |J| and |h|, and the state picked is the ground state
// in the limit of weak noise, whichever exact solver finds it. Models that
// differ only in signs get the same noise, so their states differ by a wall and
// not by loose clusters too. Any other solver is given the model in a random
// gauge, in which no habit can prefer up to down.
type Picker struct {
	Solver  groundstate.Solver
	Options groundstate.Options // its Seed decides the pick
	// Unique says that the couplings come from a continuous distribution, so
	// that ties have probability zero, apart from flipping whole components.
	Unique bool
}

// Pick returns a state of m in place of the solver's own result. If that is
// proved a ground state, so is the one returned.
func (p Picker) Pick(ctx context.Context, m *couplings.Model, own groundstate.Result) ([]int8, error) {
	if !own.Optimal {
		return p.solveInGauge(ctx, m)
	}
	var strengths []float64
	switch {
	case p.Unique:
	case p.lifts():
		strengths = []float64{weakNoise, weakNoise * weakNoise, 0}
	default:
		strengths = []float64{0}
	}
	for _, strength := range strengths {
		// Noise that is too strong selects an excited state, and a search may miss: both show in the energy.
		spins, err := p.solveInGauge(ctx, p.withNoise(m, strength))
		if err != nil || m.Energy(spins) <= own.Energy+1e-12*math.Abs(own.Energy) {
			return spins, err
		}
	}
	return p.flipComponents(m, slices.Clone(own.Spins)), nil
}

// weakNoise is a share of the mean coupling.
const weakNoise = 0x1p-10

// Estimate returns what Pick would cost, or the solver's refusal.
func (p Picker) Estimate(ctx context.Context, m *couplings.Model) (groundstate.Cost, error) {
	switch {
	case p.Unique && p.Solver.Exact:
		return groundstate.Cost{}, nil
	case !p.Unique && p.lifts():
		m = p.withNoise(m, weakNoise)
	}
	return p.Solver.Estimate(ctx, m, p.Options)
}

// lifts reports whether the solver can be expected to resolve weak noise.
func (p Picker) lifts() bool { return p.Solver.Exact || p.Solver.Name == "auto" }

// withNoise adds up to strength times a mean coupling to each magnitude. The
// noise lies on a binary grid, so that whole-numbered models are still solved exactly.
func (p Picker) withNoise(m *couplings.Model, strength float64) *couplings.Model {
	const levels = 1 << 12
	_, exponent := math.Frexp(m.Magnitude() / float64(max(len(m.J)+len(m.H), 1)))
	step := math.Ldexp(strength/levels, exponent-1)
	random := rng.New(p.Options.Seed, "ties")
	shake := func(values []float64) []float64 {
		values = slices.Clone(values)
		for i, v := range values {
			if noise := step * float64(random.IntN(2*levels+1)-levels); v != 0 {
				values[i] += math.Copysign(1, v) * noise
			}
		}
		return values
	}
	return &couplings.Model{Graph: m.Graph, J: shake(m.J), H: shake(m.H)}
}

// solveInGauge solves for t_i·s_i, with random signs t, and returns s.
func (p Picker) solveInGauge(ctx context.Context, m *couplings.Model) ([]int8, error) {
	random := rng.New(p.Options.Seed, "gauge")
	gauge := make([]int8, m.N())
	for v := range gauge {
		gauge[v] = random.Sign()
	}
	gauged := &couplings.Model{Graph: m.Graph, J: slices.Clone(m.J), H: slices.Clone(m.H)}
	for i, e := range m.Graph.Edges() {
		gauged.J[i] *= float64(gauge[e.U] * gauge[e.V])
	}
	for v := range gauged.H {
		gauged.H[v] *= float64(gauge[v])
	}
	result, err := p.Solver.Solve(ctx, gauged, p.Options)
	if err != nil {
		return nil, err
	}
	for v, s := range result.Spins {
		gauge[v] *= s
	}
	return p.flipComponents(m, gauge), nil
}

// flipComponents gives a random direction to each component whose fields are absent or cancel.
func (p Picker) flipComponents(m *couplings.Model, spins []int8) []int8 {
	component, count := m.Graph.Components()
	random := rng.New(p.Options.Seed, "components")
	signs, pulls := make([]int8, count), make([]accurate.Sum, count)
	for v, h := range m.H {
		pulls[component[v]].Add(h * float64(spins[v]))
	}
	for c := range signs {
		if signs[c] = random.Sign(); pulls[c].Value() != 0 {
			signs[c] = 1
		}
	}
	for v, c := range component {
		spins[v] *= signs[c]
	}
	return spins
}

// Continuous reports whether couplings that were drawn independently from one
// distribution show it to be continuous: the first is neither whole nor repeated.
func Continuous(j []float64) bool {
	return len(j) > 0 && j[0] != math.Trunc(j[0]) &&
		!slices.ContainsFunc(j[1:], func(other float64) bool { return math.Abs(other) == math.Abs(j[0]) })
}
