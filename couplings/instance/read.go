package instance

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
	"github.com/spinglass/spinglass/lattice"
)

// ReadFile reads the instance in a file.
func ReadFile(path string, opts Options) (*Instance, error) {
	file, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file, path, opts)
}

// Read reads an instance. Errors and warnings call the input by name.
func Read(r io.Reader, name string, opts Options) (*Instance, error) {
	opts, err := opts.normalised()
	if err != nil {
		return nil, err
	}
	var (
		edges           []lattice.Edge
		weights, linear []float64
		n               int
	)
	lines := textio.NewScanner(r)
	for lines.Scan() {
		cells := strings.Fields(lines.Text())
		if len(cells) == 3 && cells[1] == "convention:" {
			opts.As = cmp.Or(opts.As, Convention(cells[2]))
		}
		if len(cells) == 0 || strings.ContainsAny(cells[0], "#%") {
			continue
		}
		i, _ := strconv.Atoi(cells[0])
		if n = max(n, i); len(cells) < 3 {
			continue
		}
		j, _ := strconv.Atoi(cells[1])
		w, err := strconv.ParseFloat(cells[2], 64)
		if n = max(n, j); err != nil || min(i, j) < 1 {
			return nil, fault.Inputf("%s:%d: expected \"i j J\" with sites from 1", name, lines.Line())
		}
		if i == j {
			linear = append(linear, make([]float64, max(0, i-len(linear)))...)
			linear[i-1] += w
			continue
		}
		if opts.Symmetric && opts.As.sumsEntries() {
			w *= 2
		}
		edges, weights = append(edges, lattice.Edge{U: int32(i - 1), V: int32(j - 1)}), append(weights, w)
	}
	m, err := couplings.New(n, edges, weights, append(linear, make([]float64, n-len(linear))...))
	if err = cmp.Or(lines.Err(), err); err != nil {
		return nil, err
	}
	in := &Instance{Convention: cmp.Or(opts.As, Ising), Assumed: opts.As == "", Format: Edges, labels: labels{first: 1}}
	return in, in.setTerms(m.Graph, m.J, m.H)
}
