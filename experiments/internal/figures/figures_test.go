package figures

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/plots"
)

var (
	squares = sized("square", 8, 12, 16, 32)
	pmj     = []string{"pmj p=0.5"}
	both    = []string{"pmj p=0.5", "gaussian"}
	exact   = []string{"exact"}
	rivals  = []string{"exact", "matching", "baker epsilon=0.5", "baker epsilon=0.25"}
)

// outline describes a figure as "title: name×points …" for each panel, without markup.
func outline(f plots.Figure) string {
	var panels []string
	for _, p := range f.Panels {
		text := string(p.Title) + ":"
		for _, s := range p.Series {
			if s.Kind != plots.Dashed && len(s.Points) > 0 {
				text += fmt.Sprintf(" [%s]×%d", s.Name, len(s.Points))
			}
		}
		panels = append(panels, text)
	}
	return strings.NewReplacer("$", "", `\epsilon`, "ε", " = ", "=").Replace(strings.Join(panels, "; "))
}

func TestEveryParameterGetsAPlace(t *testing.T) {
	mixed := slices.Concat(sized("square boundary=open", 8, 16), sized("cubic boundary=periodic", 4))
	for _, c := range []struct {
		figure                     string
		shapes, disorders, solvers []string
		want                       string
	}{
		{"{y: ratio}", squares, pmj, rivals, "square, ±J: [matching]×4 [baker, ε=0.5]×4 [baker, ε=0.25]×4"},
		{"{y: energy_per_spin}", squares, both, exact, "square: [±J]×4 [Gaussian]×4"},
		{"{y: energy_per_spin}", squares, both, []string{"genetic"}, "square, genetic: [±J]×4 [Gaussian]×4"},
		{"{y: ratio}", mixed, pmj, rivals[:3], "square, ±J: [matching]×2 [baker, ε=0.5]×2; cubic, periodic, ±J: [matching]×1 [baker, ε=0.5]×1"},
		{"{y: ratio, series: couplings}", squares, both, rivals[:3], "square, matching: [±J]×4 [Gaussian]×4; square, baker, ε=0.5: [±J]×4 [Gaussian]×4"},
		{"{y: ratio, panels: [couplings, lattice]}", mixed, both, rivals[:2], "square, ±J, matching: []×2; cubic, periodic, ±J, matching: []×1; " +
			"square, Gaussian, matching: []×2; cubic, periodic, Gaussian, matching: []×1"},
		{"{y: ratio, panels: none, title: ''}", squares, both, rivals[:2], ": [±J]×4 [Gaussian]×4"},
		{"{x: p, y: energy_per_spin}", squares[:2], []string{"pmj p=0.1", "pmj p=0.2", "gaussian"}, exact, "square, ±J: [L=8]×2 [L=12]×2"},
		{"{x: epsilon, y: ratio, where: {size: 8.0}}", squares, pmj, rivals, "square, L=8, ±J: [matching]×2 [baker]×2"},
		{"{x: seconds, y: excess}", squares[:1], pmj, rivals, "square, L=8, ±J: [matching]×1 [baker]×2 [exact]×1"},
		{"{x: n, y: seconds, where: {solver: exact}}", squares, pmj, rivals, "square, ±J, exact: []×4"},
		{"{x: solver, y: ratio}", squares[:2], pmj, rivals, "square, ±J: [L=8]×3 [L=12]×3"},
		{"{x: size, y: energy_per_spin}", []string{"square size=4x8", "square size=6"}, pmj, exact, "square, ±J: []×2"},
		{"{histogram: energy_per_spin, bins: 5}", squares[:2], pmj, exact, "square, ±J: [L=8]×6 [L=12]×6"},
	} {
		if got := outline(firstChart(t, "figures: ["+c.figure+"]", madeUp(t, c.shapes, c.disorders, c.solvers)).figure); got != c.want {
			t.Errorf("%s gives\n%s, want\n%s", c.figure, got, c.want)
		}
	}
}

func TestOnlyProvedValuesAreCalledExact(t *testing.T) {
	for _, reference := range []dataset.Reference{dataset.Exact, dataset.Best, dataset.Bound, dataset.Known} {
		d := madeUp(t, squares, pmj, rivals[1:])
		d.Reference = reference
		for _, y := range []string{"ratio", "excess", "ratio_min"} {
			p := firstChart(t, "figures: {y: "+y+"}", d).figure.Panels[0]
			if label := string(p.Y.Label); strings.Contains(label, "exact") != (reference == dataset.Exact) || strings.Contains(label, "E_0") != (reference == dataset.Exact) {
				t.Errorf("against %s, the label is %q", reference, label)
			}
			want := map[string]float64{"ratio": 0.25, "excess": 0.75, "ratio_min": 0.25}[y]
			if got := p.Series[1].Points[0].Y; (got == want) == (reference == dataset.Bound) {
				t.Errorf("against %s, the guarantee of %s is drawn at %v", reference, y, got)
			}
		}
	}
	for want, solvers := range map[bool][]string{true: exact, false: rivals} {
		label := firstChart(t, "figures: {y: energy_per_spin}", madeUp(t, squares, pmj, solvers)).figure.Panels[0].Y.Label
		if strings.Contains(string(label), "ground") != want {
			t.Errorf("%v have the label %q", solvers, label)
		}
	}
}

