package fault

import "testing"

func TestOnlyNearMissesAreSuggested(t *testing.T) {
	known := []string{"p", "as", "out", "seed", "size", "time", "cubic", "format", "anneal", "samples", "solvers", "boundary", "save_spins", "dry-run"}
	for typed, want := range map[string]string{
		"sampels": "samples", "solver": "solvers", "SIZES": "size", "bound": "boundary", "sede": "seed", "sise": "size", "P": "p",
		"cube": "cubic", "annealing": "anneal", "spins": "save_spins", "dryrun": "dry-run", "output": "", "bondery": "boundary",
		"problem": "", "k": "", "at": "", "cut": "", "from": "", "steps": "", "type": "", "temperature": "", "verbose": "", "": "",
	} {
		if got := NearMiss(typed, known); got != want {
			t.Errorf("%q suggests %q, want %q", typed, got, want)
		}
	}
	if got, want := Unknown("key", "problem", known[:2]).Error(), `unknown key "problem" (known: p, as)`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
