package instance

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

var edgesFormat = format{
	name: Edges, aliases: []string{"edgelist", "rudy", "gset", "konect"}, find: findEdges,
	firstLabel: 1, extension: ".txt", write: (*writer).edges,
}

func findEdges(r *reader, first row) parser {
	switch {
	case !r.mayBe(Edges):
	case isCountsAndName(first), r.format == Edges && allNumbers(first.cells):
		return r.readEdges
	case allNumbers(first.cells):
		return func() error {
			dense, err := r.looksDense()
			switch {
			case err != nil:
				return err
			case dense:
				return r.readDense()
			}
			return r.readEdges()
		}
	}
	return nil
}

// findList is find for a format that is an edge list, once the options or a comment have named it.
func findList(r *reader, first row, name Format, shape shape) parser {
	if r.format != name || !allNumbers(first.cells) {
		return nil
	}
	r.shape = shape
	return r.readEdges
}

// isCountsAndName recognises a header such as "800 1600 J".
func isCountsAndName(r row) bool {
	return len(r.cells) == 3 && naturals(r.cells[:2]) != nil && isWeightName(r.cells[2])
}

// readEdges reads lines "i j J", or "i j" for a weight of 1, under a header or not.
func (r *reader) readEdges() error {
	if r.format == "" {
		r.format = Edges
	}
	if r.declared.konect.line != 0 {
		return r.readKONECT()
	}
	first, _ := r.peek(0)
	if isCountsAndName(first) {
		first.cells = first.cells[:2]
		return r.readUnderHeader(first)
	}
	second, more := r.peek(1)
	counts := naturals(first.cells[:min(len(first.cells), 2)])
	if r.opts.Header == "" && first.separator != blanks && slices.Equal(first.cells, []string{"0", "1", "2"}) {
		r.warnf(first.line, "%s is read as a bond: if these are the names of columns, pass --header ignore, or --format dense for a matrix", quoted(first.text))
	}
	switch {
	case r.opts.Header == NoHeader:
		return r.readBonds(0)
	case r.opts.Header != "":
		return r.readUnderHeader(first)
	case !more && len(first.cells) == 1:
		return r.errorf(first.line, "there is a number but no bonds, so the file may be truncated: expected lines \"i j J\"")
	case len(first.cells) == 1 || len(first.cells) == 2 && len(second.cells) != 2:
		return r.readUnderHeader(first)
	case !more || r.format == COO || counts == nil || max(len(first.cells), len(second.cells)) > 3:
		return r.readBonds(0)
	}
	r.next()
	if err := r.readBonds(0); err != nil {
		return err
	}
	return r.settleFirstRow(first, counts[0], counts[1], len(second.cells))
}

func (r *reader) readUnderHeader(header row) error {
	r.next()
	if r.opts.Header == IgnoreHeader {
		r.warnf(header.line, "%s is skipped as the header", quoted(header.text))
	} else if err := r.takeHeader(header); err != nil {
		return err
	}
	return r.readBonds(0)
}

// takeHeader reads "n", "n m", "n m J" or, as in a matrix, "n n m".
func (r *reader) takeHeader(header row) error {
	counts := naturals(header.cells[:min(len(header.cells), 2)])
	if counts == nil || len(header.cells) > 3 {
		return r.errorf(header.line, "%s is neither a header \"n m\" nor a bond like those below: mend it", quoted(header.text))
	}
	p := promise{line: header.line, sites: counts[0], entries: unknown, loose: true}
	if len(counts) == 2 {
		p.entries = counts[1]
	}
	if all := naturals(header.cells); len(all) == 3 && all[0] == all[1] && all[2] > 1 {
		p.entries = all[2]
	}
	r.promise(p)
	return nil
}

