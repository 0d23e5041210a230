package experiments_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/configs"
	"github.com/spinglass/spinglass/experiments"
	"github.com/spinglass/spinglass/internal/testkit"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

func TestRowsAgreeWithEnumeration(t *testing.T) {
	dir := fresh(t, "lattice=[{kind: square, size: 3, dilution: [0, 0.3, 1]}, {kind: delaunay, size: 3}]", "field=[0, 0.5]", "samples=3", "save_spins=true")
	rows, states := table(t, dir, "results.csv"), table(t, dir, "spins.csv.gz")
	if len(rows) != 4*4*3*3 || len(states) != len(rows) {
		t.Fatalf("%d rows and %d states", len(rows), len(states))
	}
	for i, r := range rows {
		m := r.model(t)
		var spins []int8
		for bit := range strings.FieldsSeq(states[i]["spins"]) {
			spins = append(spins, int8(bit[0]-'0')*2-1)
		}
		ground, energy := testkit.GroundEnergy(m), r.number(t, "energy")
		if !near(r.number(t, "reference"), ground) || m.Energy(spins) != energy || !near(r.number(t, "ratio")*ground, energy) ||
			r.number(t, "bound") > ground+1e-9 || r["optimal"] == "true" && !near(energy, ground) || r["m"] != fmt.Sprint(m.M()) {
			t.Errorf("%v: the ground-state energy is %v", r, ground)
		}
	}
}

func TestSummaryAgreesWithRows(t *testing.T) {
	dir := fresh(t, "size=3", "samples=2100", "solvers=greedy", "couplings=gaussian") // more than two chunks
	rows := table(t, dir, "results.csv")
	for _, s := range table(t, dir, "summary.csv") {
		for column, scale := range map[string]float64{"energy": 9, "ratio": 1} {
			var count, sum, squares float64
			least := math.Inf(1)
			for _, r := range rows {
				if x := r.number(t, column) / scale; r["solver"] == s["solver"] {
					count, sum, squares, least = count+1, sum+x, squares+x*x, min(least, x)
				}
			}
			name := strings.Replace(column, "energy", "energy_per_spin", 1)
			if s.number(t, "samples") != count || !near(s.number(t, name), sum/count) || column == "ratio" && s.number(t, "ratio_min") != least ||
				!near(s.number(t, name+"_err"), math.Sqrt((squares-sum*sum/count)/(count-1)/count)) {
				t.Errorf("%s of %v", name, s)
			}
		}
	}
}

// The expected values come from an independent transfer-matrix program, with 20,000 and 12,000 samples.
func TestMeanEnergiesOfOpenSquareLattices(t *testing.T) {
	samples := "samples=4000"
	if testing.Short() {
		samples = "samples=200"
	}
	report := run(t, in(t.TempDir()), -1, samples, "lattice={kind: square, size: [8, 12]}", "couplings=[pmj, gaussian]", "solvers=")
	for i, want := range [][2]float64{{-1.2797, 4e-4}, {-1.1854, 6e-4}, {-1.3242, 3e-4}, {-1.2294, 5e-4}} {
		if got := report.Rows[i].Stat("energy_per_spin"); !(math.Abs(got.Mean-want[0]) <= 3*math.Hypot(got.Err, want[1])) {
			t.Errorf("row %d: got %v ± %v, want %v", i, got.Mean, got.Err, want)
		}
	}
}

func TestResultsDependOnNeitherWorkersNorCompany(t *testing.T) {
	const solvers = "solvers=[auto, greedy, sdp, {name: anneal, steps: 20}, {name: baker, epsilon: 0.5}]"
	one := run(t, experiments.Options{Dir: t.TempDir(), Workers: 1}, 240, solvers).Dir
	for _, workers := range []int{2, 100} { // with more workers than samples, each solve has several threads
		sameTables(t, run(t, experiments.Options{Dir: t.TempDir(), Workers: workers}, 240, solvers).Dir, one)
	}
	all := table(t, one, "results.csv")
	for _, r := range table(t, fresh(t, "size=4", "couplings=gaussian", "solvers=sdp", "samples=3"), "results.csv") {
		if !slices.ContainsFunc(all, func(other row) bool {
			return other["sample"] == r["sample"] && other["seed"] == r["seed"] && other["solver"] == r["solver"] && other["energy"] == r["energy"]
		}) {
			t.Errorf("the larger sweep lacks %v", r)
		}
	}
}

