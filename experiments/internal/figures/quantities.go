package figures

import (
	"math"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/plots"
)

// Quantities that figures derive from the ratio.
const (
	excess     = "excess" // 1 − ratio, which a logarithmic axis can resolve
	worstRatio = "ratio_min"
)

func isRatio(name string) bool { return name == dataset.Ratio || name == excess || name == worstRatio }

// hasSamples reports whether each sample has its own value of a quantity.
func hasSamples(name string) bool {
	if o, ok := observe.Providing(name); ok {
		return slices.Contains(o.Columns, name)
	}
	return name != worstRatio
}

// lookupQuantity finds a name among the sweep's quantities, or among some others.
func lookupQuantity(text string, shape *dataset.Dataset, others []string) (string, error) {
	name, known := spelling(text), slices.Concat(others, shape.Columns, []string{excess, worstRatio})
	o, observable := observe.Providing(name)
	switch {
	case shape.Reference == dataset.None && (isRatio(name) || name == dataset.ReferencePerSpin):
		return "", fault.Inputf("%s needs a reference, and the sweep has none: set reference to exact, best or bound", name)
	case slices.Contains(known, name):
		return name, nil
	case observable && name == o.Name && slices.Contains(known, o.Plotted[0]):
		return o.Plotted[0], nil
	case observable:
		return "", fault.Inputf("the sweep does not measure %s: add %s to its observables", name, o.Name)
	}
	return "", fault.Unknown("quantity", text, known)
}

// statOf returns the value that a series has on an axis.
func statOf(s *dataset.Series, name string) dataset.Stat {
	ratio := s.Stat(dataset.Ratio)
	switch name {
	case excess:
		return dataset.Stat{Count: ratio.Count, Mean: shortfall(ratio.Mean), Err: ratio.Err}
	case worstRatio:
		return dataset.Stat{Count: ratio.Count, Mean: ratio.Min, Err: math.NaN()}
	}
	return s.Stat(name)
}

// shortfall is 1 − ratio, or zero if that is only rounding.
func shortfall(ratio float64) float64 {
	if math.Abs(1-ratio) < 1e-13 {
		return 0
	}
	return 1 - ratio
}

// samplesOf returns a quantity's finite values, sample by sample.
func samplesOf(s *dataset.Series, name string) ([]float64, error) {
	column := name
	if name == excess {
		column = dataset.Ratio
	}
	columns, err := s.Values(column)
	if err != nil {
		return nil, err
	}
	values := slices.DeleteFunc(slices.Clone(columns[0]), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	for i, v := range values {
		if name == excess {
			values[i] = shortfall(v)
		}
	}
	return values, nil
}

// proved reports whether every state behind a series' values of a quantity is proved a ground state.
func proved(s *dataset.Series, name string) bool {
	if strings.HasPrefix(name, "domain_wall") {
		return s.Stat(observe.WallOptimal).Min == 1
	}
	return s.Stat(dataset.Optimal).Min == 1
}

// references names what ratios are measured against. Only a proved energy is E₀.
var references = map[dataset.Reference]struct{ words, symbol plots.Text }{
	dataset.Exact: {"exact", "E_0"},
	dataset.Known: {"listed value", `E_\mathrm{listed}`},
	dataset.Best:  {"best found", `E_\mathrm{best}`},
	dataset.Bound: {"lower bound", `E_\mathrm{bound}`},
}

// quantityLabel labels an axis that shows means, or else single samples.
func quantityLabel(name string, reference dataset.Reference, allProved, means bool) plots.Text {
	ref := references[reference]
	energy, symbol := plots.Text("energy"), plots.Text("E")
	if allProved {
		energy, symbol = "ground-state energy", "E_0"
	}
	label, ok := map[string]plots.Text{
		dataset.Sites:            "spins $N$",
		dataset.Bonds:            "bonds",
		dataset.Energy:           energy + " $⟨" + symbol + "⟩$",
		dataset.EnergyPerSpin:    energy + " $⟨" + symbol + "⟩/N$",
		dataset.BoundPerSpin:     `lower bound $⟨E_\mathrm{bound}⟩/N$`,
		dataset.ReferencePerSpin: ref.words + " $⟨" + ref.symbol + "⟩/N$",
		dataset.Ratio:            "ratio to " + ref.words + " $⟨E/" + ref.symbol + "⟩$",
		worstRatio:               "worst ratio to " + ref.words + " $E/" + ref.symbol + "$",
		excess:                   "excess over " + ref.words + " $1 - ⟨E/" + ref.symbol + "⟩$",
		dataset.Guarantee:        "guaranteed ratio",
		dataset.Optimal:          "share proved optimal",
		dataset.Seconds:          "time per sample (s)",
	}[name]
	if o, observable := observe.Providing(name); observable {
		label = plots.Text(o.Labels[name])
	} else if !ok {
		label = plots.Plain(name)
	}
	if means {
		return label
	}
	return plots.Text(strings.NewReplacer("⟨", "", "⟩", "").Replace(string(label)))
}
