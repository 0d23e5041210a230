package instance

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// The familiar names of columns, folded. A column "j" may be a target or a weight.
var (
	sourceNames = strings.Fields("source src from i u a row head start node1 nodea site1 sitei spin1 vertex1 id1 v1 var1")
	targetNames = strings.Fields("target dst dest destination to v b col column tail end node2 nodeb site2 sitej spin2 vertex2 id2 v2 var2")
	weightNames = strings.Fields("weight w j jij wij q qij value val coupling sign bias strength rating")
)

func isWeightName(name string) bool { return slices.Contains(weightNames, fold(name)) }

// none stands for a column that is absent.
const none = -1

// columns are the positions of the two sites and of the weight.
type columns struct{ source, target, weight int }

// familiarColumns finds columns by their names. It returns every candidate for the weight.
func familiarColumns(names []string) (source, target int, weights []int) {
	find := func(known ...string) int {
		return slices.IndexFunc(names, func(name string) bool { return slices.Contains(known, fold(name)) })
	}
	source, target = find(sourceNames...), find(targetNames...)
	contested := false
	if target == none && source != none {
		target, contested = siteJ(names, source)
	}
	for i, name := range names {
		if (i != target || contested) && isWeightName(name) {
			weights = append(weights, i)
		}
	}
	return source, target, weights
}

// siteJ tells the site j from the coupling J: it follows the source's column, or
// shares its letter case. If those signs conflict or fail, the choice is contested.
func siteJ(names []string, source int) (target int, contested bool) {
	var all, kin []int
	for i, name := range names {
		if fold(name) == "j" {
			all = append(all, i)
			if (name == "J") == (names[source] == strings.ToUpper(names[source])) {
				kin = append(kin, i)
			}
		}
	}
	switch follows := slices.Contains(all, source+1); {
	case len(all) == 0:
		return none, false
	case follows:
		return source + 1, kin != nil && !slices.Contains(kin, source+1)
	case len(kin) == 1:
		return kin[0], false
	}
	return all[0], len(all) > 1
}

// namesColumns reports whether the row is the heading of a table of bonds.
func (r *reader) namesColumns(at row) bool {
	if r.opts.Header == NoHeader && r.format == CSV {
		return false
	}
	for _, wanted := range r.opts.Columns {
		if !isNumber(wanted) && findColumn(at.cells, wanted) != none {
			return true
		}
	}
	source, target, weights := familiarColumns(at.cells)
	if source == none || target == none || slices.ContainsFunc(at.cells, isNumber) {
		return false
	}
	// A sentence such as "bonds from site to site" is a title.
	return at.separator != blanks || len(at.cells) <= 3 || len(at.cells) <= 3+len(weights) && len(weights) > 0
}

// findColumn looks for a name as it is written, and then in any letter case.
func findColumn(names []string, wanted string) int {
	if at := slices.Index(names, strings.TrimSpace(wanted)); at != none {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return fold(name) == fold(wanted) })
}

// chosenColumns looks up the columns that the options give.
func (r *reader) chosenColumns(heading row) (columns, error) {
	found := []int{none, none, none}
	for k, wanted := range r.opts.Columns {
		at := findColumn(heading.cells, wanted)
		if number, err := strconv.Atoi(strings.TrimSpace(wanted)); err == nil {
			at = number - 1
		}
		if at < 0 || at >= len(heading.cells) || slices.Contains(found, at) {
			return columns{}, r.errorf(heading.line, "--columns asks for %s, which is missing from %s or is asked for twice: give different names from that line, or numbers from 1",
				quoted(wanted), quoted(heading.text))
		}
		found[k] = at
	}
	return columns{found[0], found[1], found[2]}, nil
}

// namedColumns chooses the columns by the heading, or by position if the names say nothing against it.
func (r *reader) namedColumns(heading row) (columns, error) {
	if len(r.opts.Columns) > 0 {
		return r.chosenColumns(heading)
	}
	names := heading.cells
	source, target, weights := familiarColumns(names)
	var others []string
	for i, name := range names {
		if i != source && i != target && !slices.Contains(weights, i) && name != "" {
			others = append(others, name)
		}
	}
	inPlace := source <= 0 && (target == none || target == 1) && (weights == nil || slices.Equal(weights, []int{2}))
	switch named := source != none && target != none; {
	case named && len(weights) == 1:
		if others != nil {
			r.warnf(heading.line, "the weights are in column %s; %s is ignored", quoted(names[weights[0]]), quoted(strings.Join(others, ", ")))
		}
		return columns{source, target, weights[0]}, nil
	case named && weights == nil && others == nil:
		return columns{source, target, none}, nil
	case inPlace && len(names) == 2:
		return columns{0, 1, none}, nil
	case inPlace && len(names) == 3 && names[0] != "":
		r.warnf(heading.line, "the columns %s are taken as two sites and a weight: pass --columns if they are not", quoted(heading.text))
		return columns{0, 1, 2}, nil
	}
	return columns{}, r.errorf(heading.line, "it is not clear which of %s are the sites and the weight: pass --columns I,J,WEIGHT, --columns I,J for weights of 1, or --format dense for a matrix",
		quoted(heading.text))
}