func TestReferencesWithoutProof(t *testing.T) {
	dir := t.TempDir()
	for _, kind := range []string{"none", "best", "bound"} {
		run(t, in(dir), -1, "size=7", "solvers=[greedy, matching]", "reference="+kind)
		for pair := range slices.Chunk(table(t, dir, "results.csv"), 2) {
			want := map[string]string{
				"best":  fmt.Sprint(min(pair[0].number(t, "energy"), pair[1].number(t, "energy"))),
				"bound": fmt.Sprint(max(pair[0].number(t, "bound"), pair[1].number(t, "bound"))),
			}[kind]
			for _, r := range pair {
				if r["reference"] != want || r["reference_kind"] != kind || (r["ratio"] == "") != (kind == "none") {
					t.Fatalf("%v: want the reference %q", r, want)
				}
			}
		}
	}
}

func TestPlantedStatesAreTheReference(t *testing.T) {
	for pair := range slices.Chunk(table(t, fresh(t, "size=6", "couplings=planted", "solvers=treewidth"), "results.csv"), 2) {
		if pair[0]["solver"] != "planted" || pair[1]["ratio"] != "1" || pair[1]["reference_kind"] != "exact" {
			t.Errorf("%v", pair)
		}
	}
	run(t, in(t.TempDir()), 2, "lattice={kind: cubic, size: 12}", "couplings=planted", "solvers=greedy", "samples=1")
}

func TestRefusalsComeBeforeTheFirstSample(t *testing.T) {
	for overrides, want := range map[string]string{
		"size=[3,40] solvers=treewidth reference=none": "--set: solvers: treewidth cannot solve square size=40 boundary=periodic, pmj p=0.4: ",
		"kind=cubic size=[3,20] couplings=gaussian":    "there is no exact reference at cubic size=20",
		"size=[3,10000]":           "for the model alone, and the budget is 1 GiB",
		"size=2 couplings=planted": "--set: couplings: couplings planted cannot tile",
	} {
		dir := filepath.Join(t.TempDir(), "out")
		c := parse(t, strings.Fields(strings.Replace(overrides, "kind=", "lattice.kind=", 1))...)
		_, err := experiments.Run(t.Context(), c, experiments.Options{Dir: dir, Memory: 1 << 30})
		refused(t, err, want)
		if _, err := os.Stat(dir); err == nil {
			t.Errorf("%s: the folder was made", overrides)
		}
	}
}

func TestASchemeThatFallsShortIsReported(t *testing.T) {
	o, heard := listening(t.TempDir())
	o.Memory = 4 << 20
	report := run(t, o, 1, "size=40", "couplings=gaussian", "samples=1", "reference=bound", "solvers={name: baker, epsilon: 0.001}")
	if !(report.Rows[0].Guarantee < 0.999) || !strings.Contains(heard.String(), "stopped short of what was asked (1, first baker epsilon=0.001") {
		t.Errorf("guarantee %v, warnings %q", report.Rows[0].Guarantee, heard)
	}
}

