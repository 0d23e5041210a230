package instance

import (
	"bufio"
	"fmt"
	"io"
)

// WriteSpins writes a line "label value" for each site.
func (in *Instance) WriteSpins(w io.Writer, spins []int8) error {
	out := bufio.NewWriter(w)
	for v, s := range spins {
		if in.Convention.Binary() {
			s = (1 + s) / 2
		}
		fmt.Fprintln(out, in.Label(v), s)
	}
	return out.Flush()
}
