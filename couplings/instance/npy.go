package instance

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
	"github.com/spinglass/spinglass/internal/textio"
	"github.com/spinglass/spinglass/lattice"
)

// npyFormat is a square matrix from numpy.save.
var npyFormat = format{
	name: NPY, aliases: []string{"numpy"}, read: refuseAsArray, fixedFirst: true,
	extension: ".npy", write: (*writer).npy, caveat: npyCaveat, isMatrix: true,
}

func refuseAsArray(r *reader) error {
	return r.errorf(0, "this is text, not one of NumPy's binary files: drop --format")
}

// findArrays returns a parser if the input is not text, but NumPy's.
func (r *reader) findArrays() parser {
	switch {
	case r.content.Arrays == nil && !bytes.HasPrefix(r.content.Head, []byte(npyMagic)):
		return nil
	case !r.mayBe(NPY, npz, Dense) || len(r.opts.Columns) > 0:
		return func() error {
			return r.errorf(0, "this is one of NumPy's binary files, which hold matrices: drop --format and --columns")
		}
	}
	return func() error {
		r.entries.values = exact.ForFloats()
		defer r.entries.values.PreferDecimals()
		if r.content.Arrays != nil {
			r.format = npz
			return r.readNPZ()
		}
		r.format = NPY
		matrix, err := r.openArray("the array", r.content)
		if err != nil {
			return err
		}
		return r.readMatrixArray(matrix)
	}
}

func (r *reader) readMatrixArray(a *array) error {
	switch err := a.checkReal(); {
	case err != nil:
		return err
	case len(a.shape) == 2 && a.shape[1] <= 3 && a.shape[0] > 3:
		return a.errorf("is %s, not square: if its rows are bonds, write them with numpy.savetxt", a.shapeText())
	case !a.isSquare():
		return a.errorf("has the shape (%s): couplings need one square matrix", a.shapeText())
	case a.shape[0] > lattice.MaxSites:
		return a.errorf("has %d sites, past the limit of %d: split the problem", a.shape[0], lattice.MaxSites)
	}
	for comment := range strings.SplitSeq(a.comments, "#") {
		r.takeNote(0, textio.UTF8([]byte(comment)))
	}
	n := a.shape[0]
	r.shape = wholeMatrix
	r.entries.nameSites(int(n), labels{})
	return a.each(func(place int64, value exact.Number) error { return r.addSparse(place/n, place%n, n, value) })
}

func (a *array) isSquare() bool { return len(a.shape) == 2 && a.shape[0] == a.shape[1] }

// startSparse prepares for the entries of a sparse matrix, whose size is only a promise.
func (r *reader) startSparse(rows, columns int64) error {
	if rows != columns {
		return r.errorf(0, "the matrix is %d×%d: couplings need a square one", rows, columns)
	}
	r.shape = wholeMatrix
	r.promise(promise{sites: rows, entries: unknown})
	return nil
}

// addSparse adds a cell of an n×n matrix that counts from 0, in which zero means no bond.
func (r *reader) addSparse(i, j, n int64, value exact.Number) error {
	switch {
	case min(i, j) < 0 || max(i, j) >= n:
		return r.errorf(0, "the entry (%d, %d) lies outside the %d×%[3]d matrix, which counts from 0: mend the entry or the shape", i, j, n)
	case value.IsZero():
		return nil
	}
	return r.add(0, i, j, value)
}

// npy puts the declarations in a comment after the header's dict, which NumPy passes over.
func (w *writer) npy() {
	const alignment, lead = 64, len(npyMagic) + 4
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %[1]d), }", w.in.Model.N())
	for _, note := range w.declarations() {
		header += fmt.Sprintf(" # %s: %s", note.Key, note.Value)
	}
	header += strings.Repeat(" ", alignment-1-(lead+len(header))%alignment) + "\n"
	w.put(append(binary.LittleEndian.AppendUint16([]byte(npyMagic+"\x01\x00"), uint16(len(header))), header...))
	var line []byte
	w.matrixRows(func(cells []term) {
		line = line[:0]
		for _, cell := range cells {
			line = binary.LittleEndian.AppendUint64(line, math.Float64bits(cell.float()))
		}
		w.put(line)
	})
}

func npyCaveat(in *Instance) string {
	for _, terms := range []*exact.List{in.weights, in.linear} {
		for k := range terms.Len() {
			if x, term := terms.Float(k), terms.At(k); !term.Sub(exact.Shortest(x)).IsZero() && !term.Sub(exact.Binary(x)).IsZero() {
				return fmt.Sprintf("%s and any like it are rounded to 64-bit floats: a text format keeps every digit", quoted(term.String()))
			}
		}
	}
	return ""
}
