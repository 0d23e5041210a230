package instance

import "math"

// orlibFormat is the OR-Library's: the number of problems, and for each a line "n m"
// over m entries. They are one triangle of a symmetric Q, and xᵀQx is maximised.
var orlibFormat = format{name: orlib, aliases: []string{"orlibrary", "beasley"}, find: findORLibrary, firstLabel: 1, fixedFirst: true}

const orlib Format = "orlib"

func findORLibrary(r *reader, first row) parser {
	switch {
	case r.format == orlib && allNumbers(first.cells):
	case r.format != "" || len(first.cells) != 1 || naturals(first.cells) == nil:
		return nil
	default:
		header, _ := r.peek(1)
		if entry, _ := r.peek(2); len(naturals(header.cells)) != 2 || len(entry.cells) != 3 {
			return nil
		}
	}
	return r.readORLibrary
}

func (r *reader) readORLibrary() error {
	first, _ := r.next()
	count := naturals(first.cells)
	if len(count) != 1 || count[0] < 1 || count[0] > math.MaxInt32 {
		return r.errorf(first.line, "%s is not the number of problems: write that first, alone on its line", quoted(first.text))
	}
	r.format, r.shape, r.problems = orlib, triangle, int(count[0])
	r.declared.implies(row{line: first.line, text: "format: orlib"}, QUBOMax)
	done := 0
	r.nextProblem = func() error {
		header, ok := r.next()
		counts := naturals(header.cells)
		switch {
		case !ok:
			return r.errorf(first.line, "the header promises %s, but the file has %d: it may be truncated; fetch it again, or mend the header", counted(r.problems, "problem"), done)
		case len(counts) != 2:
			return r.errorf(header.line, "%s is not the line \"n m\" that starts problem %d: mend it, or the count of the problem before", quoted(header.text), done+1)
		}
		r.entries = newEntries()
		r.promise(promise{line: header.line, sites: counts[0], entries: counts[1]})
		if err := r.readBondsUpTo(int(min(counts[1], math.MaxInt32)), 3); err != nil {
			return err
		}
		if found := int64(len(r.entries.pairs)); found < counts[1] {
			return r.errorf(header.line, "problem %d promises %s, but has %d: the file may be truncated; fetch it again", done+1, counted(counts[1], "term"), found)
		}
		if done++; done < r.problems {
			return nil
		}
		if extra, more := r.next(); more {
			return r.errorf(extra.line, "%s follows the last of %s: mend the counts on lines %d and %d", quoted(extra.text), counted(done, "problem"), first.line, header.line)
		}
		return nil
	}
	return r.nextProblem()
}
