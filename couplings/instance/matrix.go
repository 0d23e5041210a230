package instance

import (
	"slices"
	"strings"

	"github.com/spinglass/spinglass/lattice"
)

// shape says how the entries (i, j) and (j, i) relate.
type shape int

const (
	list        shape = iota // each entry is a bond or a term
	wholeMatrix              // they are two cells of a matrix
	triangle                 // one stands for both, in a symmetric matrix
)

// readDense reads a square table of numbers, under its size or not.
func (r *reader) readDense() error {
	r.format, r.shape = Dense, wholeMatrix
	first, _ := r.peek(0)
	second, more := r.peek(1)
	_, third := r.peek(2)
	sized := more && givesSize(first, len(second.cells)) || third && slices.Equal(naturals(first.cells), []int64{2, 2})
	if sized && r.opts.Header != NoHeader || more && r.opts.Header != "" && r.opts.Header != NoHeader {
		r.next()
		first = second
	}
	n := len(first.cells)
	r.entries.nameSites(n, labels{first: 1})
	return r.readMatrixRows(first.line, n, func(_ int, at row) ([]string, error) { return at.cells, nil })
}

// readMatrixRows reads n rows of n numbers, which numbers picks out of each row.
func (r *reader) readMatrixRows(line, n int, numbers func(i int, at row) ([]string, error)) error {
	const extraColumns = "if the rows are bonds, choose among the columns as in --columns 1,2,3"
	for i := range n {
		at, ok := r.next()
		if !ok {
			return r.errorf(line, "a matrix of %d columns has only %s, so the file may be truncated: add the rest; %s", n, counted(i, "row"), extraColumns)
		}
		cells, err := numbers(i, at)
		if err != nil {
			return err
		}
		if len(cells) != n {
			return r.errorf(at.line, "this row has %s, but the matrix has %d columns: give every cell, if only as 0", counted(len(cells), "number"), n)
		}
		for j, cell := range cells {
			if err := r.addCell(at, i, j, cell); err != nil {
				return err
			}
		}
	}
	if at, more := r.next(); more {
		return r.errorf(at.line, "a matrix of %d columns has more than %[1]d rows: make it square; %s", n, extraColumns)
	}
	r.doubtful = nil // a missing row would have shown
	return nil
}

// addCell adds a cell of a full matrix, in which zero means no bond.
func (r *reader) addCell(at row, i, j int, cell string) error {
	if cell == "0" {
		return nil
	}
	value, err := r.value(at, cell)
	if err != nil || value.IsZero() {
		return err
	}
	r.entries.add(at.line, int64(i), int64(j), value)
	return r.checkSize(at.line)
}

// startsLabelledMatrix recognises a data frame: labels along the top, after an
// empty corner, and the same labels down the side.
func (r *reader) startsLabelledMatrix(top row) bool {
	if len(top.cells) < 3 || top.cells[0] != "" {
		return false
	}
	// A symmetric matrix that lacks its first cell looks the same, but seldom counts upwards.
	if numbers := naturals(top.cells[1:]); allNumbers(top.cells[1:]) && (numbers == nil || !slices.IsSorted(numbers)) {
		return false
	}
	textRows := r.textRows
	r.textRows = true
	second, ok := r.peek(1)
	r.textRows = textRows
	return ok && second.cells[0] == top.cells[1]
}

func (r *reader) readLabelledMatrix() error {
	r.format, r.shape, r.textRows = Dense, wholeMatrix, true
	top, _ := r.next()
	names := top.cells[1:]
	var seen labelSet
	for i, name := range names {
		code, err := r.internLabel(&seen, top, name)
		if err != nil {
			return err
		}
		if code != int64(i) {
			return r.errorf(top.line, "two columns are labelled %s: rename one", quoted(name))
		}
	}
	err := r.readMatrixRows(top.line, len(names), func(i int, at row) ([]string, error) {
		cells, _ := split(at.text, top.separator)
		if len(cells) == 0 || cells[0] != names[i] {
			return nil, r.errorf(at.line, "this row should be labelled %s: put the rows in the order of the columns", quoted(names[i]))
		}
		return cells[1:], nil
	})
	if r.numberLabels(&seen); err == nil && r.entries.sites != len(names) {
		return r.errorf(top.line, "two columns are labelled with the same number: rename one")
	}
	return err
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
