// Package tables derives the CSV files and the statistics of a sweep from its
// journal. It reads the records in the order of the config, so the tables do
// not depend on who wrote them or when, and it holds one sample at a time.
package tables

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/journal"
	"github.com/spinglass/spinglass/experiments/internal/ledger"
	"github.com/spinglass/spinglass/groundstate"
)

// tolerance is how far, relatively, a proved optimum of real couplings may be from the true one, with room to spare.
const tolerance = 1e-8

// row is a line of a CSV file under construction. Every cell ends with a comma until the line does.
type row []byte

func (r *row) text(texts ...string) {
	for _, text := range texts {
		*r = append(dataset.AppendText(*r, text), ',')
	}
}

// word adds a cell of the program's own, which needs no quoting.
func (r *row) word(word string) { *r = append(append(*r, word...), ',') }

func (r *row) number(numbers ...float64) {
	for _, x := range numbers {
		*r = append(dataset.AppendNumber(*r, x), ',')
	}
}

// flush writes the line and empties it.
func (r *row) flush(w io.Writer) error {
	(*r)[len(*r)-1] = '\n'
	_, err := w.Write(*r)
	*r = (*r)[:0]
	return err
}

// parameters returns the cells that every row of a series starts with.
func parameters(d *dataset.Dataset, s *dataset.Series) row {
	var cells row
	for _, name := range d.Parameters {
		cells.text(s.Param(name))
	}
	return cells
}

// results is the state of writing results.csv.
type results struct {
	*ledger.Ledger
	data    *dataset.Dataset
	columns []string
	extras  []string
	out     io.Writer
	line    row

	beaten  oddity // solves that lie below their reference
	stopped oddity // solves that ended early, though the config set them no time
}

// oddity counts solves that deserve a warning, and describes the first.
type oddity struct {
	count int
	first string
}

// Results writes results.csv, and returns the statistics and any warnings about them.
func Results(ctx context.Context, w io.Writer, l *ledger.Ledger) (*dataset.Dataset, []string, error) {
	r := &results{Ledger: l, data: l.Shape(), columns: l.Columns(), extras: l.Extras(), out: w}
	r.line.text(slices.Concat(r.data.Parameters,
		strings.Fields("sample seed solver n m energy bound optimal reference ratio guarantee seconds status reference_kind"),
		r.extras, []string{journal.Method, journal.Stopped, journal.Shifts, journal.Runs, journal.Hits, journal.Error})...)
	if err := r.line.flush(w); err != nil {
		return nil, nil, err
	}
	series := r.data.Series
	for i, p := range l.Points {
		if err := r.point(ctx, i, series[:len(p.Tasks)]); err != nil {
			return nil, nil, err
		}
		series = series[len(p.Tasks):]
	}
	var warnings []string
	if r.beaten.count > 0 {
		cause := "this is a fault of the program: please report it"
		if l.Reference == dataset.Known {
			cause = "that is a new record, or the table is rounded or in another convention"
		}
		warnings = append(warnings, fmt.Sprintf("solves beat the %s reference (%d, first %s): %s", l.Reference, r.beaten.count, r.beaten.first, cause))
	}
	if r.stopped.count > 0 {
		warnings = append(warnings, fmt.Sprintf("solves stopped short of what was asked (%d, first %s): they count, with the guarantee that they proved; see the column stopped",
			r.stopped.count, r.stopped.first))
	}
	return r.data, warnings, nil
}

