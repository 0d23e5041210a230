package instance

import (
	"slices"
	"strings"
)

// maxTitles is the number of lines of text that may stand above the data.
const maxTitles = 20

// parse skips the titles, recognises the format by the first row of data, and runs its parser.
func (r *reader) parse() error {
	if len(r.opts.Columns) > 0 {
		r.format = CSV
	}
	r.textRows = r.format == CSV
	var titles []row
	for len(titles) <= maxTitles {
		first, ok := r.peek(0)
		if !ok {
			break
		}
		if r.format == "" {
			r.format = r.declaredFormat()
		}
		if parser, used := r.parserFor(first, titles); parser != nil {
			r.started = true
			r.skipTitles(titles[:len(titles)-used])
			return parser()
		}
		r.next()
		r.takeNote(first.line, first.text)
		if !strings.HasPrefix(fold(strings.Trim(first.text, `"`)), "sep=") { // a hint for spreadsheets
			titles = append(titles, first)
		}
	}
	if len(titles) == 0 {
		return r.errorf(0, "there is no data: expected lines \"i j J\", or a matrix")
	}
	if r.skipTitles(titles[:1]); r.doubtful != nil {
		return r.doubtful
	}
	return r.errorf(titles[0].line, "%s starts no known format: expected lines \"i j J\" or a matrix; for text labels, name the columns source, target and weight, or pass --format csv",
		quoted(titles[0].text))
}

func (r *reader) declaredFormat() Format {
	d := r.declared
	switch {
	case d.banner.line != 0:
		return MatrixMarket
	case fold(d.values[keyFormat].text) == string(Dense):
		return Dense
	case d.values[keyVartype].line != 0:
		return COO
	}
	return ""
}

// parserFor returns the parser for data that starts at first, or nil if that is a
// title. The parser takes over the last used titles.
func (r *reader) parserFor(first row, titles []row) (parser func() error, used int) {
	mayBe := func(formats ...Format) bool { return r.format == "" || slices.Contains(formats, r.format) }
	var above row
	if len(titles) > 0 {
		above = titles[len(titles)-1]
	}
	switch {
	case mayBe(QBSolv, COO) && isProgramLine(first):
		return r.readQBSolv, 0
	case mayBe(Dense, CSV) && len(r.opts.Columns) == 0 && r.startsLabelledMatrix(first):
		return r.readLabelledMatrix, 0
	case mayBe(CSV, Edges, COO) && r.namesColumns(first):
		return func() error { r.next(); return r.readTable(first) }, 0
	case r.format == CSV:
		if second, ok := r.peek(1); len(first.cells) > 1 && (!ok || second.separator == first.separator && len(second.cells) == len(first.cells)) {
			return r.readUnnamedTable, 0
		}
	case mayBe(Edges) && headsColumns(above, first):
		return func() error { return r.readTable(above) }, 1
	case mayBe(Edges) && isCountsAndName(first):
		return r.readEdges, 0
	case allNumbers(first.cells):
		return r.readNumbers, 0
	}
	return nil, 0
}

// headsColumns reports whether above holds unfamiliar names for the columns of
// first, and matters: over plain "i j J" in the usual order it is a mere title.
func headsColumns(above, first row) bool {
	if len(above.cells) != 3 || len(first.cells) != 3 || slices.ContainsFunc(above.cells, isNumber) {
		return false
	}
	if allNumbers(first.cells) {
		return isWeightName(above.cells[0]) || isWeightName(above.cells[1]) && fold(above.cells[1]) != "j"
	}
	return above.separator != blanks && above.separator == first.separator && endsInWeight(first)
}

func endsInWeight(r row) bool { return len(r.cells) == 3 && isNumber(r.cells[2]) }

// isCountsAndName recognises a header such as "800 1600 J".
func isCountsAndName(r row) bool {
	return len(r.cells) == 3 && naturals(r.cells[:2]) != nil && isWeightName(r.cells[2])
}

// skipTitles passes over lines of text, though never in silence.
func (r *reader) skipTitles(titles []row) {
	for i, title := range titles {
		if r.doubtful == nil && mayBeData(title, i > 0 && endsInWeight(titles[i-1])) {
			cause := quoted(title.text) + " does not fit the lines below it"
			if at := slices.IndexFunc(title.cells, func(cell string) bool { return !isNumber(cell) }); at >= 0 {
				cause = quoted(title.cells[at]) + " in " + quoted(title.text) + " is not a number"
			}
			r.doubtful = r.errorf(title.line, "%s: mend it, put # before a title, or pass --format csv if the labels are text", cause)
		}
	}
	switch len(titles) {
	case 0:
	case 1:
		r.warnf(titles[0].line, "%s is skipped as a title", quoted(titles[0].text))
	default:
		r.warnf(titles[0].line, "%s and %s of text are skipped as titles", quoted(titles[0].text), counted(len(titles)-1, "more line"))
	}
}

// mayBeData reports whether a line of text is too much like a bond or a header to be skipped.
func mayBeData(title row, followsLikeness bool) bool {
	const digits = "0123456789"
	numbers, withDigits := 0, 0
	for _, cell := range title.cells {
		if isNumber(cell) {
			numbers++
		}
		if strings.ContainsAny(cell, digits) {
			withDigits++
		}
	}
	cells := len(title.cells)
	switch {
	case numbers >= 2 && cells-numbers <= 1: // 1 2 0.5x
		return true
	case cells > 2 && allNumbers(title.cells[:2]): // 1 2 - 0.5
		return true
	case cells > 1 && withDigits == cells && (numbers > 0 || strings.ContainsAny(title.cells[0][:1], digits)): // 1 2-0.5
		return true
	case endsInWeight(title): // alice,bob,1
		return followsLikeness || title.separator != blanks || naturals(title.cells[2:]) == nil
	}
	return false
}

// readNumbers reads a file whose rows are all numbers.
func (r *reader) readNumbers() error {
	switch r.format {
	case MatrixMarket:
		return r.readMatrixMarket()
	case QBSolv:
		return r.errorf(r.ahead[0].line, "the line \"p qubo 0 n diagonals couplers\" is missing: add it, or drop --format")
	case Dense:
		return r.readDense()
	case Edges, COO:
		return r.readEdges()
	}
	dense, err := r.looksDense()
	switch {
	case err != nil:
		return err
	case dense:
		return r.readDense()
	}
	return r.readEdges()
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

// givesSize reports whether the row is "n" or "n n", and so unlike a row of an n×n matrix.
func givesSize(header row, n int) bool {
	sizes := naturals(header.cells)
	return len(sizes) != n && (slices.Equal(sizes, []int64{int64(n)}) || slices.Equal(sizes, []int64{int64(n), int64(n)}))
}
