package plots

import (
	"math"
	"slices"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		log        bool
		data, want []float64
	}{
		{false, []float64{8, 12, 16}, []float64{8, 12, 16}},
		{true, []float64{16, 32, 64}, []float64{16, 32, 64}},
		{true, []float64{16.5, 64}, []float64{20, 30, 40, 50, 60}},
		{true, []float64{0.015, 0.6}, []float64{0.02, 0.05, 0.1, 0.2, 0.5}},
		{true, []float64{0, 1e-5, 0.01}, []float64{1e-5, 1e-4, 1e-3, 0.01, 0}},
		{false, []float64{-1.32, -1.18}, []float64{-1.3, -1.25, -1.2}},
		{false, []float64{0.05, 0.99}, []float64{0, 0.2, 0.4, 0.6, 0.8, 1}},
	} {
		s := newScale(Axis{Log: c.log}, extent{data: c.data})
		s.length = 200
		got := ticker{s, lettering{Serif, 8}, true}.ruler().major
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }) {
			t.Errorf("data %v has the ticks %v, want %v", c.data, got, c.want)
		}
	}
}

func TestShortLogarithmicAxesHaveTwoNumbers(t *testing.T) {
	for low := 1e-5; low < 1e-4; low *= 1.2 {
		for _, ratio := range []float64{11, 20, 50} {
			s := newScale(Axis{Log: true}, extent{data: []float64{low, ratio * low}})
			s.length = 95
			if got := (ticker{s, lettering{Serif, 9}, true}).ruler().major; len(got) < 2 {
				t.Errorf("%v to %v has the ticks %v", low, ratio*low, got)
			}
		}
	}
}

func TestTickLabels(t *testing.T) {
	for want, got := range map[Text]Text{
		"−1.30": formatter(-2, 1.4)(-1.3), "0.3": formatter(-1, 1)(0.1 * 3), "0": formatter(6, 4e6)(0),
		"$10^{-5}$": scientific(1e-5), "$2.5{×}10^{6}$": formatter(5, 4e6)(2.5e6), "0.002": shortest(2 * math.Pow10(-3)),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPointsAtZeroStayOnALogarithmicAxis(t *testing.T) {
	for label, low := range map[Text]float64{"0": 0, "≤0": -3} {
		s := newScale(Axis{Log: true}, extent{data: []float64{low, 0.1, 10}})
		s.length = 100
		if s.zeroLabel != label || !s.shows(low) || s.at(low) >= s.start() || s.at(0.1) <= s.start() {
			t.Errorf("%v is at %v with the label %q", low, s.at(low), s.zeroLabel)
		}
	}
}

func TestLooksDifferWithoutColour(t *testing.T) {
	for i, m := range allShapes {
		alike := func(other shape) bool { other.name = m.name; return other == m }
		if slices.ContainsFunc(allShapes[:i], alike) || m.name.shape() != m || len(ourShapes) < 12 || len(ourShapes)%len(palette) == 0 {
			t.Errorf("marker %d repeats, or there are too few", i)
		}
	}
}
