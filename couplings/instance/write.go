package instance

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
)

// Write writes the instance in the given format, in plain decimals that read back exactly.
func Write(w io.Writer, in *Instance, format Format) error {
	if format != Edges {
		return fmt.Errorf("cannot write %s", format)
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# convention: %s\n", in.Convention)
	for _, n := range in.Notes {
		fmt.Fprintf(out, "# %s: %s\n", n.Key, n.Value)
	}
	linear := in.diagonal()
	fmt.Fprintln(out, in.Model.N(), in.Model.M()+len(linear))
	var line []byte
	entry := func(i, j int, x float64) {
		line = append(strconv.AppendInt(line[:0], int64(i+1), 10), ' ')
		line = append(strconv.AppendInt(line, int64(j+1), 10), ' ')
		line = append(appendNumber(line, x), '\n')
		_, _ = out.Write(line)
	}
	for i, e := range in.Model.Graph.Edges() {
		entry(int(e.U), int(e.V), in.weight(i))
	}
	for v, h := range linear {
		entry(v, v, h)
	}
	return out.Flush()
}

func appendNumber(text []byte, x float64) []byte { return strconv.AppendFloat(text, x+0, 'f', -1, 64) }