// settleFirstRow decides, once the rest is read, whether a first row that starts
// with the whole numbers n and m is a header or a bond. It is clearly a header if it
// counts the bonds, no later label is above n, and m is too large to be a site.
func (r *reader) settleFirstRow(first row, n, m int64, width int) error {
	const undecided = "%s may be a header or a bond: pass --header yes or --header no"
	e := &r.entries
	found := int64(len(e.pairs))
	inRange := 0 < n && e.highest <= n
	counts := m == found || m == found-int64(e.diagonals)
	asMatrix := slices.Equal(naturals(first.cells), []int64{n, n, found})
	switch {
	case len(first.cells) != width:
		return r.takeHeader(first)
	case !inRange && counts && (n > 2 && m > e.highest || e.hasLabels(n)): // labels with gaps, or a mistyped one
		return r.errorf(first.line, undecided, quoted(first.text))
	case !inRange:
	case counts && m > n:
		r.warnf(first.line, "%s is read as the header, since it counts the sites and bonds: pass --header no if it is a bond", quoted(first.text))
		return r.takeHeader(first)
	case counts && m > 0 && n > 1 || asMatrix && found > 1:
		return r.errorf(first.line, undecided, quoted(first.text))
	case m-1 > n && float64(m) <= float64(n)*float64(n-1)/2:
		return r.errorf(first.line, "%s looks like a header that promises %s, but the file has %d and may be truncated: pass --header no if it is a bond, or --header ignore",
			quoted(first.text), counted(m, "bond"), found)
	case m > found && m > e.highest:
		r.warnf(first.line, "%s is read as a bond; if it is a header, the file is truncated", quoted(first.text))
	}
	if err := r.addBond(first); err != nil {
		return err
	}
	e.moveLastToFront() // bonds keep the order of the file
	return nil
}

// readKONECT reads a list whose counts are in a comment, and which may have a column of times.
func (r *reader) readKONECT() error {
	d := r.declared
	if d.konect.cells[0] == "bip" {
		return r.errorf(d.konect.line, "a bipartite KONECT file numbers its two sides separately: renumber one side, and write sym for bip")
	}
	if counts := naturals(d.counts.cells); len(counts) == 3 {
		r.promise(promise{line: d.counts.line, sites: counts[1], entries: counts[0]})
	}
	return r.readBonds(0)
}

// readBonds reads the remaining rows, which have width cells each, or for 0 as many as the first.
func (r *reader) readBonds(width int) error { return r.readBondsUpTo(math.MaxInt, width) }

// readBondsUpTo is readBonds, and stops once there are most entries.
func (r *reader) readBondsUpTo(most, width int) error {
	model, ok := r.peek(0)
	if !ok {
		return nil
	}
	if width == 0 {
		width = max(len(model.cells), 2)
	}
	if width > 3 && r.declared.konect.line == 0 {
		return r.errorf(model.line, "there are %d numbers, not \"i j J\": choose among the columns as in --columns 1,2,3, or pass --format dense for a matrix", width)
	}
	if width == 2 && model.separator != blanks && strings.HasSuffix(strings.TrimSpace(model.text), string(model.separator)) {
		r.warnf(model.line, "the third column is empty, so every weight is 1")
	}
	timed := r.declared.konect.line != 0 && width >= 3 // some lines or all have a time
	for len(r.entries.pairs) < most {
		if len(r.ahead) == 0 {
			r.addPlainLines(plainLayout{separator: model.separator, weighted: width >= 3, timed: timed}, most-1)
		}
		at, ok := r.next()
		if !ok {
			return nil
		}
		if cells := len(at.cells); cells != width && (!timed || cells < 3 || cells > 4) {
			return r.wrongWidth(at, width)
		}
		if err := r.addBond(at); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) wrongWidth(at row, width int) error {
	return r.errorf(at.line, "%s has %s where %d are expected, so the file may be truncated or damaged: mend the line, or put # before a comment",
		quoted(at.text), counted(len(at.cells), "cell"), width)
}

func (r *reader) addBond(at row) error {
	i, err := r.label(at, at.cells[0])
	if err != nil {
		return err
	}
	j, err := r.label(at, at.cells[1])
	if err != nil {
		return err
	}
	value := unitWeight
	if len(at.cells) > 2 {
		if value, err = r.value(at, at.cells[2]); err != nil {
			return err
		}
	}
	return r.add(at.line, i, j, value)
}

func (w *writer) edges() { w.edgeList(w.numbered) }

// edgeList writes the entries under a header, with any more comments.
func (w *writer) edgeList(entry func(i, j int32, value term), more ...Note) {
	w.preamble("#", more...)
	diagonal := w.diagonal(w.needsPadding())
	fmt.Fprintln(w.to, w.in.Model.N(), w.in.Model.M()+len(diagonal))
	w.entries(diagonal, entry)
}
