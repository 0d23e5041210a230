package figures

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/plots"
)

// role is the place in a figure that shows a parameter.
type role int

const (
	unassigned role = iota
	onAxis          // it changes from point to point of a series
	inLegend
	inPanel
	inTitle // it is the same throughout
)

// casting gives every parameter a role.
type casting struct {
	roles map[string]role
	// swept holds the parameters that vary even among series with the same owner.
	// The others, such as a boundary that differs only between lattices, go with their owners.
	swept map[string]bool
	// folders says that files need their paths, because two have the same name.
	folders bool
}

func distinct(members []*dataset.Series, name string) int {
	texts := map[string]bool{}
	for _, s := range members {
		texts[s.Param(name)] = true
	}
	return len(texts)
}

func sweptParameters(members []*dataset.Series) map[string]bool {
	swept := map[string]bool{}
	for _, p := range parameters() {
		first := map[string]string{}
		for _, s := range members {
			owner, text := s.Param(p.owner), s.Param(p.Name)
			if other, seen := first[owner]; seen && other != text {
				swept[p.Name] = true
			}
			first[owner] = text
		}
	}
	return swept
}

// cast follows the spec, and then these rules: solvers are compared within a
// panel, and if there is only one, so are the values of what else is swept.
func (s spec) cast(members []*dataset.Series) casting {
	c := casting{roles: map[string]role{}, swept: sweptParameters(members)}
	c.folders = len(groupBy(members, func(s *dataset.Series) string { return filepath.Base(s.Param("instance")) })) < distinct(members, "instance")
	for r, names := range map[role][]string{inLegend: s.series, inPanel: s.panels} {
		for _, name := range names {
			c.roles[name] = r
		}
	}
	for _, name := range s.running(c) {
		c.roles[name] = onAxis
	}
	var free []parameter
	for _, p := range parameters() {
		switch follows := !c.swept[p.Name] || p.owner == "solver" && c.swept["solver"]; {
		case c.roles[p.Name] != onAxis && distinct(members, p.Name) == 1:
			c.roles[p.Name] = inTitle
		case c.roles[p.Name] == unassigned && !follows:
			free = append(free, p)
		}
	}
	ofSolver := func(p parameter) bool { return p.Name == "solver" || p.owner == "solver" }
	owned := func(p parameter) bool { return p.owner != "" }
	for _, p := range free {
		switch {
		case s.panels != nil:
			c.roles[p.Name] = inLegend
		case s.series != nil,
			slices.ContainsFunc(free, ofSolver) && !ofSolver(p),
			slices.ContainsFunc(free, owned) && !ofSolver(p) && !owned(p):
			c.roles[p.Name] = inPanel
		default:
			c.roles[p.Name] = inLegend
		}
	}
	for _, p := range parameters() {
		if c.roles[p.Name] == unassigned {
			c.roles[p.Name] = c.roles[p.owner]
		}
	}
	return c
}

// running returns the parameters that change along a series. If x is measured,
// they are by default the solver's effort, or else the size.
func (s spec) running(c casting) []string {
	switch {
	case s.histogram:
		return nil
	case isParameter(s.x):
		return []string{strings.TrimPrefix(s.x, "1/")}
	case s.along != nil:
		return s.along
	}
	var names []string
	for _, p := range parameters() {
		if p.owner == "solver" && !p.Switch && c.swept[p.Name] && s.x != dataset.Sites && s.x != dataset.Bonds {
			names = append(names, p.Name)
		}
	}
	if names == nil {
		names = []string{"size"}
	}
	return slices.DeleteFunc(append(names, "instance"), func(name string) bool { return !c.swept[name] || c.roles[name] != unassigned })
}

// key spells out the series' parameters of a role, as in "solver=baker epsilon=0.25".
func (c casting) key(s *dataset.Series, r role) string {
	var pairs []string
	for _, p := range parameters() {
		if text := s.Param(p.Name); c.roles[p.Name] == r && text != "" {
			pairs = append(pairs, p.Name+"="+text)
		}
	}
	return strings.Join(pairs, " ")
}

// label names the series' parameters of some roles, without those left at their defaults.
func (c casting) label(s *dataset.Series, roles ...role) plots.Text {
	var phrases []string
	for _, p := range parameters() {
		text := s.Param(p.Name)
		switch {
		case !slices.Contains(roles, c.roles[p.Name]) || text == "" || text == p.Default && !c.swept[p.Name]:
		case p.Name == "instance" && !c.folders:
			phrases = append(phrases, string(plots.Plain(filepath.Base(text))))
		default:
			phrases = append(phrases, string(p.phrase(s)))
		}
	}
	return plots.Text(strings.Join(phrases, ", "))
}

// groupBy splits series by a key, in order of first appearance.
func groupBy(members []*dataset.Series, key func(*dataset.Series) string) [][]*dataset.Series {
	var groups [][]*dataset.Series
	index := map[string]int{}
	for _, s := range members {
		k := key(s)
		if _, seen := index[k]; !seen {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], s)
	}
	return groups
}

func (c casting) split(members []*dataset.Series, r role) [][]*dataset.Series {
	return groupBy(members, func(s *dataset.Series) string { return c.key(s, r) })
}

// orderBy sorts series by the named parameters, the first slowest, and each by its values' first appearance.
func orderBy(members []*dataset.Series, names []string) []*dataset.Series {
	if len(names) == 0 {
		return members
	}
	var ordered []*dataset.Series
	for _, group := range groupBy(members, func(s *dataset.Series) string { return s.Param(names[0]) }) {
		ordered = append(ordered, orderBy(group, names[1:])...)
	}
	return ordered
}
