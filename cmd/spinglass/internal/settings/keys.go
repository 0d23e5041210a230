package settings

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/cmd/spinglass/internal/slurm"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/machine"
	"github.com/spinglass/spinglass/internal/param"
)

// definition is a setting other than the style, whose keys are those of a sweep's.
type definition struct {
	key  string
	read func(s *Settings, text string) error
	show func(s *Settings) string
}

var definitions = []definition{
	count("workers", func(s *Settings) *int { return &s.Workers }),
	count("threads", func(s *Settings) *int { return &s.Threads }),
	{"memory", func(s *Settings, text string) (err error) {
		s.Memory, err = machine.ParseBytes(text)
		return err
	}, func(s *Settings) string { return machine.FormatBytes(float64(s.Memory)) }},
	{"results", func(s *Settings, text string) (err error) {
		s.Results, err = expandPath(text)
		return err
	}, func(s *Settings) string { return s.Results }},
	{"sbatch", func(s *Settings, text string) (err error) {
		if s.Sbatch, err = slurm.Split(text); err != nil {
			return err
		}
		return slurm.CheckFlags(s.Sbatch)
	}, func(s *Settings) string { return slurm.Join(s.Sbatch) }},
}

const stylePrefix = "style."

// sweepKeys say what is computed, which only a command line or a sweep's config may.
var sweepKeys = []string{"seed", "samples", "lattice", "size", "couplings", "instances", "solver", "solvers", "reference", "thermal"}

const onlyInSweeps = "it would change what is computed, so give it in the sweep's config or on the command line"

func keys() []string {
	var list []string
	for _, d := range definitions {
		list = append(list, d.key)
	}
	return append(list, "style")
}

// styleKey gives the two spellings of a key of the style one name, so that one can outrank the other.
func styleKey(name string) string {
	return stylePrefix + strings.Replace(name, "colors", "colours", 1)
}

func count(key string, field func(*Settings) *int) definition {
	return definition{key, func(s *Settings, text string) (err error) {
		*field(s), err = param.ParseInt(text, 1, 1<<20)
		return err
	}, func(s *Settings) string { return strconv.Itoa(*field(s)) }}
}

// expandPath does what a shell would: ~ is the home folder, and $NAME a variable.
func expandPath(text string) (path string, err error) {
	path = os.Expand(strings.TrimSpace(text), func(name string) string {
		if os.Getenv(name) == "" {
			err = fault.Inputf("the variable %s is not set: set it, or write the path out", name)
		}
		return os.Getenv(name)
	})
	switch {
	case err != nil:
		return "", err
	case path == "":
		return "", fault.Inputf("the path is empty: name a folder")
	case path != "~" && !strings.HasPrefix(filepath.ToSlash(path), "~/"):
		return path, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, path[1:]), err
}
