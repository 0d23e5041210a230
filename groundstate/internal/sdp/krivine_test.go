package sdp

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/pace/pacetest"
)

func TestKrivineColoursAndRatios(t *testing.T) {
	for text, want := range map[string]struct {
		colours int
		ratio   float64
	}{
		"cubic size=4":                {2, 2 * math.Asinh(1) / math.Pi},
		"triangular size=7":           {3, 0.519},
		"square size=5 apex=true":     {3, 0.519},
		"erdos-renyi size=4 degree=3": {4, 0.490},
	} {
		p := qptest.Problem(t, text, "pmj", 1)
		k := NewKrivine(t.Context(), p.Graph)
		if k.Colours != want.colours || math.Abs(k.Ratio()-want.ratio) > 5e-4 {
			t.Errorf("%s: %d colours and the ratio %v, want %v", text, k.Colours, k.Ratio(), want)
		}
		for _, e := range p.Edges() {
			if k.colour[e.U] == k.colour[e.V] {
				t.Fatalf("%s: the ends of %v share a colour", text, e)
			}
		}
	}
}

// The mean product of two signs is 2/π times the arc sine of the variates' correlation.
func TestKrivineHasTheMeanOfTheorem1(t *testing.T) {
	for _, c := range [][2]string{
		{"square size=7", "gaussian"}, {"square size=7", "pmj p=0"}, {"triangular size=6", "pmj"}, {"erdos-renyi size=14 degree=13", "gaussian"},
	} {
		p := qptest.Problem(t, c[0], c[1], 1)
		r, k := Relax(t.Context(), p, 500, 1), NewKrivine(t.Context(), p.Graph)
		factor, mean, want := k.factor(t.Context(), r), 0.0, k.Ratio()*r.Value()
		for i, e := range p.Edges() {
			correlation := 0.0
			for j, x := range factor.row(int(e.U)) {
				correlation += x * factor.row(int(e.V))[j]
			}
			mean += p.W[i] * 2 / math.Pi * math.Asin(correlation)
		}
		const draws = 300
		var sum, squares float64
		for seed := range uint64(draws) {
			value := p.Value(k.Round(t.Context(), r, 1, seed))
			sum, squares = sum+value/draws, squares+value*value/draws
		}
		if math.Abs(mean/want-1) > 1e-9 || math.Abs(sum-want) > 4*math.Sqrt((squares-sum*sum)/draws) {
			t.Errorf("%v: the mean is %v by the factor and %v by draws, want %v", c, mean, sum, want)
		}
	}
}

func TestKrivineEndsWithItsContext(t *testing.T) {
	p := qptest.Problem(t, "square size=6", "pmj", 1)
	r, k := Relax(t.Context(), p, 100, 1), NewKrivine(t.Context(), p.Graph)
	if NewKrivine(pacetest.EndAfter(5), p.Graph) != nil || k.Round(pacetest.EndAfter(5), r, 1, 1) != nil || k.Round(pacetest.EndAfter(p.N()+2), r, 1, 1) != nil {
		t.Error("it goes on")
	}
}
