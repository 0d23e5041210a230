package tables

import (
	"math"

	"github.com/spinglass/spinglass/experiments/internal/config"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/journal"
	"github.com/spinglass/spinglass/experiments/internal/ledger"
)

// sampleRows is one sample of a point under each of its solvers.
type sampleRows struct {
	ledger    *ledger.Ledger
	point     *config.Point
	streams   []*journal.Stream
	states    []journal.State
	records   []journal.Record
	reference float64 // NaN if there is none, or not yet
}

func rowsOf(l *ledger.Ledger, point int) *sampleRows {
	streams := l.Streams[point]
	return &sampleRows{
		ledger: l, point: l.Points[point], streams: streams,
		states: make([]journal.State, len(streams)), records: make([]journal.Record, len(streams)),
	}
}

// extent returns a number of samples beyond which there are no records.
func (s *sampleRows) extent() int {
	extent := 0
	for _, stream := range s.streams {
		extent = max(extent, stream.Len())
	}
	return extent
}

func everyTask(int) bool { return true }

// load reads a sample's records for the wanted tasks. The reference is right if they include its suppliers.
func (s *sampleRows) load(sample int, wanted func(task int) bool) error {
	for k, stream := range s.streams {
		if s.states[k] = stream.State(sample); s.states[k] != journal.Missing && wanted(k) {
			if err := s.ledger.Read(stream, sample, &s.records[k]); err != nil {
				return err
			}
		}
	}
	s.reference = s.findReference()
	return nil
}

// supplies reports whether a task's results enter the reference.
func (s *sampleRows) supplies(task int) bool {
	return s.point.Tasks[task].IsReference || s.ledger.Reference == dataset.Best || s.ledger.Reference == dataset.Bound
}

// findReference waits for every supplier, since the best of fewer solvers would flatter the rest.
func (s *sampleRows) findReference() float64 {
	if s.ledger.Reference == dataset.Known {
		return *s.point.File.Optimum
	}
	lowest, bound := math.Inf(1), math.Inf(-1)
	for k := range s.records {
		if !s.supplies(k) {
			continue
		}
		if !s.states[k].Solved() {
			return math.NaN()
		}
		lowest, bound = min(lowest, s.records[k].Energy), max(bound, s.records[k].Bound)
	}
	switch s.ledger.Reference {
	case dataset.None:
		return math.NaN()
	case dataset.Bound:
		return bound
	}
	return lowest
}

// value returns a column of a solved task.
func (s *sampleRows) value(task int, column string) float64 {
	r := &s.records[task]
	switch column {
	case dataset.Sites:
		return float64(r.Sites)
	case dataset.Bonds:
		return float64(r.Bonds)
	case dataset.Energy:
		return r.Energy
	case dataset.EnergyPerSpin:
		return r.Energy / float64(r.Sites)
	case dataset.BoundPerSpin:
		return r.Bound / float64(r.Sites)
	case dataset.ReferencePerSpin:
		return s.reference / float64(r.Sites)
	case dataset.Ratio:
		return ratio(r.Energy, s.reference)
	case dataset.Guarantee:
		if r.Guarantee == 0 {
			return math.NaN()
		}
		return r.Guarantee
	case dataset.Optimal:
		if r.Optimal {
			return 1
		}
		return 0
	case dataset.Seconds:
		return r.Seconds
	}
	return r.Number(column)
}

func ratio(energy, reference float64) float64 {
	switch {
	case energy == reference: // also where there are no bonds
		return 1
	case reference == 0:
		return math.NaN()
	}
	return energy/reference + 0
}

// values reads columns of one task for every finished sample.
func values(l *ledger.Ledger, point, task, count int, columns []string) ([][]float64, error) {
	rows, referenced := rowsOf(l, point), false
	all := make([][]float64, len(columns))
	for i, column := range columns {
		all[i] = make([]float64, 0, count)
		referenced = referenced || column == dataset.Ratio || column == dataset.ReferencePerSpin
	}
	wanted := func(k int) bool { return k == task || referenced && rows.supplies(k) }
	for sample := range rows.streams[task].Len() {
		if !rows.streams[task].State(sample).Solved() {
			continue
		}
		if err := rows.load(sample, wanted); err != nil {
			return nil, err
		}
		for i, column := range columns {
			all[i] = append(all[i], rows.value(task, column))
		}
	}
	return all, nil
}
