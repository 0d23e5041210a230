package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/groundstate"
)

// answer is what solve prints. Scripts rely on its JSON names.
type answer struct {
	Solver         string              `json:"solver"`
	N              int                 `json:"n"`
	M              int                 `json:"m"`
	Energy         float64             `json:"energy"`
	EnergyPerSpin  float64             `json:"energy_per_spin"`
	Convention     instance.Convention `json:"convention"`
	Objective      float64             `json:"objective"`
	Bound          float64             `json:"bound"`
	ObjectiveBound float64             `json:"objective_bound"`
	Optimal        bool                `json:"optimal"`
	Guarantee      *float64            `json:"guarantee"`
	TargetReached  *bool               `json:"target_reached,omitempty"`
	Seconds        float64             `json:"seconds"`
	Tolerance      float64             `json:"tolerance"`
	groundstate.Details
	*groundstate.Degeneracy
	Spins  []int8   `json:"spins"`
	Labels []string `json:"labels,omitempty"` // unless they count up from 0 or 1

	in *instance.Instance
}

func newAnswer(in *instance.Instance, r groundstate.Result, target *float64) answer {
	a := answer{
		Solver: r.Solver, N: in.Model.N(), M: in.Model.M(),
		Energy: in.Energy(r.Spins), Convention: in.Convention, Objective: in.Objective(r.Spins),
		Bound: in.EnergyBound(r.Spins, r.Gap), ObjectiveBound: in.ObjectiveBound(r.Spins, r.Gap),
		Optimal: r.Optimal, Tolerance: in.ObjectiveDifference(r.Tolerance),
		Seconds: r.Seconds, Details: r.Details, Spins: r.Spins, in: in,
	}
	a.EnergyPerSpin = a.Energy / float64(max(a.N, 1))
	if r.Guarantee > 0 {
		a.Guarantee = &r.Guarantee
	}
	if target != nil {
		a.TargetReached = new(r.Stopped == groundstate.StoppedByTarget && r.Tolerance > 0 || a.Objective == *target || a.Objective > *target == in.Maximises())
		if r.Stopped == groundstate.StoppedByTarget && !*a.TargetReached {
			a.addNote("a search tells energies apart to 15 digits, and this one equals the target's that far")
		}
	}
	return a
}

func (a *answer) addNote(note string) { a.Note = strings.TrimPrefix(a.Note+"; "+note, "; ") }

// setCount takes a count or nil, and says so if rounding may have raised it.
func (a *answer) setCount(d *groundstate.Degeneracy) {
	const resolution = 4e-15 // of groundstate.Count, where it is not exact
	fewest := big.NewInt(2)
	if slices.ContainsFunc(a.in.Model.H, func(h float64) bool { return h != 0 }) {
		fewest = big.NewInt(1)
	}
	if a.Degeneracy = d; d != nil && a.Tolerance > 0 && d.Count.Cmp(fewest) > 0 {
		a.addNote(fmt.Sprintf("the terms have too many digits for an exact count, so states within about %.1g of the optimum count too",
			a.in.ObjectiveDifference(resolution*a.in.Model.Magnitude())))
	}
}

func (a answer) writeJSON(w io.Writer) error {
	if !a.in.CountsFrom(0) && !a.in.CountsFrom(1) {
		for site := range a.N {
			a.Labels = append(a.Labels, a.in.Label(site))
		}
	}
	return json.NewEncoder(w).Encode(a)
}

func (a answer) writeText(w io.Writer) error {
	var b textRows
	b.row(true, "model", fmt.Sprintf("%d spins, %d bonds", a.N, a.M))
	b.row(true, "solver", a.Solver+a.how())
	b.row(true, "objective", fmt.Sprintf("%s  (%s: %s)", decimal(a.Objective), a.Convention, a.in.Meaning()))
	b.row(true, "energy", fmt.Sprintf("%s  (%.7g per spin)", decimal(a.Energy), a.EnergyPerSpin))
	b.row(a.Optimal, "optimal", a.describeProof())
	b.row(!a.Optimal, "optimal", "not proved")
	b.row(!a.Optimal, "bound", a.describeBound())
	if a.Guarantee != nil && !a.Optimal {
		b.row(true, "guarantee", fmt.Sprintf("energy / ground-state energy ≥ %g", roundedDown(*a.Guarantee)))
	}
	if a.Degeneracy != nil {
		b.row(true, "states", a.describeCount())
	}
	b.row(a.Relaxation != 0, "relaxation", fmt.Sprintf("%.10g  (as an energy)", a.Relaxation))
	b.row(a.Runs > 0, "search", fmt.Sprintf("first found after %s; reached by %d of %d runs", duration(a.FoundSeconds), a.Hits, a.Runs))
	b.row(a.TargetReached != nil && !*a.TargetReached, "target", "not reached")
	b.row(a.Stopped != "", "stopped by", string(a.Stopped))
	b.row(a.Note != "", "note", a.Note)
	b.row(true, "time", duration(a.Seconds))
	_, err := io.WriteString(w, b.String())
	return err
}

// explain adds the file's own terms to a refusal that speaks of energies.
func (a answer) explain(refusal error) error {
	if a.Objective == a.Energy {
		return refusal
	}
	return fmt.Errorf("%w; as objectives, %s and %s", refusal, decimal(a.Objective), decimal(a.ObjectiveBound))
}

func (a answer) how() string {
	var facts []string
	if a.Method != "" {
		facts = append(facts, a.Method)
	}
	if a.Width > 0 {
		facts = append(facts, fmt.Sprintf("width %d", a.Width))
	}
	if a.K > 0 {
		facts = append(facts, fmt.Sprintf("k = %d", a.K))
	}
	if a.Nodes > 1 {
		facts = append(facts, fmt.Sprintf("%d nodes", a.Nodes))
	}
	if facts == nil {
		return ""
	}
	return " (" + strings.Join(facts, ", ") + ")"
}

// describeProof mentions the tolerance only if a whole term of the file could be lost in it.
func (a answer) describeProof() string {
	if a.Tolerance == 0 || a.Tolerance < a.in.SmallestStep() {
		return "yes, proved"
	}
	return fmt.Sprintf("proved only to a tolerance of %.2g: the terms span too many digits, and rounding could hide the smallest, which makes a difference of %.2g",
		a.Tolerance, a.in.SmallestStep())
}

func (a answer) describeCount() string {
	noun := "ground states"
	if a.Count.BitLen() == 1 {
		noun = "ground state"
	}
	return fmt.Sprintf("%v %s  (entropy %.7g per spin)", a.Count, noun, a.EntropyPerSpin)
}

func (a answer) describeBound() string {
	text := "energy ≥ " + decimal(a.Bound)
	if a.in.Maximises() {
		text += ", objective ≤ " + decimal(a.ObjectiveBound)
	} else if a.ObjectiveBound != a.Bound {
		text += ", objective ≥ " + decimal(a.ObjectiveBound)
	}
	if a.Energy < 0 {
		text += fmt.Sprintf("  (so the ratio is at least %g)", roundedDown(a.Energy/a.Bound))
	}
	return text
}
