package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spinglass/spinglass/experiments"
	"github.com/spinglass/spinglass/thermal"
)

// thermalAnswer is what the command thermal prints.
type thermalAnswer struct {
	thermal.Result
	sites, bonds int
	seconds      float64
}

type namedValue struct {
	name    string // in JSON
	heading string // in the table, if it is there
	thermal.Value
}

func thermalValues(r *thermal.Row) []namedValue {
	return []namedValue{
		{"energy_per_spin", "energy/N", r.Energy}, {"specific_heat", "heat/N", r.SpecificHeat},
		{"entropy_per_spin", "entropy/N", thermal.Value{Mean: r.Entropy}}, {"log_z", "ln Z", thermal.Value{Mean: r.LogZ}},
		{"m1", "", r.M1}, {"m_abs", "", r.AbsM}, {"m2", "m²", r.M2}, {"m4", "", r.M4},
		{"q1", "", r.Q1}, {"q2", "q²", r.Q2}, {"q4", "q⁴", r.Q4}, {"link_overlap", "link overlap", r.LinkOverlap},
	}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (a thermalAnswer) writeJSON(w io.Writer) error {
	type object = map[string]any
	var rows []object
	for _, r := range a.Rows {
		row := object{"temperature": r.Temperature, "overlap_density": r.Overlap}
		put := func(name string, x float64) {
			if isFinite(x) {
				row[name] = x
			}
		}
		for _, v := range thermalValues(&r) {
			if put(v.name, v.Mean); v.Err != 0 {
				put(v.name+"_err", v.Err)
			}
		}
		if c := r.Checks; c != nil {
			if row["equilibrated"] = r.Equilibrated(); c.Doubt != "" {
				row["doubt"] = c.Doubt
			}
			put("swap_rate", c.SwapRate)
			put("round_trips", c.RoundTrips)
		}
		rows = append(rows, row)
	}
	return json.NewEncoder(w).Encode(struct {
		Method   thermal.Method `json:"method"`
		N        int            `json:"n"`
		M        int            `json:"m"`
		Width    int            `json:"width,omitempty"`
		Draws    int            `json:"draws,omitempty"`
		Sweeps   int            `json:"sweeps,omitempty"`
		Replicas int            `json:"replicas,omitempty"`
		Ladder   []float64      `json:"ladder,omitempty"`
		Seconds  float64        `json:"seconds"`
		Rows     []object       `json:"rows"`
	}{a.Method, a.sites, a.bonds, a.Width, a.Draws, a.Sweeps, a.Replicas, a.Ladder, a.seconds, rows})
}

func (a thermalAnswer) writeText(w io.Writer) error {
	var text textRows
	exact := a.Method == thermal.Exact
	text.row(true, "model", fmt.Sprintf("%d spins, %d bonds", a.sites, a.bonds))
	text.row(exact, "method", fmt.Sprintf("exact, at width %d; moments and overlaps from %d independent states", a.Width, a.Draws))
	text.row(!exact, "method", fmt.Sprintf("tempering, %s of %d replicas a rung, on %s", counted(a.Sweeps, "sweep"), a.Replicas, counted(len(a.Ladder), "rung")))
	text.row(true, "time", duration(a.seconds)+"\n")
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for i, r := range a.Rows {
		headings, cells := []string{"T"}, []string{decimal(r.Temperature)}
		for _, v := range thermalValues(&r) {
			if v.heading != "" && (exact || !math.IsNaN(v.Mean)) {
				headings, cells = append(headings, v.heading), append(cells, thermalCell(v.Value))
			}
		}
		if !exact {
			headings, cells = append(headings, "equilibrated"), append(cells, map[bool]string{true: "yes", false: "NO"}[r.Equilibrated()])
		}
		if i == 0 {
			fmt.Fprintln(table, strings.Join(headings, "\t"))
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	_ = table.Flush() // into memory
	_, err := io.WriteString(w, text.String())
	return err
}

// thermalCell writes an estimate with its error, and an exact value to ten digits.
func thermalCell(v thermal.Value) string {
	switch {
	case math.IsNaN(v.Mean):
		return "-"
	case v.Err == 0:
		return strconv.FormatFloat(v.Mean, 'g', 10, 64)
	}
	return withError(experiments.Stat{Mean: v.Mean, Err: v.Err})
}