// point writes the rows of a point, and fills in its series.
func (r *results) point(ctx context.Context, point int, series []*dataset.Series) error {
	rows := rowsOf(r.Ledger, point)
	sums, starts := make([][]moments, len(series)), make([]row, len(series))
	for k, s := range series {
		sums[k], starts[k] = make([]moments, len(r.columns)), parameters(r.data, s)
	}
	for sample := range rows.extent() {
		if sample%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if err := rows.load(sample, everyTask); err != nil {
			return err
		}
		seed := r.SampleSeed(rows.point, sample)
		for k, state := range rows.states {
			if state == journal.Missing {
				continue
			}
			r.line = append(r.line, starts[k]...)
			r.line.number(float64(sample))
			r.line = append(strconv.AppendUint(r.line, seed, 10), ',')
			r.cells(rows, k)
			if err := r.line.flush(r.out); err != nil {
				return err
			}
			if state.Failed() {
				series[k].Failed++
			}
			if state == journal.Partial {
				series[k].Partial = true
			}
			if state.Solved() {
				series[k].Samples++
				r.inspect(rows, k, sample)
				for c, column := range r.columns {
					sums[k][c].add(rows.value(k, column))
				}
			}
		}
	}
	return r.conclude(point, rows, series, sums)
}

// cells adds the cells of a row from its solver on.
func (r *results) cells(rows *sampleRows, task int) {
	record, line, none := &rows.records[task], &r.line, math.NaN()
	line.word(rows.point.Tasks[task].Name())
	line.number(float64(record.Sites), float64(record.Bonds))
	if rows.states[task].Solved() {
		line.number(record.Energy, record.Bound)
		line.word(strconv.FormatBool(record.Optimal))
		line.number(rows.reference, rows.value(task, dataset.Ratio), rows.value(task, dataset.Guarantee), record.Seconds)
	} else {
		line.number(none, none, none, rows.reference, none, none, none)
	}
	if rows.states[task] == journal.PartialFailed {
		line.word(string(journal.Failed))
	} else {
		line.word(string(record.Status))
	}
	line.word(string(r.Reference))
	for _, column := range r.extras {
		line.number(record.Number(column))
	}
	line.text(record.Text(journal.Method), record.Text(journal.Stopped))
	line.number(record.Number(journal.Shifts), record.Number(journal.Runs), record.Number(journal.Hits))
	line.text(record.Text(journal.Error))
}

func (r *results) inspect(rows *sampleRows, task, sample int) {
	if energy := rows.records[task].Energy; energy < rows.reference-tolerance*math.Abs(rows.reference) {
		if r.beaten.count++; r.beaten.count == 1 {
			r.beaten.first = fmt.Sprintf("%s on sample %d of %s, with the energy %v against %v", rows.point.Tasks[task], sample, rows.point, energy, rows.reference)
		}
	}
	if t, cause := rows.point.Tasks[task], rows.records[task].Text(journal.Stopped); cause != "" && (cause != string(groundstate.StoppedByTime) || !t.Timed()) {
		if r.stopped.count++; r.stopped.count == 1 {
			r.stopped.first = fmt.Sprintf("%s on sample %d of %s, for lack of %s", t, sample, rows.point, cause)
		}
	}
}

func (r *results) conclude(point int, rows *sampleRows, series []*dataset.Series, sums [][]moments) error {
	var referenceFailed, referencePartial bool
	for k, s := range series {
		if rows.supplies(k) {
			referenceFailed, referencePartial = referenceFailed || s.Failed > 0, referencePartial || s.Samples+s.Failed < s.Planned
		}
	}
	for k, s := range series {
		s.Biased, s.Partial = s.Failed > 0 || referenceFailed, s.Partial || s.Samples+s.Failed < s.Planned || referencePartial
		s.Stats = map[string]dataset.Stat{}
		s.Values = func(columns ...string) ([][]float64, error) { return values(r.Ledger, point, k, s.Samples, columns) }
		if s.Samples == 0 {
			continue
		}
		for c, column := range r.columns {
			if stat := sums[k][c].stat(); stat.Count > 0 {
				s.Stats[column] = stat
			}
		}
		for _, o := range rows.point.Tasks[k].Observables {
			for _, derived := range o.Derived {
				stat, err := derived.Compute(s)
				if err != nil {
					return err
				}
				s.Stats[derived.Name] = stat
			}
		}
	}
	return nil
}
