package instance

import (
	"cmp"
	"slices"
	"strings"
)

var denseFormat = format{
	name: Dense, aliases: []string{"matrix", "pandas"}, find: findDense,
	firstLabel: 1, extension: ".dense", write: (*writer).dense, needsSites: true, isMatrix: true,
}

// findDense leaves bare numbers in an open format to findEdges, which asks looksDense.
func findDense(r *reader, first row) parser {
	if r.mayBe(Dense, CSV) && len(r.opts.Columns) == 0 {
		if names := r.frameLabels(first); names != nil {
			return func() error { return r.readLabelledMatrix(names) }
		}
	}
	if r.format == Dense && allNumbers(first.cells) {
		return r.readDense
	}
	return nil
}

// looksDense tells a matrix from a list of bonds. Only rows of two or three cells can be either.
func (r *reader) looksDense() (bool, error) {
	if r.declared.konect.line != 0 {
		return false, nil
	}
	r.peek(4)
	rows := r.ahead
	sized := len(rows) > 1 && givesSize(rows[0], len(rows[1].cells))
	if sized {
		rows = rows[1:]
	}
	width := len(rows[0].cells)
	if width > 3 {
		return true, nil
	}
	if framed, err := r.looksFramed(rows); framed || err != nil {
		return framed, err
	}
	if width == 1 || len(rows) != width || r.opts.Header != "" || slices.ContainsFunc(rows, func(at row) bool { return len(at.cells) != width }) {
		return false, nil
	}
	bonds, adjacency := true, true
	for i, at := range rows {
		bonds = bonds && naturals(at.cells[:2]) != nil
		diagonal, ok := whole(at.cells[i])
		adjacency = adjacency && ok && diagonal == 0
	}
	switch {
	case sized && len(r.ahead[0].cells) == 2 && !adjacency: // "3 3" heads a triangle
		return false, nil
	case bonds:
		return false, r.errorf(rows[0].line, "this %d×%[1]d table may be a matrix or %[1]d bonds: pass --format dense or --format edges", width)
	case !adjacency:
		r.warnf(rows[0].line, "this %d×%[1]d table is read as a matrix, since its first two columns are not all numbers of sites", width)
	}
	return true, nil
}

// looksFramed recognises a 2×2 or 3×3 matrix under pandas's heading "0,1,2", unless its rows are plainly bonds.
func (r *reader) looksFramed(rows []row) (bool, error) {
	top := rows[0]
	width := len(top.cells)
	if r.opts.Header != "" || top.separator == blanks || top.cells[0] != "0" || !countsColumns(top) || len(rows) != width+1 ||
		slices.ContainsFunc(rows, func(at row) bool { return len(at.cells) != width }) {
		return false, nil
	}
	switch {
	case slices.ContainsFunc(rows, func(at row) bool { return naturals(at.cells[:2]) == nil }):
		return true, nil
	case strings.ContainsAny(rows[1].cells[0], ".,"):
		return false, r.errorf(top.line, "%s may head a matrix or %d bonds: pass --format dense, or --format edges with --header ignore", quoted(top.text), width)
	}
	return false, nil
}

// givesSize reports whether the row is "n" or "n n", and so unlike a row of an n×n matrix.
func givesSize(header row, n int) bool {
	sizes := naturals(header.cells)
	return len(sizes) != n && (slices.Equal(sizes, []int64{int64(n)}) || slices.Equal(sizes, []int64{int64(n), int64(n)}))
}

// countsColumns reports whether the row is 0, 1, 2 and so on, or the same from 1, as a data frame names its columns.
func countsColumns(at row) bool {
	first, _ := whole(at.cells[0])
	for k, cell := range at.cells {
		if number, ok := whole(cell); !ok || number != first+int64(k) {
			return false
		}
	}
	return len(at.cells) > 1 && (first == 0 || first == 1)
}

