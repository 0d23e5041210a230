package instance

import "fmt"

var cooFormat = format{
	name: COO, aliases: []string{"dimod"},
	find:      func(r *reader, first row) parser { return findList(r, first, COO, list) },
	extension: ".coo", write: (*writer).coo, holds: dimodHolds, needsSites: true,
}

// dimodHolds returns the nearest convention of dimod, which always minimises.
func dimodHolds(c Convention) Convention {
	if c.Binary() {
		return QUBO
	}
	return IsingPlus
}

// vartype returns dimod's name for the kind of variable.
func (w *writer) vartype() string {
	if w.in.Convention.Binary() {
		return "BINARY"
	}
	return "SPIN"
}

func (w *writer) coo() {
	fmt.Fprintf(w.to, "# %s=%s\n", keyVartype, w.vartype())
	w.preamble("#")
	w.entries(w.diagonal(true), w.numbered)
}
