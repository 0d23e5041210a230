package main

import (
	"fmt"
	"io"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/spinglass/spinglass/experiments"
	"github.com/spinglass/spinglass/internal/progress"
)

// summaryRows is as much of a summary as a terminal shows.
const summaryRows = 40

var referenceMeanings = map[string]string{
	"exact": "the exact ground-state energy",
	"known": "the known optimum from the table, which is not proved here",
	"best":  "the lowest energy that any solver found, which need not be the ground state's",
	"bound": "a proved lower bound on the ground-state energy, so the true ratios are at least these",
}

// printReport prints the short form of summary.csv, and where the rest is.
func printReport(w io.Writer, r *experiments.Report) {
	var fixed, varied []string
	for _, name := range r.Parameters {
		first := r.Rows[0].Parameter(name)
		if name == "instance" || slices.ContainsFunc(r.Rows, func(row experiments.Row) bool { return row.Parameter(name) != first }) {
			varied = append(varied, name)
		} else if first != "" {
			fixed = append(fixed, name+" "+first)
		}
	}
	fmt.Fprintf(w, "%s\n\n", strings.TrimSuffix(r.Name+": "+strings.Join(fixed, ", "), ": "))
	shown := r.Rows[:min(len(r.Rows), summaryRows)]
	compared := slices.ContainsFunc(r.Rows, func(row experiments.Row) bool {
		return row.Stat("ratio").Count > 0 && (r.Reference != "exact" || row.Solver != "exact" && row.Solver != "planted")
	})
	table := [][]string{slices.Concat(varied, []string{"solver", "samples", "energy/spin"})}
	if compared {
		table[0] = append(table[0], "ratio", "least", "guarantee")
	}
	table[0] = append(append(table[0], r.Observables...), "time")
	for _, row := range shown {
		table = append(table, summaryCells(row, varied, compared, r.Observables))
	}
	printTable(w, table)
	if len(shown) < len(r.Rows) {
		fmt.Fprintf(w, "… and %s in summary.csv\n", counted(len(r.Rows)-len(shown), "more row"))
	}
	fmt.Fprintln(w, "\nH = −Σ J s s − Σ h s. In brackets is the standard error of the last digits.")
	if compared {
		fmt.Fprintf(w, "Ratios are to %s.\n", referenceMeanings[r.Reference])
	}
	if slices.ContainsFunc(r.Rows, func(row experiments.Row) bool { return row.Biased }) {
		fmt.Fprintf(w, "* Means may be biased: they leave out solves that failed (%d in all).\n", r.Failed)
	}
	for _, line := range r.Fits {
		fmt.Fprintln(w, line)
	}
	printFiles(w, r)
}

func summaryCells(row experiments.Row, parameters []string, compared bool, observables []string) []string {
	var cells []string
	for _, name := range parameters {
		cells = append(cells, row.Parameter(name))
	}
	samples := strconv.Itoa(row.Samples)
	if row.Biased {
		samples += "*"
	}
	cells = append(cells, row.Solver, samples, withError(row.Stat("energy_per_spin")))
	if compared {
		cells = append(cells, withError(row.Stat("ratio")), atLeast(row.Stat("ratio").Min), atLeast(row.Guarantee))
	}
	for _, name := range observables {
		cells = append(cells, withError(row.Stat(name)))
	}
	if row.Samples == 0 {
		return append(cells, "")
	}
	return append(cells, progress.Duration(row.Stat("seconds").Mean))
}

// withError writes a mean with two digits of its error, as in -1.2797(41).
func withError(s experiments.Stat) string {
	switch {
	case math.IsNaN(s.Mean):
		return ""
	case s.Mean == math.Trunc(s.Mean) && math.Abs(s.Mean) < 1e15 && !(s.Err > 0):
		return strconv.FormatFloat(s.Mean, 'f', 0, 64)
	case !(s.Err > 0):
		return strconv.FormatFloat(s.Mean, 'g', 8, 64)
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(s.Err, 'e', 1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	if power > 1 || power < -9 {
		scale := max(power, int(math.Floor(math.Log10(max(math.Abs(s.Mean), s.Err)))))
		unit := math.Pow10(scale)
		if scale-power > 9 || unit == 0 {
			return fmt.Sprintf("%.8g ± %.2g", s.Mean, s.Err)
		}
		return fmt.Sprintf("%se%d", withError(experiments.Stat{Mean: s.Mean / unit, Err: s.Err / unit}), scale)
	}
	if power != 0 {
		digits = strings.Replace(digits, ".", "", 1)
	}
	return fmt.Sprintf("%.*f(%s)", 1-power, s.Mean, digits)
}

// atLeast rounds a lower limit down.
func atLeast(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(math.Floor(x*1000+1e-9)/1000, 'f', -1, 64)
}

func printFiles(w io.Writer, r *experiments.Report) {
	var tables, pictures []string
	for _, file := range r.Files {
		if dir, name := path.Split(filepath.ToSlash(file)); dir == "" {
			tables = append(tables, name)
		} else if name = strings.TrimSuffix(name, path.Ext(name)); !slices.Contains(pictures, name) {
			pictures = append(pictures, name)
		}
	}
	fmt.Fprintf(w, "\nTables in %s: %s\n", r.Dir, strings.Join(tables, ", "))
	if len(pictures) > 0 {
		fmt.Fprintf(w, "Figures in %s: %s\n", filepath.Join(r.Dir, "figures"), strings.Join(pictures, ", "))
	}
}

// printTable aligns cells, which may hold file names, and so anything.
func printTable(w io.Writer, rows [][]string) {
	var text strings.Builder
	aligned := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(aligned, strings.Map(func(r rune) rune {
				if unicode.IsControl(r) {
					return '?'
				}
				return r
			}, cell), "\t")
		}
		fmt.Fprintln(aligned)
	}
	_ = aligned.Flush() // a Builder takes everything
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(w, strings.TrimRight(line, " \n"))
	}
}
