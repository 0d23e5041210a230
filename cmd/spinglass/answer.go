package main

import (
	"encoding/json"
	"fmt"
	"io"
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
	groundstate.Details
	*groundstate.Degeneracy
	Spins  []int8   `json:"spins"`
	Labels []string `json:"labels,omitempty"` // unless they count up from 0 or 1

	in *instance.Instance
}

func newAnswer(in *instance.Instance, r groundstate.Result, target *float64) answer {
	a := answer{
		Solver: r.Solver, N: in.Model.N(), M: in.Model.M(),
		Energy: r.Energy, EnergyPerSpin: r.Energy / float64(max(in.Model.N(), 1)),
		Convention: in.Convention, Objective: in.Objective(r.Spins),
		Bound: r.Bound, ObjectiveBound: in.ObjectiveAt(r.Bound), Optimal: r.Optimal,
		Seconds: r.Seconds, Details: r.Details, Spins: r.Spins, in: in,
	}
	if r.Optimal {
		a.ObjectiveBound = a.Objective
	}
	if r.Guarantee > 0 {
		a.Guarantee = &r.Guarantee
	}
	if target != nil {
		a.TargetReached = new(r.Stopped == groundstate.StoppedByTarget || a.Objective == *target || a.Objective > *target == in.Maximises())
	}
	return a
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
	b.row(a.Optimal, "optimal", "yes, proved")
	b.row(!a.Optimal, "optimal", "not proved")
	b.row(!a.Optimal, "bound", a.describeBound())
	if a.Guarantee != nil && !a.Optimal {
		b.row(true, "guarantee", fmt.Sprintf("energy / ground-state energy ≥ %g", roundedDown(*a.Guarantee)))
	}
	if a.Degeneracy != nil {
		b.row(true, "states", a.describeCount())
	}
	b.row(a.Relaxation != 0, "relaxation", decimal(a.Relaxation)+"  (as an energy)")
	b.row(a.Runs > 0, "search", fmt.Sprintf("first found after %s; reached by %d of %d runs", duration(a.FoundSeconds), a.Hits, a.Runs))
	b.row(a.TargetReached != nil && !*a.TargetReached, "target", "not reached")
	b.row(a.Stopped != "", "stopped by", string(a.Stopped))
	b.row(a.Note != "", "note", a.Note)
	b.row(true, "time", duration(a.Seconds))
	_, err := io.WriteString(w, b.String())
	return err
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
	if facts == nil {
		return ""
	}
	return " (" + strings.Join(facts, ", ") + ")"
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
