package portable

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/internal/rng"
)

func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	random := rng.New(1, "portable")
	for i := range 20000 {
		x := Negligible * math.Pow(random.Float64(), 6)
		if i == 0 {
			x = 0
		}
		w := math.Exp(-x)
		if got := ExpNeg(x); got > 1 || math.Abs(got/w-1) > 5e-16*(1+x) {
			t.Fatalf("ExpNeg(%v) = %v, want %v", x, got, w)
		}
		if got, want := Log1p(w), math.Log1p(w); math.Abs(got/want-1) > 1e-15 {
			t.Fatalf("Log1p(%v) = %v, want %v", w, got, want)
		}
	}
}
