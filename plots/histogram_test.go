package plots

import (
	"math"
	"testing"

	"github.com/spinglass/spinglass/internal/rng"
)

func TestHistogramsHaveUnitArea(t *testing.T) {
	random := rng.New(1, "values")
	var spread []float64
	for range 300 {
		spread = append(spread, random.Exponential())
	}
	for _, values := range [][]float64{spread, {2}, {3, 3, math.NaN()}, {1, 2}, {1, 1 + 1e-15}, {1e-9, 5, 1e9, math.Inf(1)}} {
		for _, log := range []bool{false, true} {
			points, area := Histogram(values, Bins(values, 0, log)), 0.0
			for i := 1; i < len(points); i++ {
				area += points[i-1].Y * (points[i].X - points[i-1].X)
			}
			if math.Abs(area-1) > 1e-9 {
				t.Errorf("%d values from %v, log %v: the area is %v", len(values), values[0], log, area)
			}
		}
	}
	if edges := Bins([]float64{math.NaN()}, 5, false); len(Histogram(nil, edges)) != 0 {
		t.Errorf("no values give the bins %v", edges)
	}
}

func TestValuesOnAGridShowNoComb(t *testing.T) {
	var values []float64
	for level := range 100 {
		values = append(values, -2*float64(level+90)/144)
	}
	for count := 2; count < 300; count += 7 {
		points := Histogram(values, Bins(values, count, false))
		for _, p := range points[:len(points)-2] { // the last bin may reach past the values
			if math.Abs(p.Y/points[0].Y-1) > 1e-9 {
				t.Fatalf("%d bins of evenly spread values have the heights %v and %v", count, points[0].Y, p.Y)
			}
		}
	}
}
