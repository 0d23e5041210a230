package instance

import (
	"fmt"
	"slices"
	"strings"
)

var tableFormat = format{
	name: CSV, aliases: []string{"tsv", "table"}, find: findTable,
	firstLabel: 1, anyLabels: true, extension: ".csv", write: (*writer).table, needsSites: true,
}

func findTable(r *reader, first row) parser {
	switch last := len(r.titles) - 1; {
	case r.mayBe(CSV, Edges, COO) && r.namesColumns(first):
		return func() error { r.next(); return r.readTable(first) }
	case r.format == CSV:
		if second, ok := r.peek(1); len(first.cells) > 1 && (!ok || second.separator == first.separator && len(second.cells) == len(first.cells)) {
			return r.readUnnamedTable
		}
	case r.mayBe(Edges) && last >= 0 && headsColumns(r.titles[last], first):
		heading := r.titles[last]
		r.titles = r.titles[:last]
		return func() error { return r.readTable(heading) }
	}
	return nil
}

// readTable reads the rows under a heading.
func (r *reader) readTable(heading row) error {
	declaring := r.declaringColumns(heading)
	c, err := r.namedColumns(heading, declaring)
	if err != nil {
		return err
	}
	return r.readTableRows(heading, c, declaring)
}

// readUnnamedTable reads a table whose first row has no familiar names, and may be data.
func (r *reader) readUnnamedTable() error {
	first, _ := r.peek(0)
	c := columns{0, 1, none}
	switch {
	case len(r.opts.Columns) == 0 && (isGraphLine(first) || slices.ContainsFunc(r.titles, isGraphLine)): // whose letter would pass for a site
		return r.errorf(first.line, "a DIMACS graph is not a table: drop --format")
	case len(r.opts.Columns) > 0:
		var err error
		if c, err = r.chosenColumns(first); err != nil {
			return err
		}
	case len(first.cells) == 3:
		c.weight = 2
	case len(first.cells) > 3:
		return r.errorf(first.line, "there are %d columns: choose among them as in --columns 1,2,3, or pass --format dense for a matrix", len(first.cells))
	}
	isData := c.weight != none && isNumber(first.cells[c.weight]) || isNumber(first.cells[c.source]) || isNumber(first.cells[c.target])
	switch {
	case r.opts.Header == NoHeader || r.opts.Header == "" && isData:
		return r.readTableRows(first, c, nil)
	case r.opts.Header == "" && (c.weight == none || strings.ContainsAny(first.cells[c.weight], "0123456789")):
		return r.errorf(first.line, "%s may name the columns or be a bond: pass --header yes or --header no", quoted(first.text))
	}
	r.next()
	return r.readTable(first)
}

// readTableRows reads the remaining rows, which are laid out like model.
func (r *reader) readTableRows(model row, c columns, declaring []int) error {
	if banner := r.declared.banner; banner.line != 0 { // whose size would pass for a bond
		return r.errorf(banner.line, "a Matrix Market file is not a table: drop --format and --columns")
	}
	r.format, r.textRows = CSV, true
	var seen labelSet
	needed, width := max(c.source, c.target, c.weight)+1, len(model.cells)
	if model.separator == blanks { // where an empty cell would shift the others
		needed = width
	}
	for at, ok := r.next(); ok; at, ok = r.next() {
		if at.separator != model.separator {
			at.separator = model.separator
			at.cells, _ = split(at.text, at.separator)
		}
		if len(seen.names) == 0 && len(at.cells) < needed && len(at.cells) <= 2 && len(naturals(at.cells)) > 0 && c == (columns{0, 1, 2}) {
			// The names stand above the header of an ordinary edge list.
			r.format, r.textRows, r.ahead = Edges, false, slices.Insert(r.ahead, 0, at)
			return r.readUnderHeader(at)
		}
		if len(at.cells) < needed || len(at.cells) > width {
			return r.errorf(at.line, "%s has %s where line %d has %d: fill in what is missing, or put quotes around a cell that holds the separator",
				quoted(at.text), counted(len(at.cells), "cell"), model.line, width)
		}
		if err := r.addTableRow(&seen, at, c); err != nil {
			return err
		}
		for _, k := range declaring {
			if k < len(at.cells) && at.cells[k] != "" {
				r.declareAt(row{line: at.line, text: at.cells[k], separator: at.separator}, fold(model.cells[k]))
			}
		}
	}
	if len(seen.names) == 0 {
		return r.errorf(model.line, "the table has no rows, so the file may be truncated: add the bonds")
	}
	r.numberTableLabels(&seen)
	return nil
}

func (r *reader) addTableRow(seen *labelSet, at row, c columns) error {
	i, err := r.internCell(seen, at, at.cells[c.source])
	if err != nil {
		return err
	}
	j, err := r.internCell(seen, at, at.cells[c.target])
	if err != nil {
		return err
	}
	value := unitWeight
	if c.weight != none {
		if value, err = r.value(at, at.cells[c.weight]); err != nil {
			return err
		}
	}
	return r.add(at.line, i, j, value)
}

// table repeats the declarations in columns, since a comment would pass for the heading elsewhere.
func (w *writer) table() {
	heading, declared := "source,target,weight", ""
	for _, note := range w.declarations() {
		heading, declared = heading+","+note.Key, declared+","+note.Value
	}
	fmt.Fprintln(w.to, heading)
	w.entries(w.diagonal(true), func(i, j int32, value term) {
		line := fmt.Appendf(w.to.AvailableBuffer(), "%s,%s,", guarded(w.in.Label(int(i))), guarded(w.in.Label(int(j))))
		w.endLine(append(value.append(line), declared...))
	})
}
