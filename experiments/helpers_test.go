package experiments_test

import (
	"compress/gzip"
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/experiments"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
)

// small has 4 points, 3 solvers and 120 solves.
const small = `seed: 5
samples: 10
lattice: {kind: square, size: [3, 4], boundary: periodic}
couplings: [{kind: pmj, p: 0.4}, gaussian]
solvers: [greedy, {name: baker, epsilon: 0.5}]
figures: none
`

func parse(t *testing.T, overrides ...string) *experiments.Config {
	t.Helper()
	c, err := experiments.Parse(small, overrides...)
	testkit.Must(t, err)
	return c
}

// run runs the small sweep in dir, and checks how many solves that took, unless computed is negative.
func run(t *testing.T, o experiments.Options, computed int, overrides ...string) *experiments.Report {
	t.Helper()
	report, err := experiments.Run(t.Context(), parse(t, overrides...), o)
	testkit.Must(t, err)
	if computed >= 0 && report.Computed != computed {
		t.Errorf("%v: computed %d solves, want %d", overrides, report.Computed, computed)
	}
	return report
}

func in(dir string) experiments.Options { return experiments.Options{Dir: dir} }

// fresh runs the small sweep in a new folder, and returns that.
func fresh(t *testing.T, overrides ...string) string {
	t.Helper()
	return run(t, in(t.TempDir()), -1, overrides...).Dir
}

type row map[string]string

func (r row) number(t *testing.T, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		t.Fatalf("%s of %v: %v", column, r, err)
	}
	return x
}

// model rebuilds a row's instance from its parameters and seed.
func (r row) model(t *testing.T) *couplings.Model {
	t.Helper()
	describe := func(kind string, parameters ...string) string {
		text := r[kind]
		for _, name := range parameters {
			if r[name] != "" {
				text += " " + name + "=" + r[name]
			}
		}
		return text
	}
	return testkit.Model(t, describe("lattice", "size", "boundary", "dilution"), describe("couplings", "p", "field"), uint64(r.number(t, "seed")))
}

// table reads a CSV file without its times.
func table(t *testing.T, dir, name string) []row {
	t.Helper()
	file, err := os.Open(filepath.Join(dir, name))
	testkit.Must(t, err)
	var text io.Reader = file
	if filepath.Ext(name) == ".gz" {
		text, err = gzip.NewReader(file)
		testkit.Must(t, err)
	}
	lines, err := csv.NewReader(text).ReadAll()
	testkit.Must(t, errors.Join(err, file.Close()))
	var rows []row
	for _, cells := range lines[1:] {
		r := row{}
		for i, column := range lines[0] {
			r[column] = cells[i]
		}
		if len(r) != len(cells) {
			t.Fatalf("%s repeats a column: %v", name, lines[0])
		}
		maps.DeleteFunc(r, func(column, _ string) bool { return column == "seconds" || strings.HasPrefix(column, "tts_") })
		rows = append(rows, r)
	}
	return rows
}

func sameTables(t *testing.T, got, want string) {
	t.Helper()
	for _, name := range []string{"results.csv", "summary.csv"} {
		if a, b := table(t, got, name), table(t, want, name); len(a) == 0 || !reflect.DeepEqual(a, b) {
			t.Errorf("%s differs:\n%v\nwant\n%v", name, a, b)
		}
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal with %q", err, want)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	testkit.Must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	testkit.Must(t, err)
	return string(content)
}

func journalFiles(t *testing.T, dir string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(dir, "journal", "*"))
	testkit.Must(t, err)
	return files
}

// listening returns options for dir that collect the warnings.
func listening(dir string) (experiments.Options, *strings.Builder) {
	var heard strings.Builder
	return experiments.Options{Dir: dir, Warn: func(message string) { heard.WriteString(message + "\n") }}, &heard
}