func TestIncompleteMeansAreFlagged(t *testing.T) {
	d := madeUp(t, squares, pmj, exact)
	if note := firstChart(t, "", d).figure.Note; note != "" {
		t.Errorf("a whole sweep has the note %q", note)
	}
	d.Series[1].Biased, d.Series[3].Samples, d.Series[3].Stats = true, 0, nil
	if note := string(firstChart(t, "", d).figure.Note); !strings.Contains(note, "bias the result: $L = 12$.") || !strings.Contains(note, "600 of 800") {
		t.Errorf("the note is %q", note)
	}
}

func TestFileNamesStayText(t *testing.T) {
	d := madeUp(t, squares[:2], pmj, rivals[:2])
	d.Parameters = []string{"instance"}
	for i, s := range d.Series {
		s.Point.Params = []dataset.Param{{Name: "instance", Text: []string{`=a_$b$`, "runs/12"}[i/2]}}
	}
	c := firstChart(t, "", d)
	if got := c.figure.Panels[0].X.Categories; !slices.Equal(got, []plots.Text{`=a_\$b\$`, "12"}) || !strings.Contains(string(c.table), ",'=a_$b$,") {
		t.Errorf("the categories are %q, in the table\n%s", got, c.table)
	}
}

func readTable(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	testkit.Must(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestWriteAndRestyle(t *testing.T) {
	d, dir := madeUp(t, squares, pmj, rivals[:2]), t.TempDir()
	write := func(config string) Output {
		p, err := decode(t, config, d)
		testkit.Must(t, err)
		out, err := p.Write(t.Context(), dir, d)
		testkit.Must(t, err)
		return out
	}
	out := write("style: {formats: svg}\nfits: [e_inf, {name: theta, min_size: 12}, {name: theta, min_size: 32}]")
	if len(out.Lines) != 2 || len(out.Warnings) != 1 || !strings.Contains(out.Warnings[0], "needs 2 sizes") {
		t.Errorf("got the lines %q and the warnings %q", out.Lines, out.Warnings)
	}
	fits := readTable(t, filepath.Join(dir, "fits.csv"))
	for i, want := range []struct {
		value       float64
		sizes, form string
	}{{-1.4, "8 12 16 32", "e_inf + a1/L^1 + a2/L^2"}, {-0.28, "12 16 32", "A*L^theta"}} {
		value, _ := strconv.ParseFloat(fits[i]["value"], 64)
		err, _ := strconv.ParseFloat(fits[i]["err"], 64)
		if math.Abs(value-want.value) > 4*err || err > 0.02 || fits[i]["size"] != want.sizes || fits[i]["form"] != want.form || fits[i]["solver"] != "exact" {
			t.Errorf("got %v, want %v", fits[i], want)
		}
	}
	for _, row := range readTable(t, filepath.Join(dir, "figures", "energy_per_spin_vs_inverse_size.csv")) {
		if row["kind"] == "fit" && row["1/size"] == "0" && row["energy_per_spin"] != fits[0]["value"] {
			t.Errorf("the curve ends at %v, and the fit says %v", row, fits[0])
		}
	}
	first := readTable(t, filepath.Join(dir, "figures", "ratio_vs_size.csv"))[0]
	if mean, _ := strconv.ParseFloat(first["ratio"], 64); mean != d.Series[1].Stat("ratio").Mean || first["size"] != "8" || first["samples"] != "200" {
		t.Errorf("the table starts with %v", first)
	}

	testkit.Must(t, os.WriteFile(filepath.Join(dir, "figures", "mine.svg"), nil, 0o666))
	out = write("figures: [{y: ratio, name: new, formats: [eps, pdf]}, {y: ratio, where: {size: 5}}]")
	files, err := os.ReadDir(filepath.Join(dir, "figures"))
	testkit.Must(t, err)
	var names []string
	for _, f := range files {
		names = append(names, f.Name())
	}
	if !slices.Equal(names, []string{indexFile, "mine.svg", "new.csv", "new.eps", "new.pdf"}) || len(out.Warnings) != 1 {
		t.Errorf("restyling leaves %v, with the warnings %q", names, out.Warnings)
	}
}

func TestFitsSayWhatTheyLeaveOut(t *testing.T) {
	d, dir := madeUp(t, squares, pmj, exact), t.TempDir()
	d.Series[0].Biased, d.Series[1].Partial = true, true
	p, err := decode(t, "figures: none\nfits: [e_inf, {name: e_inf, min_size: 12}, {name: e_inf, min_size: 16}]", d)
	testkit.Must(t, err)
	_, err = p.Write(t.Context(), dir, d)
	testkit.Must(t, err)
	fits := readTable(t, filepath.Join(dir, "fits.csv"))
	for i, want := range []string{"biased", "partial", "ok"} {
		if fits[i]["status"] != want {
			t.Errorf("got %v, want the status %s", fits[i], want)
		}
	}
}

func TestFormsSuitTheLattice(t *testing.T) {
	for shape, want := range map[string][]float64{
		"square": {1, 2}, "square boundary=cylinder": {1, 2}, "delaunay": {1, 2}, "cubic": {1, 2, 3}, "regular": {2.0 / 3},
		"square boundary=periodic": {2.28}, "cubic boundary=periodic": {2.8}, "hypercubic dimension=5 boundary=periodic": {5},
	} {
		p := madeUp(t, sized(shape, 4), []string{"gaussian"}, exact).Series[0].Point
		got := fitSpec{law: laws[0]}.form(p, 6).Powers
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s has corrections with the powers %v, want %v", shape, got, want)
		}
	}
	torus := madeUp(t, sized("square boundary=periodic", 4), []string{"pmj"}, exact).Series[0].Point
	if got := (fitSpec{law: laws[1]}).form(torus, 6).Powers; !slices.Equal(got, []float64{1.5}) {
		t.Errorf("the entropy of a ±J torus has corrections with the powers %v, want 1.5", got)
	}
}

func TestWithError(t *testing.T) {
	for want, c := range map[string][2]float64{
		"-1.3147(4)": {-1.31472, 0.00041}, "-0.2793(17)": {-0.27931, 0.00171}, "1.273(10)": {1.2731, 0.0097},
		"12.3(1.5)": {12.34, 1.5}, "120(34)": {120.2, 34}, "-2": {-2.0000000000000004, 0},
		"-2e-21": {-2.000000000000001e-21, 0}, "-1.29(15)e-21": {-1.286e-21, 1.53e-22}, "1.34(12)e100": {1.337e100, 1.19e99},
	} {
		if got := withError(c[0], c[1]); got != want {
			t.Errorf("%v is written %s, want %s", c, got, want)
		}
	}
}

func TestMistakesNameTheirLineAndRemedy(t *testing.T) {
	d := madeUp(t, squares, pmj, rivals)
	for config, want := range map[string]string{
		"figures: [{y: ration}]":                                `figures.y: unknown quantity "ration": did you mean "ratio"`,
		"figures: [{x: sise, y: ratio}]":                        `did you mean "size"`,
		"figures: [{y: binder}]":                                "add magnetisation to its observables",
		"figures: [{x: size}]":                                  "shows nothing",
		"figures: [ratio]":                                      "must be a block",
		"figures: [{y: ratio, colour: red}]":                    `unknown key "colour"`,
		"figures: [{y: ratio, series: size}]":                   "size is already under x",
		"figures: [{y: ratio, where: {solver: bakr}}]":          `did you mean "baker"`,
		"figures: [{y: ratio, where: {p: 1.5}}]":                "out of range",
		"figures: [{y: ratio, log: y, y_range: [0, 1]}]":        "cannot end at 0",
		"figures: [{y: ratio, y_range: [1, 0]}]":                "smaller number first",
		"figures: [{y: ratio, y_range: 1}]":                     "two ends",
		"figures: [{y: ratio, lines: [{label: a}]}]":            "one of y and x",
		"figures: [{y: ratio, name: ../x}]":                     "cannot name a file",
		"figures: [{y: ratio, name: a}, {y: seconds, name: A}]": "two figures are called",
		"figures: [{histogram: ratio_min}]":                     "one value for all samples",
		"style: {width: wide}":                                  "single, double or a number",
		"style: {font_size: 2}":                                 "from 5 to 24",
		"style: {formats: [jpg]}":                               `unknown value "jpg"`,
		"fits: [einf]":                                          `did you mean "e_inf"`,
		"fits: [fractal_dimension]":                             "add domain_wall to its observables",
		"fits: [{name: e_inf, powers: [1, 1]}]":                 "no new correction",
		"fits: [{name: e_inf, min_size: 8.5}]":                  "not a whole number",
	} {
		_, err := decode(t, "\n"+config, d)
		if !errors.Is(err, fault.ErrInput) || !strings.HasPrefix(err.Error(), "c.yaml:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", config, err, want)
		}
	}
}
