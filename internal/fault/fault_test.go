package fault

import "testing"

func TestNearestFindsWhatWasMeant(t *testing.T) {
	known := []string{"p", "seed", "size", "samples", "solvers", "boundary"}
	for typed, want := range map[string]string{"sampels": "samples", "solver": "solvers", "SIZES": "size", "bound": "boundary", "sede": "seed"} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%q suggests %q, want %q", typed, got, want)
		}
	}
}