// readDense reads a square table of numbers, under its size, the numbers of its columns, or nothing.
func (r *reader) readDense() error {
	r.format, r.shape = Dense, wholeMatrix
	first, _ := r.peek(0)
	second, more := r.peek(1)
	_, third := r.peek(2)
	sized := more && givesSize(first, len(second.cells)) || third && slices.Equal(naturals(first.cells), []int64{2, 2})
	if sized && r.opts.Header != NoHeader || more && r.opts.Header != "" && r.opts.Header != NoHeader {
		r.next()
		first = second
	} else if r.opts.Header == "" && countsColumns(first) && r.declaredFormat() != Dense {
		return r.readNumberedFrame()
	}
	n := len(first.cells)
	r.entries.nameSites(n, labels{first: 1})
	return r.readMatrixRows(first.line, n, allCells)
}

func allCells(_ int, at row) ([]string, error) { return at.cells, nil }

// readNumberedFrame reads a matrix whose first row counts upwards. The number of rows tells whether that is a heading.
func (r *reader) readNumberedFrame() error {
	top, _ := r.next()
	n, first := len(top.cells), naturals(top.cells)[0]
	if err := r.addMatrixRows(top.line, 0, n-1, n, allCells); err != nil {
		return err
	}
	if _, more := r.peek(0); more {
		r.entries.nameSites(n, labels{first: first})
		return cmp.Or(r.addMatrixRows(top.line, n-1, n, n, allCells), r.endMatrix(n))
	}
	r.warnf(top.line, "%s is read as the first row of the matrix: if it numbers the columns, a row is missing", quoted(top.text))
	below := r.entries
	r.entries, r.ahead = newEntries(), []row{top}
	err := r.addMatrixRows(top.line, 0, 1, n, allCells)
	for k, pair := range below.pairs {
		r.entries.add(below.loopLine, int64(pair.U)+1, int64(pair.V), below.values.At(k))
	}
	r.entries.nameSites(n, labels{first: 1})
	return cmp.Or(err, r.endMatrix(n))
}

const extraColumns = "if the rows are bonds, choose among the columns as in --columns 1,2,3"

// readMatrixRows reads n rows of n numbers, which numbers picks out of each row.
func (r *reader) readMatrixRows(line, n int, numbers func(i int, at row) ([]string, error)) error {
	if err := r.addMatrixRows(line, 0, n, n, numbers); err != nil {
		return err
	}
	return r.endMatrix(n)
}

func (r *reader) addMatrixRows(line, from, to, n int, numbers func(i int, at row) ([]string, error)) error {
	for i := from; i < to; i++ {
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
	return nil
}

func (r *reader) endMatrix(n int) error {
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
	return r.add(at.line, int64(i), int64(j), value)
}

// frameLabels recognises a data frame, which has the same labels along the top and
// down the side, and returns them. Its corner is empty, names the index, or is left out.
func (r *reader) frameLabels(top row) []string {
	if len(top.cells) < 3 {
		return nil
	}
	names, hasCorner := top.cells[1:], true
	switch numbers := naturals(names); {
	case top.cells[0] == "":
		// A symmetric matrix that lacks its first cell looks the same, but seldom counts upwards.
		if allNumbers(names) && (numbers == nil || !slices.IsSorted(numbers)) {
			return nil
		}
	case countsColumns(top):
		names, hasCorner = top.cells, false
	case len(names) < 4 || top.separator == blanks || isNumber(top.cells[0]):
		return nil
	}
	textRows := r.textRows
	r.textRows = textRows || hasCorner
	second, ok := r.peek(1)
	r.textRows = textRows
	if !ok || second.cells[0] != names[0] || top.cells[0] != "" && (len(second.cells) != len(names)+1 || !allNumbers(second.cells[1:])) {
		return nil
	}
	return names
}

func (r *reader) readLabelledMatrix(names []string) error {
	r.format, r.shape, r.textRows = Dense, wholeMatrix, true
	top, _ := r.next()
	var seen labelSet
	for i, name := range names {
		code, err := r.internCell(&seen, top, name)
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
	if r.numberTableLabels(&seen); err == nil && r.entries.sites != len(names) {
		return r.errorf(top.line, "two columns are labelled with the same number: rename one")
	}
	return err
}

func (w *writer) dense() {
	w.preamble("#", Note{keyFormat, string(Dense)})
	w.matrixRows(func(cells []term) {
		line := w.to.AvailableBuffer()
		for _, cell := range cells {
			line = append(cell.append(line), ' ')
		}
		w.endLine(line[:len(line)-1])
	})
}
