package thermal

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice/elimination"
	"github.com/spinglass/spinglass/thermal/internal/bucket"
	"github.com/spinglass/spinglass/thermal/internal/tally"
)

// chains is the number of rings into which draws are put. Each is paired with the next in its ring.
const chains = 8

func prepareExact(ctx context.Context, m *couplings.Model, o Options) (plan, error) {
	problem, err := problemOf(m)
	if err != nil {
		return plan{}, err
	}
	if err := resolves(problem, o.Temperatures); err != nil {
		return plan{}, err
	}
	order, err := bucket.NewPlan(ctx, problem)
	if errors.Is(err, elimination.ErrTooWide) {
		return plan{}, refusef("the graph is too wide for exact, which reaches a width of about 24, and this one's is over %d: use the method tempering at T > 0", bucket.Widest)
	} else if err != nil {
		return plan{}, err
	}
	if o.Draws == 0 {
		o.Draws = min(max(1<<26/max(m.N(), 1), 64), 4096)
	}
	draws := chains * max((max(o.Draws, o.States)+chains-1)/chains, 3)
	const affordableWidth, affordableEntries = 25, 1 << 29
	p := plan{Cost: Cost{Method: Exact, Width: order.Width}, affordable: order.Width <= affordableWidth && order.Entries <= affordableEntries}
	seconds, least, most := order.Cost(draws)
	const sliceBytes = 24
	returned := float64(len(o.Temperatures)) * float64(o.States) * float64(m.N()+sliceBytes)
	measuring := float64(draws) * 8 * float64(12+gridOf(o.Lattice).Side)
	p.Seconds = seconds * float64(len(o.Temperatures))
	p.Memory = max(least+returned+measuring, min(most+returned+measuring, float64(o.Memory)))
	p.run = func(ctx context.Context) (Result, error) {
		return runExact(ctx, m, order, draws, float64(o.Memory)-returned-measuring+1, o)
	}
	return p, p.within(o.Memory)
}

// resolves refuses temperatures at which the rounding of the couplings would show.
func resolves(p bucket.Problem, temperatures []float64) error {
	if p.Slack == 0 {
		return nil
	}
	const margin, accuracy = 16, 1e-9
	for _, t := range temperatures {
		if t == 0 && slices.ContainsFunc(p.W, func(w int64) bool { return max(w, -w) < margin*p.Slack }) {
			return refusef("a coupling or field is below %.2g, too weak beside the others to tell ground states apart: set it to zero",
				margin*float64(p.Slack)*p.Unit)
		}
		if least := p.Unit / accuracy; t > 0 && t < least {
			return refusef("temperature: at %v the rounding of these couplings would show: give 0, or one from %.2g up", t, 1.1*least)
		}
	}
	return nil
}

func runExact(ctx context.Context, m *couplings.Model, order *bucket.Plan, draws int, memory float64, o Options) (Result, error) {
	result, grid := Result{Method: Exact, Width: order.Width, Draws: draws}, gridOf(o.Lattice)
	solver := bucket.NewSolver(order, draws, o.Threads, memory, func(done float64) {
		o.Progress((float64(len(result.Rows)) + done) / float64(len(o.Temperatures)))
	})
	sites := float64(max(m.N(), 1))
	for _, t := range o.Temperatures {
		totals, spins, err := solver.Solve(ctx, t, rng.New(o.Seed, "thermal draws", math.Float64bits(math.Abs(t))))
		if err != nil {
			return Result{}, err
		}
		known := traitsOf(m, grid)
		known.certain = t == 0 && isOneState(totals.Entropy, known.symmetric)
		row := measuredRow(t, measureDraws(m, grid, spins, draws), 0, chains, known)
		row.LogZ, row.Entropy = totals.LogZ, totals.Entropy/sites
		row.Energy, row.SpecificHeat = Value{Mean: totals.Energy / sites}, Value{Mean: totals.Heat / sites}
		for d := range o.States {
			state := make([]int8, len(spins))
			for v := range state {
				state[v] = spins[v][d]
			}
			row.States = append(row.States, state)
		}
		result.Rows = append(result.Rows, row)
	}
	return result, nil
}

// isOneState reports whether a level of this entropy holds only one state, or only it and its reverse.
func isOneState(entropy float64, symmetric bool) bool {
	count := math.Round(math.Exp(entropy))
	return count == 1 || count == 2 && symmetric
}

// measureDraws tallies independent states, given as spins[site][draw].
func measureDraws(m *couplings.Model, grid tally.Grid, spins [][]int8, draws int) *tally.Tally {
	all, products := tally.NewReading(draws), make([][]int8, len(spins))
	for v, site := range spins {
		products[v] = slices.Concat(site[chains:], site[:chains])
		for d, s := range site {
			products[v][d] *= s
		}
		addSpins(all.Magnetisation[0], site)
		addSpins(all.Overlap, products[v])
	}
	for _, e := range m.Graph.Edges() {
		other := products[e.V][:draws]
		for d, q := range products[e.U] {
			all.Link[d] += float64(q * other[d])
		}
	}
	phases := grid.Phases()
	for _, coordinates := range grid.Coordinates {
		planes := make([]float64, grid.Side*draws)
		for v, x := range coordinates {
			addSpins(planes[int(x)*draws:], products[v])
		}
		for d := range draws {
			var re, im float64
			for x, phase := range phases {
				re += float64(phase[0] * planes[x*draws+d])
				im += float64(phase[1] * planes[x*draws+d])
			}
			all.Wave[d] += (float64(re*re) + float64(im*im)) / float64(len(grid.Coordinates))
		}
	}
	t, r := new(tally.Tally), tally.NewReading(chains)
	t.Reset(slices.Repeat([]tally.Size{{Sites: m.N(), Bonds: m.M()}}, chains), 0, draws/chains)
	for d := 0; d < draws; d += chains {
		r.Magnetisation = [2][]float64{all.Magnetisation[0][d:], all.Magnetisation[0][d:]}
		r.Overlap, r.Link, r.Wave = all.Overlap[d:], all.Link[d:], all.Wave[d:]
		t.Add(r)
	}
	return t
}

func addSpins(sums []float64, spins []int8) {
	for d, s := range spins {
		sums[d] += float64(s)
	}
}
