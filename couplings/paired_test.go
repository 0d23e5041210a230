package couplings_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/testkit"
)

func terms(m *couplings.Model) []float64 { return slices.Concat(m.J, m.H) }

func TestPairedParametersKeepTheDisorder(t *testing.T) {
	for _, kind := range couplings.Kinds() {
		for _, name := range kind.Paired() {
			at := func(value string) []float64 {
				return terms(testkit.Model(t, "square size=30 dilution=0.1", kind.Name+" field=1 field_kind=gaussian "+name+"="+value, 1))
			}
			a, b := at("0.3"), at("0.31")
			if r := stat.Correlation(a, b, nil); r < 0.96 || slices.Equal(a, b) {
				t.Errorf("%s: a small step in %s leaves a correlation of %v", kind.Name, name, r)
			}
		}
	}
}

func TestChaosSetsTheCorrelation(t *testing.T) {
	for _, spec := range []string{"pmj p=0.3 field_kind=pmj", "gaussian mean=2 field_kind=gaussian", "uniform field_kind=box"} {
		first := testkit.Model(t, "square size=150", spec+" field=1", 1)
		for chaos, want := range map[string]float64{"0.1": 0.9, "0.6": 0.4, "1": 0} {
			mixed := testkit.Model(t, "square size=150", spec+" field=1 chaos="+chaos, 1)
			if j, h := stat.Correlation(first.J, mixed.J, nil), stat.Correlation(first.H, mixed.H, nil); math.Abs(j-want) > 0.025 || math.Abs(h-want) > 0.025 {
				t.Errorf("%s, chaos %s: the correlations are %v and %v, want %v", spec, chaos, j, h, want)
			}
		}
	}
}

func TestVacanciesLeaveTheRestAsItWas(t *testing.T) {
	const disorder = "gaussian field=1 field_kind=box"
	for _, shape := range []string{"square size=2x9 boundary=periodic", "regular size=20 dilution=0.2", "square size=4 apex=true subdivide=true"} {
		whole, part := testkit.Model(t, shape, disorder, 1), testkit.Model(t, shape+" site_dilution=0.3", disorder, 1)
		testkit.Must(t, part.Validate())
		_, place := testkit.Lattice(t, shape+" site_dilution=0.3", 1).Filled()
		var want []float64
		for _, e := range part.Graph.Edges() {
			want = append(want, whole.J[whole.Graph.EdgeBetween(place[e.U], place[e.V])])
		}
		for _, site := range place {
			want = append(want, whole.H[site])
		}
		if part.N() == whole.N() || !slices.Equal(terms(part), want) {
			t.Errorf("%s: %d of %d sites have %v, want %v", shape, part.N(), whole.N(), terms(part), want)
		}
	}
}
