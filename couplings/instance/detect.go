package instance

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// maxTitles is the number of lines of text that may stand above the data.
const maxTitles = 20

// headSize is how much of a text is enough to tell its syntax.
const headSize = 32 << 10

// parse skips the titles, recognises the format by the start of the data, and runs its parser.
func (r *reader) parse() error {
	if parse := r.findArrays(); parse != nil {
		return r.start(parse)
	}
	if err := r.refuseForeign(); err != nil {
		return err
	}
	if len(r.opts.Columns) > 0 {
		r.format = CSV
	}
	r.textRows = r.format == CSV
	for len(r.titles) <= maxTitles {
		if parse := r.findSyntax(); parse != nil {
			return r.start(parse)
		}
		first, ok := r.peek(0)
		if !ok {
			break
		}
		r.format = cmp.Or(r.format, r.declaredFormat())
		for _, f := range formats {
			if f.find == nil {
				continue
			}
			if parse := f.find(r, first); parse != nil {
				return r.start(parse)
			}
		}
		r.next()
		r.takeNote(first.line, first.text)
		if !strings.HasPrefix(fold(strings.Trim(first.text, `"`)), "sep=") { // a hint for spreadsheets
			r.titles = append(r.titles, first)
		}
	}
	return r.unrecognised()
}

func (r *reader) start(parse parser) error {
	r.started = true
	r.skipTitles(r.titles)
	return parse()
}

// mayBe reports whether the format is still open, or is one of those.
func (r *reader) mayBe(formats ...Format) bool {
	return r.format == "" || slices.Contains(formats, r.format)
}

// findSyntax passes over comments, and returns a parser if what follows is not made of rows.
// Such a text may be all on one line, so it is known by its head, which stays unread.
func (r *reader) findSyntax() (parse parser) {
	if len(r.ahead) > 0 {
		return nil
	}
	chosen := r.format.row()
	next, ok := r.scanRowUnless(func() bool {
		head := r.head()
		if len(head) == 0 || strings.IndexByte("\r\n#%`", head[0]) >= 0 {
			return false
		}
		for _, f := range formats {
			if f.name == chosen.name && f.read != nil || r.format == "" && f.opens != nil && f.opens(head) {
				parse = func() error { r.format = f.name; return f.read(r) }
				break
			}
		}
		return parse != nil
	})
	if ok {
		r.ahead = append(r.ahead, next)
	}
	return parse
}

// head returns the start of the unread text, after the blanks of its first line.
func (r *reader) head() []byte {
	head := r.lines.Head(headSize)
	return bytes.TrimLeft(head[:min(len(head), headSize)], " \t\ufeff")
}

// unrecognised explains a file that has nothing but titles.
func (r *reader) unrecognised() error {
	if len(r.titles) == 0 {
		return r.errorf(0, "there is no data: expected lines \"i j J\", or a matrix")
	}
	first, last := r.titles[0], r.titles[len(r.titles)-1]
	if r.skipTitles(r.titles[:1]); r.doubtful != nil {
		return r.doubtful
	}
	advice := "; 'spinglass convert --help' lists the other formats"
	if len(first.cells) == len(last.cells) && (len(last.cells) == 2 || endsInWeight(last)) {
		advice = "; if each line has the names of two sites, name the columns source, target and weight, or pass --format csv"
	}
	return r.errorf(first.line, "%s starts no known format: expected lines \"i j J\" or a matrix%s", quoted(first.text), advice)
}

func (r *reader) declaredFormat() Format {
	d := r.declared
	switch named := fold(d.values[keyFormat].text); {
	case d.banner.line != 0:
		return MatrixMarket
	case named == fold(string(Dense)):
		return Dense
	case named == fold(string(SymmetricEdges)):
		return SymmetricEdges
	case d.zimpl.line != 0:
		return zimpl
	case d.values[keyVartype].line != 0:
		return COO
	}
	return ""
}

func endsInWeight(r row) bool { return len(r.cells) == 3 && isNumber(r.cells[2]) }

// skipTitles passes over lines of text, though never in silence.
func (r *reader) skipTitles(titles []row) {
	for i, title := range titles {
		if r.doubtful == nil && mayBeData(title, i > 0 && endsInWeight(titles[i-1])) {
			cause := quoted(title.text) + " does not fit the lines below it"
			if at := slices.IndexFunc(title.cells, func(cell string) bool { return !isNumber(cell) }); at >= 0 {
				cause = quoted(title.cells[at]) + " in " + quoted(title.text) + " is not a number"
			}
			advice := "mend it, or put # before a title"
			if endsInWeight(title) || len(title.cells) == 2 {
				advice = "mend it, put # before a title, or pass --format csv if its first two cells are the names of sites"
			}
			r.doubtful = r.errorf(title.line, "%s: %s", cause, advice)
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
