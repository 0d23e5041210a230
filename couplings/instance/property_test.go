package instance_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/lattice"
)

// listing is an edge list whose objective is computed from the definitions alone.
type listing struct {
	convention instance.Convention
	n          int
	entries    []entry
	whole      bool
}

type entry struct {
	i, j  int
	value float64
}

func randomListing(r *rand.Rand, c instance.Convention) listing {
	l := listing{convention: c, n: 1 + r.IntN(5), whole: r.IntN(2) == 0}
	for range r.IntN(2 * l.n) {
		e := entry{r.IntN(l.n), r.IntN(l.n), r.NormFloat64() * 5}
		if l.whole {
			e.value = math.Round(e.value)
		}
		if e.i != e.j || c != instance.MaxCut {
			l.entries = append(l.entries, e)
		}
	}
	return l
}

func (l listing) read(t *testing.T) *instance.Instance {
	text := fmt.Sprintln(l.n, len(l.entries))
	for _, e := range l.entries {
		text += fmt.Sprintln(e.i+1, e.j+1, e.value)
	}
	return mustRead(t, text, options{As: l.convention, Duplicates: instance.Sum})
}

func (l listing) objective(spins []int8) (total float64) {
	for _, e := range l.entries {
		s, u := float64(spins[e.i]), float64(spins[e.j])
		term := s * u
		if e.i == e.j && l.convention != instance.MaxQP {
			term = s
		}
		total += e.value * map[instance.Convention]float64{
			"ising": -term, "ising-plus": term, "maxqp": term, "maxcut": (1 - term) / 2,
			"qubo": (1 + s) * (1 + u) / 4, "qubo-max": (1 + s) * (1 + u) / 4,
		}[l.convention]
	}
	return total
}

// check compares an instance with the listing on every state. Extra sites are up.
func (l listing) check(t *testing.T, in *instance.Instance) {
	t.Helper()
	tolerance := 1e-12
	if l.whole {
		tolerance = 0
	}
	if in.Maximises() != strings.Contains(string(l.convention), "max") {
		t.Fatalf("%+v as %s: the sense is reversed", l, in.Convention)
	}
	if (in.ObjectiveAt(-1) > in.ObjectiveAt(0)) != in.Maximises() {
		t.Fatalf("%+v as %s: a lower energy is worse", l, in.Convention)
	}
	for state := range 1 << l.n {
		spins := make([]int8, in.Model.N())
		for v := range spins {
			spins[v] = int8(1 - 2*(state>>v&1))
		}
		want, energy := l.objective(spins), in.Model.Energy(spins)
		if max(math.Abs(in.Objective(spins)-want), math.Abs(in.ObjectiveAt(energy)-want), math.Abs(in.EnergyAt(want)-energy)) > tolerance {
			t.Fatalf("%+v as %s at %v: objective %v, by energy %v, want %v", l, in.Convention, spins, in.Objective(spins), in.ObjectiveAt(energy), want)
		}
	}
}

func written(tb testing.TB, in *instance.Instance, format instance.Format) string {
	tb.Helper()
	var text strings.Builder
	testkit.Must(tb, instance.Write(&text, in, format))
	return text.String()
}

type pairing struct {
	format     instance.Format
	convention instance.Convention
}

func pairings() (all []pairing) {
	for _, f := range instance.Formats() {
		for _, c := range instance.Conventions() {
			if f.Convention(c) == c {
				all = append(all, pairing{f, c})
			}
		}
	}
	return all
}

// through converts, writes, and reads back with no options.
func (p pairing) through(t *testing.T, in *instance.Instance) *instance.Instance {
	t.Helper()
	out, err := in.Convert(p.convention)
	testkit.Must(t, err)
	text := written(t, out, p.format)
	back, err := read(text, options{})
	if err != nil || back.Format != p.format || back.Convention != p.convention || back.Assumed || slices.ContainsFunc(back.Warnings, func(w string) bool { return !strings.Contains(w, "16th digit") }) {
		t.Fatalf("%v: read %+v, %v from\n%s", p, back, err, text)
	}
	return back
}

func TestEveryPairOfFormatsAndConventionsKeepsTheObjective(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, from := range pairings() {
		for _, to := range pairings() {
			l := randomListing(r, from.convention)
			in := l.read(t)
			l.check(t, in)
			for _, step := range []pairing{from, to, from} {
				in = step.through(t, in)
				l.check(t, in)
			}
		}
	}
}

func trials(full int) int {
	if testing.Short() {
		return max(full/5, 1)
	}
	return full
}

// randomNumber favours the awkward: any exponent, whole numbers around 2^53, short decimals.
func randomNumber(r *rand.Rand) float64 {
	switch r.IntN(4) {
	case 0:
		return math.Ldexp(r.NormFloat64(), r.IntN(2060)-1060)
	case 1:
		return math.Round(math.Ldexp(r.NormFloat64(), r.IntN(70)))
	case 2:
		return float64(r.IntN(2001)-1000) / 100
	}
	return r.NormFloat64()
}

func TestWrittenModelsReadBackExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	for trial := range trials(20) {
		m := testkit.Model(t, "square size=20 dilution=0.6", "gaussian field=1", uint64(trial))
		for _, values := range [][]float64{m.J, m.H} {
			for k := range values {
				values[k] = randomNumber(r)
			}
		}
		notes := []instance.Note{{"lattice", "square size=20"}, {"seed", "7"}}
		back := mustRead(t, written(t, instance.FromModel(m, notes...), instance.Edges), options{})
		if b := back.Model; b.N() != m.N() || !slices.Equal(b.Graph.Edges(), m.Graph.Edges()) || !slices.Equal(b.J, m.J) || !slices.Equal(b.H, m.H) || !slices.Equal(back.Notes, notes) {
			t.Fatalf("trial %d differs", trial)
		}
	}
}

func TestManyIsolatedSitesReadBack(t *testing.T) {
	if testing.Short() {
		t.Skip("writes a million lines")
	}
	m, err := couplings.New(1<<20+100, []lattice.Edge{{U: 3, V: 4}}, []float64{1}, nil)
	testkit.Must(t, err)
	if back := mustRead(t, written(t, instance.FromModel(m), instance.Edges), options{}).Model; back.N() != m.N() || back.M() != 1 || back.H != nil {
		t.Errorf("%d sites, %d bonds, %d fields", back.N(), back.M(), len(back.H))
	}
}

func TestNotesCannotChangeTheMeaning(t *testing.T) {
	m := testkit.Model(t, "square size=2", "pmj", 1)
	in := instance.FromModel(m, instance.Note{Key: "Constant", Value: "5"}, instance.Note{Key: "origin", Value: "x\n1 4 9\r# convention: qubo"})
	if back := mustRead(t, written(t, in, instance.Edges), options{}); describe(back) != describe(in) || back.Meaning() != in.Meaning() {
		t.Errorf("got %s, %s", describe(back), back.Meaning())
	}
}

// TestLongFilesAgreeWithStrconv crosses the ends of the reader's buffer with lines
// of every style, some for the fast path and some not.
func TestLongFilesAgreeWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	for _, separator := range []string{" ", "\t", ",", " ; "} {
		var text strings.Builder
		var want []float64
		for k := range trials(10000) {
			style := pick("f", "e", "E", "g")[0]
			cell := strconv.FormatFloat(r.NormFloat64()*math.Pow10(r.IntN(12)-6), style, r.IntN(20)-1, 64)
			value, err := strconv.ParseFloat(cell, 64)
			testkit.Must(t, err)
			want = append(want, value)
			fmt.Fprint(&text, pick("", "", " ", "\u00a0"), k, separator, k+1, separator, cell, pick("\n", "\n", "\r\n", " \n", "\r", " # x\n"))
		}
		if got := mustRead(t, text.String(), options{}).Model.J; !slices.Equal(got, want) {
			t.Errorf("separator %q: the couplings differ", separator)
		}
		_, err := read(text.String()+"1 2 x", options{})
		if place := fmt.Sprintf("f:%d:", len(want)+1); err == nil || !strings.HasPrefix(err.Error(), place) {
			t.Errorf("separator %q: got %v, want an error at %s", separator, err, place)
		}
	}
}

// TestTruncationShows cuts files that count their entries at every byte before the last number.
func TestTruncationShows(t *testing.T) {
	in := instance.FromModel(testkit.Model(t, "square size=3", "pmj field=1", 1))
	for _, format := range []instance.Format{instance.Edges, instance.QBSolv, instance.MatrixMarket, instance.Dense} {
		out, err := in.Convert(format.Convention(in.Convention))
		testkit.Must(t, err)
		text := written(t, out, format)
		for end := range strings.LastIndex(text, " ") + 1 {
			cut, err := read(text[:end], options{})
			firstRow := format == instance.Dense && err == nil && cut.Model.N() == 1 // one number is a whole matrix
			if !errors.Is(err, fault.ErrInput) && !firstRow {
				t.Errorf("%s cut to %q: got %v", format, text[:end], err)
			}
		}
	}
}

func TestObjectiveComesFromTheFilesOwnNumbers(t *testing.T) {
	// The fields of this model cannot hold 0.1 beside 1e17.
	in := mustRead(t, "1 1 0.1\n1 2 1e17", options{As: instance.QUBO})
	if got := in.Objective([]int8{1, -1}); got != 0.1 {
		t.Errorf("got %v", got)
	}
	in = mustRead(t, "7 0.5\n0 8", options{As: instance.MaxQP, Format: instance.Dense})
	if got := in.Objective([]int8{1, -1}); got != 14.5 {
		t.Errorf("with a diagonal: got %v", got)
	}
}

func TestConvertRefusesOverflow(t *testing.T) {
	for text, to := range map[string]instance.Convention{"1 2 2e307": instance.MaxCut, "# convention: maxcut\n1 2 5e-324": instance.Ising} {
		if _, err := mustRead(t, text, options{}).Convert(to); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%q to %s: got %v", text, to, err)
		}
	}
}
