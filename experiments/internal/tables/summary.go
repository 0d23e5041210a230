package tables

import (
	"context"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/ledger"
)

// Averaged lists the columns beyond the usual ones that have a mean and an error in the summary.
func Averaged(d *dataset.Dataset) []string {
	return d.Columns[slices.Index(d.Columns, dataset.Seconds)+1:]
}

// Guarantee returns the ratio that is promised for every sample of a series, or NaN.
func Guarantee(s *dataset.Series) float64 {
	if stat := s.Stat(dataset.Guarantee); stat.Count == s.Samples {
		return stat.Min
	}
	return math.NaN()
}

// Summary writes summary.csv.
func Summary(w io.Writer, d *dataset.Dataset) error {
	var line row
	line.text(slices.Concat(d.Parameters, strings.Fields(`solver samples energy_per_spin energy_per_spin_err ratio ratio_err ratio_min
		guarantee reference_kind reference_per_spin bound_per_spin optimal_share seconds n m planned failed status`))...)
	for _, column := range Averaged(d) {
		line.text(column, column+"_err")
	}
	if err := line.flush(w); err != nil {
		return err
	}
	for _, s := range d.Series {
		energy, ratio := s.Stat(dataset.EnergyPerSpin), s.Stat(dataset.Ratio)
		line = parameters(d, s)
		line.word(s.Solver)
		line.number(float64(s.Samples), energy.Mean, energy.Err, ratio.Mean, ratio.Err, ratio.Min, Guarantee(s))
		line.word(string(d.Reference))
		for _, column := range []string{dataset.ReferencePerSpin, dataset.BoundPerSpin, dataset.Optimal, dataset.Seconds, dataset.Sites, dataset.Bonds} {
			line.number(s.Stat(column).Mean)
		}
		line.number(float64(s.Planned), float64(s.Failed))
		line.word(dataset.Status(s))
		for _, column := range Averaged(d) {
			line.number(s.Stat(column).Mean, s.Stat(column).Err)
		}
		if err := line.flush(w); err != nil {
			return err
		}
	}
	return nil
}

// Spins writes the saved states, a row for each, with 1 for a spin that is up and 0 for one that is down.
func Spins(ctx context.Context, w io.Writer, l *ledger.Ledger, d *dataset.Dataset) error {
	var line row
	line.text(slices.Concat(d.Parameters, []string{"sample", "seed", "solver", "spins"})...)
	if err := line.flush(w); err != nil {
		return err
	}
	series := d.Series
	for i, p := range l.Points {
		rows := rowsOf(l, i)
		for sample := range rows.extent() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := rows.load(sample, everyTask); err != nil {
				return err
			}
			for k, state := range rows.states {
				spins := rows.records[k].Spins()
				if !state.Solved() || spins == nil {
					continue
				}
				line = append(line, parameters(d, series[k])...)
				line.text(strconv.Itoa(sample), strconv.FormatUint(l.SampleSeed(p, sample), 10), series[k].Solver)
				for _, s := range spins {
					line = append(line, byte('0'+(s+1)/2), ' ')
				}
				if err := line.flush(w); err != nil {
					return err
				}
			}
		}
		series = series[len(p.Tasks):]
	}
	return nil
}