func TestSweepOverFiles(t *testing.T) {
	home := filepath.Join(t.TempDir(), "my [data]")
	write(t, filepath.Join(home, "=1+1,.txt"), "4 4\n1 2 1\n2 3 1\n3 4 1\n1 4 1\n")
	write(t, filepath.Join(home, "triangle.txt"), "3 3\n1 2 1\n2 3 2\n1 3 2.5\n")
	write(t, filepath.Join(home, "optima.txt"), "file;objective\n=1+1,.txt;4\ntriangle.txt;3,5\n")
	path := filepath.Join(home, "cuts.yaml")
	write(t, path, "instances: ['*.txt']\nas: maxcut\noptima: optima.txt\nsolvers: treewidth\nfigures: none\n")
	o, heard := listening(t.TempDir())
	runFiles := func(overrides ...string) error {
		c, err := experiments.Load(path, overrides...)
		if err == nil {
			_, err = experiments.Run(t.Context(), c, o)
		}
		return err
	}
	testkit.Must(t, runFiles())
	rows := table(t, o.Dir, "results.csv")
	if got := fmt.Sprint(rows[0]["instance"], " ", rows[0]["objective"], " ", rows[0]["ratio"], " ", rows[1]["objective"], " ", rows[1]["reference_kind"]); got != "'=1+1,.txt 4 1 4.5 known" {
		t.Errorf("got %s", got)
	}
	if !strings.Contains(heard.String(), "beat the known reference (1, first treewidth on sample 0 of triangle.txt") {
		t.Errorf("warnings: %s", heard)
	}

	refused(t, runFiles("as=ising", "reference=none"), "with other contents or another convention (as: maxcut)")
	write(t, filepath.Join(home, "triangle.txt"), "\ufeff3 3\r\n1 2 1.0\r\n2 3 2\r\n1 3 2.5")
	testkit.Must(t, runFiles())
	write(t, filepath.Join(home, "triangle.txt"), "3 3\n1 2 1\n2 3 2\n1 3 2\n")
	refused(t, runFiles(), "cuts.yaml:1: instances: "+o.Dir+" holds results for triangle.txt with other contents")
	c, err := experiments.Open(o.Dir, "samples=2")
	testkit.Must(t, err)
	_, err = experiments.Run(t.Context(), c, o)
	refused(t, err, "triangle.txt has changed since the sweep began")
	refused(t, runFiles("instances=absent/*"), `"absent/*" matches no file`)

	testkit.Must(t, os.RemoveAll(home))
	if report, err := experiments.Plot(t.Context(), c, o); err != nil || report.Rows[0].Stat("ratio").Mean != 1 {
		t.Errorf("tables need the files: %v", err)
	}
}

func TestNamesStayInsideTheResultsFolder(t *testing.T) {
	for name, want := range map[string]string{"../../x": "x", "±J in 2D: L/2": "±J-in-2D-L-2", "$(rm) -f": "rm-f", "..": "sweep"} {
		if got := parse(t, "name='"+name+"'").Dir(); got != filepath.Join("results", want) {
			t.Errorf("%s goes to %s", name, got)
		}
	}
}

func TestBundledSweepsAreValid(t *testing.T) {
	for _, bundled := range configs.All() {
		c, err := experiments.Parse(bundled.YAML)
		if err != nil || c.Name() != bundled.Name || !strings.HasPrefix(bundled.YAML, "# ") {
			t.Errorf("%s has another name, lacks a summary in its first line, or gives %v", bundled.Name, err)
		}
	}
}

func TestCountsThatOverflowLeaveNoMeanOfTheRest(t *testing.T) {
	// Each of about 1024 loose parts doubles the count.
	o, heard := listening(t.TempDir())
	report := run(t, o, 10, "lattice={kind: square, size: 1x2048, dilution: 0.5}", "couplings=gaussian", "solvers=", "observables=entropy")
	empty := 0
	for _, r := range table(t, o.Dir, "results.csv") {
		if r["ground_states"] == "" {
			empty++
		}
	}
	if empty == 0 || empty == 10 {
		t.Fatalf("%d of 10 counts overflow", empty)
	}
	if got := report.Rows[0]; got.Stat("ground_states").Count != 0 || got.Stat("entropy_per_spin").Count != 10 || !strings.Contains(heard.String(), "10³⁰⁸") {
		t.Errorf("%+v, with the warnings %q", table(t, o.Dir, "summary.csv"), heard)
	}
}
