package instance

import (
	"math"
	"slices"
	"strings"
)

// dimacsFormat is a line "p edge n m" over lines "e i j", which may end in a weight.
var dimacsFormat = format{name: dimacs, aliases: []string{"col", "clq", "gph"}, find: findDIMACS, firstLabel: 1, fixedFirst: true}

const dimacs Format = "dimacs"

func findDIMACS(r *reader, first row) parser {
	if first = byBlanks(first); !r.mayBe(dimacs) || !isGraphLine(first) && !isLettered(first, "e") {
		return nil
	}
	// Over lines without the letter, "p edge" is the title of an ordinary edge list.
	second, more := r.peek(1)
	if second = byBlanks(second); r.format == dimacs || isLettered(second, "e") || isGraphLine(first) && (!more || !allNumbers(second.cells)) {
		return r.readDIMACS
	}
	return nil
}

// byBlanks splits a row again if it mixes tabs and spaces.
func byBlanks(at row) row {
	if at.separator == '\t' {
		at.cells, _ = split(at.text, blanks)
		at.separator = blanks
	}
	return at
}

func isGraphLine(at row) bool {
	return len(at.cells) > 1 && strings.EqualFold(at.cells[0], "p") &&
		slices.Contains([]string{"edge", "edges", "col", "clq", "graph"}, strings.ToLower(at.cells[1]))
}

// isLettered reports whether the row is the letter, and then two or three numbers.
func isLettered(at row, letter string) bool {
	return (len(at.cells) == 3 || len(at.cells) == 4) && strings.EqualFold(at.cells[0], letter) && allNumbers(at.cells[1:])
}

func (r *reader) readDIMACS() error {
	r.format = dimacs
	program, _ := r.peek(0)
	if program = byBlanks(program); isGraphLine(program) {
		r.next()
		counts := naturals(program.cells[2:])
		if len(counts) != 2 {
			return r.errorf(program.line, "%s is malformed: write \"p edge n m\"", quoted(program.text))
		}
		r.promise(promise{line: program.line, sites: counts[0], entries: counts[1], loose: true})
	}
	for at, ok := r.next(); ok; at, ok = r.next() {
		switch at = byBlanks(at); {
		case isLettered(at, "n"):
			r.warnf(at.line, "the weights of vertices, such as %s, are ignored", quoted(at.text))
			continue
		case !isLettered(at, "e"):
			return r.errorf(at.line, "%s is no edge, so the file may be truncated or damaged: write \"e i j\" or \"e i j weight\", or put c before a comment", quoted(at.text))
		}
		at.cells = at.cells[1:]
		if err := r.addBond(at); err != nil {
			return err
		}
		if len(r.ahead) == 0 {
			r.addPlainLines(plainLayout{letter: 'e', separator: at.separator, weighted: len(at.cells) == 3}, math.MaxInt)
		}
	}
	return nil
}