// readTable reads the rows under a heading.
func (r *reader) readTable(heading row) error {
	c, err := r.namedColumns(heading)
	if err != nil {
		return err
	}
	return r.readTableRows(heading, c)
}

// readUnnamedTable reads a table whose first row has no familiar names, and may be data.
func (r *reader) readUnnamedTable() error {
	first, _ := r.peek(0)
	c := columns{0, 1, none}
	switch {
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
		return r.readTableRows(first, c)
	case r.opts.Header == "" && (c.weight == none || strings.ContainsAny(first.cells[c.weight], "0123456789")):
		return r.errorf(first.line, "%s may name the columns or be a bond: pass --header yes or --header no", quoted(first.text))
	}
	r.next()
	return r.readTable(first)
}

// readTableRows reads the remaining rows, which are laid out like model.
func (r *reader) readTableRows(model row, c columns) error {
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
	}
	if len(seen.names) == 0 {
		return r.errorf(model.line, "the table has no rows, so the file may be truncated: add the bonds")
	}
	r.numberLabels(&seen)
	return nil
}

func (r *reader) addTableRow(seen *labelSet, at row, c columns) error {
	i, err := r.internLabel(seen, at, at.cells[c.source])
	if err != nil {
		return err
	}
	j, err := r.internLabel(seen, at, at.cells[c.target])
	if err != nil {
		return err
	}
	value := unitWeight
	if c.weight != none {
		if value, err = r.value(at, at.cells[c.weight]); err != nil {
			return err
		}
	}
	r.entries.add(at.line, i, j, value)
	return r.checkSize(at.line)
}

// labelSet holds the distinct labels of a table, in order of appearance.
type labelSet struct {
	codes map[string]int32
	names []string
	lines []int

	separator byte
}

func (r *reader) internLabel(seen *labelSet, at row, cell string) (int64, error) {
	name := unguarded(cell)
	code, ok := seen.codes[name]
	if ok {
		return int64(code), nil
	}
	if name == "" || strings.ContainsFunc(name, unicode.IsControl) {
		return 0, r.errorf(at.line, "the label %s is empty or holds a control character: give the site a plain name", quoted(name))
	}
	if seen.codes == nil {
		seen.codes, seen.separator = map[string]int32{}, at.separator
	}
	name, code = strings.Clone(name), int32(len(seen.names)) // so as not to keep the line
	seen.codes[name], seen.names, seen.lines = code, append(seen.names, name), append(seen.lines, at.line)
	return int64(code), nil
}

// numberLabels numbers the sites by value if all labels are whole numbers, and else as texts.
func (r *reader) numberLabels(seen *labelSet) {
	numbers := make([]int64, len(seen.names))
	text, number, padded := none, none, false
	for k, name := range seen.names {
		var ok bool
		if numbers[k], ok = whole(name); !ok && text == none {
			text = k
		}
		if number == none && isNumber(name) {
			number = k
		}
		padded = padded || len(name) > 1 && name[0] == '0' && strings.Trim(name, "0123456789") == ""
	}
	switch {
	case text != none && number != none:
		r.warnf(seen.lines[text], "%s is not a whole number, so all labels are taken as text, even %s", quoted(seen.names[text]), quoted(seen.names[number]))
	case text == none && !padded: // 007 is a name
		for k, name := range seen.names {
			r.seeLabel(row{line: seen.lines[k], separator: seen.separator}, name)
		}
		sorted := sortSites(&r.entries, numbers)
		r.entries.nameSites(len(sorted), labels{numbers: sorted})
		return
	}
	sorted := sortSites(&r.entries, seen.names)
	r.entries.nameSites(len(sorted), labels{texts: sorted})
}

// sortSites renumbers entries whose ends are positions in names, and returns the distinct names in order.
func sortSites[Label cmp.Ordered](e *entries, names []Label) []Label {
	sorted := slices.Compact(slices.Sorted(slices.Values(names)))
	site := make([]int32, len(names))
	for k, name := range names {
		at, _ := slices.BinarySearch(sorted, name)
		site[k] = int32(at)
	}
	e.renumber(func(code int32) int32 { return site[code] })
	return sorted
}
