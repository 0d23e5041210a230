package instance

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
	"github.com/spinglass/spinglass/internal/fault"
)

// maxDenseSites keeps a matrix that is written in full within a few gigabytes.
const maxDenseSites = 1 << 14

// Convention returns c if the format can hold it, and otherwise the nearest that
// it can. Other tools minimise a COO file, and take a .qubo file for a QUBO.
func (f Format) Convention(c Convention) Convention {
	switch {
	case f == COO && c.Binary(), f == QBSolv && !c.Binary():
		return QUBO
	case f == COO:
		return IsingPlus
	}
	return c
}

// FirstLabel returns the number from which the format counts sites, or false if it keeps any labels.
func (f Format) FirstLabel() (int, bool) {
	if f == COO || f == QBSolv {
		return 0, true
	}
	return 1, f != CSV
}

// Write writes the instance in plain decimals that read back exactly, under
// comments that declare its convention and repeat its notes. The format must be
// able to hold the convention; see [Instance.Convert]. Only CSV keeps the labels:
// the other formats number the sites in order.
func Write(w io.Writer, in *Instance, format Format) error {
	format, err := ParseFormat(string(format))
	if err != nil {
		return err
	}
	if err := in.Model.Validate(); err != nil {
		return err
	}
	switch n, held := in.Model.N(), format.Convention(in.Convention); {
	case held != in.Convention:
		return fault.Inputf("the %s format cannot hold the %s convention: convert to %s, or choose another format", format, in.Convention, held)
	case n == 0 && (format == COO || format == CSV || format == Dense):
		return fault.Inputf("the %s format cannot hold a model without sites: write an edge list", format)
	case n > maxDenseSites && format == Dense:
		return fault.Inputf("%d sites are past the limit of %d for a dense matrix: choose another format", n, maxDenseSites)
	}
	first, _ := format.FirstLabel()
	out := writer{to: bufio.NewWriterSize(w, 64<<10), in: in, first: int64(first)}
	map[Format]func(){
		Edges: out.edges, COO: out.coo, QBSolv: out.qbsolv, MatrixMarket: out.matrixMarket, Dense: out.dense, CSV: out.table,
	}[format]()
	return out.to.Flush() // which reports the first error of any write
}

type writer struct {
	to     *bufio.Writer
	in     *Instance
	first  int64
	failed bool
}

func (w *writer) edges() {
	w.comments("#", w.in.Notes)
	diagonal := w.diagonal(w.needsPadding())
	fmt.Fprintln(w.to, w.in.Model.N(), w.in.Model.M()+len(diagonal))
	w.entries(diagonal, w.numbered)
}

func (w *writer) coo() {
	vartype := "SPIN"
	if w.in.Convention.Binary() {
		vartype = "BINARY"
	}
	fmt.Fprintf(w.to, "# %s=%s\n", keyVartype, vartype)
	w.comments("#", w.in.Notes)
	w.entries(w.diagonal(true), w.numbered)
}

// qbsolv lists every node before the couplers, and no coupler of zero, as its readers require.
func (w *writer) qbsolv() {
	m := w.in.Model
	couplers := 0
	for _, j := range m.J {
		if j != 0 {
			couplers++
		}
	}
	w.comments("c", w.in.Notes)
	fmt.Fprintln(w.to, "p qubo 0", m.N(), m.N(), couplers)
	for v := range int32(m.N()) {
		w.numbered(v, v, w.linearAt(v))
	}
	w.entries(nil, func(i, j int32, value term) {
		if !value.isZero() {
			w.numbered(i, j, value)
		}
	})
}

// matrixMarket writes bonds as a symmetric matrix. The terms of a quadratic form
// would count twice in one, so they fill the upper triangle of a general matrix.
func (w *writer) matrixMarket() {
	m := w.in.Model
	symmetry, entry := "symmetric", func(i, j int32, value term) { w.numbered(j, i, value) }
	if w.in.Convention.sumsEntries() {
		symmetry, entry = "general", w.numbered
	}
	fmt.Fprintln(w.to, "%%MatrixMarket matrix coordinate real", symmetry)
	w.comments("%", w.in.Notes)
	diagonal := w.diagonal(w.needsPadding())
	fmt.Fprintln(w.to, m.N(), m.N(), m.M()+len(diagonal))
	w.entries(diagonal, entry)
}

