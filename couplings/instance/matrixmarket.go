package instance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/lattice"
)

var matrixMarketFormat = format{
	name: MatrixMarket, aliases: []string{"matrixmarket", "mm"},
	find: func(r *reader, first row) parser {
		if r.format != MatrixMarket || !allNumbers(first.cells) {
			return nil
		}
		return r.readMatrixMarket
	},
	firstLabel: 1, fixedFirst: true, extension: ".mtx", write: (*writer).matrixMarket,
}

// readMatrixMarket reads what follows "%%MatrixMarket matrix layout field symmetry".
func (r *reader) readMatrixMarket() error {
	banner := r.declared.banner
	words := banner.cells
	if len(words) != 5 || words[1] != "matrix" ||
		!slices.Contains([]string{"coordinate", "array"}, words[2]) ||
		!slices.Contains([]string{"real", "double", "integer", "pattern"}, words[3]) ||
		!slices.Contains([]string{"general", "symmetric"}, words[4]) || words[2] == "array" && words[3] == "pattern" {
		return r.errorf(max(banner.line, 1), "expected \"%%%%MatrixMarket matrix\", then coordinate or array, then real, integer or pattern, then general or symmetric; found %s",
			quoted(banner.text))
	}
	r.shape = wholeMatrix
	if words[4] == "symmetric" {
		r.shape = triangle
	}
	header, _ := r.next()
	size, array := naturals(header.cells), words[2] == "array"
	switch {
	case array && len(size) != 2 || !array && len(size) != 3:
		return r.errorf(header.line, "%s is not the size of the matrix: write \"rows columns\" for an array, or else \"rows columns entries\"", quoted(header.text))
	case size[0] != size[1]:
		return r.errorf(header.line, "the matrix is %d×%d: couplings need a square one", size[0], size[1])
	case size[0] > lattice.MaxSites && (array || r.opts.Header != IgnoreHeader):
		return r.errorf(header.line, "%d sites are past the limit of %d: mend the header", size[0], lattice.MaxSites)
	case array:
		return r.readArray(header.line, int(size[0]))
	}
	r.promise(promise{line: header.line, sites: size[0], entries: size[2]})
	if words[3] == "pattern" {
		return r.readBonds(2)
	}
	return r.readBonds(3)
}

// readArray reads a matrix column by column; of a symmetric one, from the diagonal down.
func (r *reader) readArray(line, n int) error {
	i, j := 0, 0
	for at, ok := r.next(); ok; at, ok = r.next() {
		// With one value to a line, the comma of 0,5 separates nothing.
		cells, _ := split(strings.TrimRight(at.text, " \t,;"), blanks)
		for _, cell := range cells {
			if j == n {
				return r.errorf(at.line, "the %d×%[1]d matrix is complete before this line: mend the header", n)
			}
			if err := r.addCell(at, i, j, cell); err != nil {
				return err
			}
			if i++; i == n {
				if i, j = 0, j+1; r.shape == triangle {
					i = j
				}
			}
		}
	}
	if j < n {
		return r.errorf(line, "the %d×%[1]d matrix stops in column %d, so the file may be truncated: fetch it again, or mend the header", n, j+1)
	}
	r.entries.nameSites(n, labels{first: 1})
	r.doubtful = nil
	return nil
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
	w.preamble("%")
	diagonal := w.diagonal(w.needsPadding())
	fmt.Fprintln(w.to, m.N(), m.N(), m.M()+len(diagonal))
	w.entries(diagonal, entry)
}
