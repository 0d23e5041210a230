// Package configs holds the sweeps that come with the program.
package configs

import (
	"embed"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
)

//go:embed *.yaml
var files embed.FS

// Default names the sweep to try first.
const Default = "quickstart"

// Sweep is a bundled config.
type Sweep struct {
	Name    string
	Summary string // its first line, a comment
	YAML    string
}

// All lists the bundled sweeps: the default, and then the others by name.
func All() []Sweep {
	sweeps := []Sweep{{}}
	entries, _ := files.ReadDir(".") // embedded files cannot fail to read
	for _, entry := range entries {
		text, _ := files.ReadFile(entry.Name())
		first, _, _ := strings.Cut(string(text), "\n")
		s := Sweep{strings.TrimSuffix(entry.Name(), ".yaml"), strings.Trim(first, "# \r"), string(text)}
		if s.Name == Default {
			sweeps[0] = s
		} else {
			sweeps = append(sweeps, s)
		}
	}
	return sweeps
}

// Lookup finds a bundled sweep by its name, in any case.
func Lookup(name string) (Sweep, error) {
	var names []string
	for _, s := range All() {
		if strings.EqualFold(s.Name, name) {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Sweep{}, fault.Unknown("bundled sweep", name, names)
}
