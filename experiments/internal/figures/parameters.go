package figures

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/param"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/plots"
)

// parameter is anything that tells the series of a dataset apart.
type parameter struct {
	param.Info
	owner string // lattice, couplings or solver; empty for those themselves, and for instance
}

// parameters lists them in the order in which labels name them, each owner before what it owns.
var parameters = sync.OnceValue(func() []parameter {
	all := []parameter{{Info: param.Info{Name: "instance"}}}
	add := func(owner string, infos []param.Info) {
		all = append(all, parameter{Info: param.Info{Name: owner}})
		for _, info := range infos {
			all = append(all, parameter{info, owner})
		}
	}
	add("lattice", lattice.Parameters())
	add("couplings", couplings.Parameters())
	add("solver", append(groundstate.Parameters(), param.Info{Name: "time"}))
	return all
})

func parameterNames() []string {
	var names []string
	for _, p := range parameters() {
		names = append(names, p.Name)
	}
	return names
}

func isParameter(name string) bool {
	return name == inverseSize || slices.Contains(parameterNames(), name)
}

func ownerOf(name string) string {
	if at := slices.Index(parameterNames(), name); at >= 0 {
		return parameters()[at].owner
	}
	return ""
}

// notation gives parameters their symbols, and words for an axis. The others go by their names.
var notation = map[string]struct{ words, symbol plots.Text }{
	"size":       {"linear size", "L"},
	"dimension":  {"dimension", "d"},
	"p":          {"", "p"},
	"mean":       {"mean coupling", "J_0"},
	"sigma":      {"spread of couplings", `\sigma`},
	"half_width": {"half-width of couplings", "w"},
	"field":      {"field", "h"},
	"epsilon":    {"", `\epsilon`},
	"k":          {"shifts", "k"},
}

var kindNames = map[string]plots.Text{"pmj": "$±J$", "gaussian": "Gaussian", "delaunay": "Delaunay", "erdos-renyi": "Erdős–Rényi"}

// countsSites reports whether the lattice's size is its number of sites and not a length.
func countsSites(s lattice.Spec) bool {
	sites, _, err := lattice.Spec{Kind: s.Kind, Size: []int{100}}.Extent()
	return err == nil && sites == 100
}

// phrase names the value of a parameter in a legend or a title.
func (p parameter) phrase(s *dataset.Series) plots.Text {
	text := s.Param(p.Name)
	value := plots.Plain(text)
	switch n, ok := notation[p.Name]; {
	case p.Name == "size" && strings.Contains(text, "x"):
		return plots.Plain(strings.ReplaceAll(text, "x", "×"))
	case p.Name == "size" && countsSites(s.Point.Lattice):
		return "$N = " + value + "$"
	case ok:
		return "$" + n.symbol + " = " + value + "$"
	case p.Name == "field_kind":
		return kindName(text) + " field"
	case p.Name == "lattice" || p.Name == "couplings":
		return kindName(text)
	case p.owner == "" || p.Name == "boundary":
		return value
	case p.Name == "time":
		return value + " s"
	case p.Switch && text == "true":
		return plots.Plain(p.Name)
	case p.Switch:
		return "no " + plots.Plain(p.Name)
	}
	return plots.Plain(p.Name) + " " + value
}

func kindName(kind string) plots.Text {
	if name, ok := kindNames[kind]; ok {
		return name
	}
	return plots.Plain(kind)
}

// parameterLabel labels an axis.
func parameterLabel(name string, members []*dataset.Series) plots.Text {
	every := func(test func(*dataset.Series) bool) bool {
		return !slices.ContainsFunc(members, func(s *dataset.Series) bool { return !test(s) })
	}
	n, ok := notation[strings.TrimPrefix(name, "1/")]
	switch {
	case strings.HasSuffix(name, "size") && every(func(s *dataset.Series) bool { return countsSites(s.Point.Lattice) }):
		n.words, n.symbol = "sites", "N"
	case strings.HasSuffix(name, "size") && !every(func(s *dataset.Series) bool { return !countsSites(s.Point.Lattice) }):
		ok = false
	case name == "p" && every(func(s *dataset.Series) bool { return s.Point.Couplings.Kind == "pmj" }):
		n.words = "share of negative bonds"
	case name == "time":
		return "time limit (s)"
	}
	switch {
	case !ok:
		return plots.Plain(strings.ReplaceAll(name, "_", " "))
	case name == inverseSize:
		return "$1/" + n.symbol + "$"
	}
	return plots.Text(strings.TrimSpace(string(n.words + " $" + n.symbol + "$")))
}

// filter keeps the series whose parameters have one of the listed values.
type filter map[string][]string

func (f *filter) read(n *setting.Node) error {
	if n == nil {
		return nil
	}
	if err := n.Only(parameterNames()...); err != nil {
		return err
	}
	*f = filter{}
	for _, key := range n.Children {
		if len(key.Items()) == 0 {
			return key.Errorf("the value is missing: give one or a list, or remove the key")
		}
		for _, item := range key.Items() {
			var text string
			if err := setting.Read(item, &text, func(text string) (string, error) { return canonical(key.Key, text) }); err != nil {
				return err
			}
			(*f)[key.Key] = append((*f)[key.Key], text)
		}
	}
	return nil
}

// canonical checks a parameter's value and writes it as the tables do.
func canonical(name, text string) (string, error) {
	switch owner := ownerOf(name); {
	case name == "lattice":
		kind, err := lattice.Lookup(text)
		return kind.Name, err
	case name == "couplings":
		kind, err := couplings.Lookup(text)
		return kind.Name, err
	case name == "solver" && text != "planted":
		solver, err := groundstate.Lookup(text)
		return solver.Name, err
	case name == "time":
		seconds, err := param.ParseFloat(strings.TrimSuffix(text, "s"))
		return string(dataset.AppendNumber(nil, seconds)), err
	case owner == "lattice":
		var s lattice.Spec
		err := s.Set(name, text)
		if len(s.Size) > 0 && slices.Min(s.Size) == slices.Max(s.Size) {
			s.Size = s.Size[:1]
		}
		return s.Get(name), err
	case owner == "couplings":
		var s couplings.Spec
		err := s.Set(name, text)
		return s.Get(name), err
	case owner == "solver":
		var o groundstate.Options
		err := o.Set(name, text)
		return o.Get(name), err
	}
	return text, nil
}

// keeps passes a series that does not have a parameter, so that
// {p: 0.5} keeps Gaussian couplings and {epsilon: 0.25} keeps other solvers. A file may go by its bare name.
func (f filter) keeps(s *dataset.Series) bool {
	for _, p := range parameters() {
		text := s.Param(p.Name)
		if text == "" && p.Switch {
			text = p.Default
		}
		if allowed, ok := f[p.Name]; ok && text != "" && !slices.Contains(allowed, text) && !slices.Contains(allowed, filepath.Base(text)) {
			return false
		}
	}
	return true
}