func (w *writer) dense() {
	g := w.in.Model.Graph
	w.comments("#", w.in.Notes)
	fmt.Fprintf(w.to, "# %s: %s\n", keyFormat, Dense)
	cells := make([]term, g.N())
	for v := int32(0); int(v) < g.N() && !w.failed; v++ {
		clear(cells)
		cells[v] = w.linearAt(v)
		for k, u := range g.Neighbours(v) {
			if u > v || !w.in.Convention.sumsEntries() {
				cells[u] = term{w.in.weights, int(g.Incident(v)[k])}
			}
		}
		line := w.to.AvailableBuffer()
		for _, cell := range cells {
			line = append(cell.append(line), ' ')
		}
		w.endLine(line[:len(line)-1])
	}
}

// table leaves out the notes, whose commas would make cells of them.
func (w *writer) table() {
	w.comments("#", nil)
	fmt.Fprintln(w.to, "source,target,weight")
	w.entries(w.diagonal(true), func(i, j int32, value term) {
		line := fmt.Appendf(w.to.AvailableBuffer(), "%s,%s,", guarded(w.in.Label(int(i))), guarded(w.in.Label(int(j))))
		w.endLine(value.append(line))
	})
}

func (w *writer) comments(mark string, notes []Note) {
	comment := func(key, value string) {
		text := strings.FieldsFunc(key+": "+value, unicode.IsControl) // a line break would end the comment
		fmt.Fprintln(w.to, mark, strings.Join(text, " "))
	}
	comment(keyConvention, string(w.in.Convention))
	if !w.in.constant.IsZero() {
		comment(keyConstant, w.in.constant.String())
	}
	if w.in.negated {
		comment(keyNegated, "true")
	}
	for _, note := range notes {
		if key, _, _ := cutNote(note.Key + ":"); declarationKey(key) == "" {
			comment(note.Key, note.Value)
		}
	}
}

// needsPadding reports whether a header would promise more isolated sites than Read accepts.
func (w *writer) needsPadding() bool {
	return int64(w.in.Model.N()) > freeSites+sitesPerEntry*int64(w.in.Model.M())
}

// diagonal returns the sites that have a linear term and, if asked, those that are isolated.
func (w *writer) diagonal(isolated bool) []int32 {
	var sites []int32
	for v := range int32(w.in.Model.N()) {
		if !w.linearAt(v).isZero() || isolated && w.in.Model.Graph.Degree(v) == 0 {
			sites = append(sites, v)
		}
	}
	return sites
}

// linearAt returns the term of a site.
func (w *writer) linearAt(v int32) term {
	if w.in.linear.Len() == 0 {
		return term{}
	}
	return term{w.in.linear, int(v)}
}

// term is a place in a list of terms, or the zero value for 0.
type term struct {
	list  *exact.List
	place int
}

func (t term) isZero() bool { return t.list == nil || t.list.Float(t.place) == 0 }

func (t term) append(text []byte) []byte {
	if t.list == nil {
		return append(text, '0')
	}
	return t.list.AppendText(text, t.place)
}

// entries passes the bonds to entry, and then the given part of the diagonal.
func (w *writer) entries(diagonal []int32, entry func(i, j int32, value term)) {
	for k := 0; k < w.in.Model.M() && !w.failed; k++ {
		e := w.in.Model.Graph.Edges()[k]
		entry(e.U, e.V, term{w.in.weights, k})
	}
	for _, v := range diagonal {
		entry(v, v, w.linearAt(v))
	}
}

// numbered writes "i j value".
func (w *writer) numbered(i, j int32, value term) {
	line := append(strconv.AppendInt(w.to.AvailableBuffer(), w.first+int64(i), 10), ' ')
	line = append(strconv.AppendInt(line, w.first+int64(j), 10), ' ')
	w.endLine(value.append(line))
}

func (w *writer) endLine(line []byte) {
	_, err := w.to.Write(append(line, '\n'))
	w.failed = err != nil
}
