package experiments

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/folder"
	"github.com/spinglass/spinglass/experiments/internal/ledger"
	"github.com/spinglass/spinglass/experiments/internal/tables"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
)

// Report sums up a sweep.
type Report struct {
	Name, Dir string
	Count         // of the whole sweep
	Computed  int // the solves that this run made

	Reference   string   // what ratios are measured against: exact, known, best, bound or none
	Parameters  []string // the parameter columns, in order
	Observables []string // the statistics beyond those that every sweep has
	Rows        []Row    // those of summary.csv
	Fits        []string // the fitted values, a line for each
	Files       []string // what was written, relative to Dir
}

// Row sums up the samples of one point under one solver.
type Row struct {
	Solver    string
	Samples   int     // finished
	Biased    bool    // the means leave out samples that failed, here or in the reference
	Guarantee float64 // the ratio that is promised for every sample, or NaN

	series *dataset.Series
}

// Stat sums up the values that a quantity took.
type Stat struct {
	Count    int
	Mean     float64
	Err      float64 // the standard error of the mean; NaN for a single value
	Min, Max float64
}

// Parameter returns the text in a parameter column, such as "size", or "" if the row has none.
func (r Row) Parameter(name string) string { return r.series.Param(name) }

// Stat sums up "energy_per_spin", "ratio", "seconds", an observable or another
// quantity. Where there are no values, Count is zero and the rest are NaN.
func (r Row) Stat(quantity string) Stat { return Stat(r.series.Stat(quantity)) }

// Plot writes the tables and figures again from the stored results of all shards,
// and computes nothing. Of the options it uses Dir and Warn.
func Plot(ctx context.Context, c *Config, o Options) (*Report, error) {
	o.Shrink = true
	l, err := openLedger(ctx, c, &o)
	if err != nil {
		return nil, err
	}
	total, _ := l.Tallies()
	if !l.Begun() {
		return nil, fault.Inputf("%s holds no results of this sweep yet: run it first", o.Dir)
	}
	if err := folder.Folder(o.Dir).Create(); err != nil {
		return nil, err
	}
	report, err := publish(ctx, l, o)
	if missing := total.Planned - total.Done - total.Failed; err == nil && missing > 0 && l.Damaged > 0 {
		err = failure(fmt.Sprintf("the journal is damaged, and the tables lack %d of the solves: run the sweep again", missing))
	} else if report != nil && missing > 0 {
		o.warn(fmt.Sprintf("the sweep is not finished: the tables lack %d of its %d solves", missing, total.Planned))
	}
	return report, err
}

// publish writes everything that derives from the journal.
func publish(ctx context.Context, l *ledger.Ledger, o Options) (*Report, error) {
	f := folder.Folder(o.Dir)
	total, _ := l.Tallies()
	report := &Report{Name: l.Name, Dir: o.Dir, Count: Count(total), Reference: string(l.Reference)}
	write := func(name string, content func(io.Writer) error) error {
		report.Files = append(report.Files, name)
		return textio.WriteFile(f.Path(name), content)
	}
	var data *dataset.Dataset
	err := f.Publish(ctx, func() error {
		err := write("results.csv", func(w io.Writer) (err error) {
			var warnings []string
			data, warnings, err = tables.Results(ctx, w, l)
			o.warn(warnings...)
			return err
		})
		if err == nil {
			err = write("summary.csv", func(w io.Writer) error { return tables.Summary(w, data) })
		}
		if err == nil && l.SaveSpins {
			err = write("spins.csv.gz", func(w io.Writer) error { return tables.Spins(ctx, w, l, data) })
		} else if err == nil {
			_ = os.Remove(f.Path("spins.csv.gz")) // an earlier config's would go stale, and the journal keeps the states
		}
		if err != nil {
			return err
		}
		drawn, err := l.Figures.Write(ctx, o.Dir, data)
		report.Files, report.Fits = append(report.Files, drawn.Files...), drawn.Lines
		o.warn(drawn.Warnings...)
		return err
	})
	if err != nil {
		return nil, err
	}
	report.Parameters, report.Observables = data.Parameters, tables.Averaged(data)
	for _, s := range data.Series {
		report.Rows = append(report.Rows, Row{Solver: s.Solver, Samples: s.Samples, Biased: s.Biased, Guarantee: tables.Guarantee(s), series: s})
	}
	return report, failures(total.Failed, l.Failure())
}
