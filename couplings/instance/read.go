package instance

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
)

// ReadFile reads the instance in a file.
func ReadFile(path string, opts Options) (*Instance, error) {
	file, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return Read(file, path, opts)
}

// ReadAll is ReadFile for every problem of a file that holds several, unless the options choose one.
func ReadAll(path string, opts Options) ([]*Instance, error) {
	file, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return readProblems(file, path, opts, true)
}

// Read reads an instance, which may be compressed. Errors and warnings call the input by name.
func Read(source io.Reader, name string, opts Options) (*Instance, error) {
	instances, err := readProblems(source, name, opts, false)
	if err != nil {
		return nil, err
	}
	return instances[0], nil
}

func readProblems(source io.Reader, name string, opts Options, all bool) (instances []*Instance, err error) {
	if opts, err = opts.normalised(); err != nil {
		return nil, err
	}
	content, err := textio.Unpack(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	r := newReader(content, name, opts)
	r.content = content
	for parse, problem := parser(r.parse), 1; problem <= r.problems; parse, problem = r.nextProblem, problem+1 {
		if err = parse(); err != nil {
			err = cmp.Or(r.doubtful, err)
		}
		// A failure of the input itself explains whatever the parser made of its early end.
		if err = cmp.Or(r.err, err, r.checkChoice(all)); err != nil {
			return nil, err
		}
		if opts.Problem == 0 || opts.Problem == problem {
			in, err := r.assemble()
			if err != nil {
				return nil, err
			}
			instances = append(instances, in)
		}
	}
	return instances, nil
}

// checkChoice makes sure that the options choose one of the file's problems, unless all are wanted.
func (r *reader) checkChoice(all bool) error {
	switch chosen := r.opts.Problem; {
	case chosen > r.problems:
		return r.errorf(0, "the file holds %s, so there is no problem %d: pass a --problem from 1 to %d", counted(r.problems, "problem"), chosen, r.problems)
	case chosen == 0 && r.problems > 1 && !all:
		return r.errorf(0, "the file holds %d problems: choose one with --problem N, from 1 to %[1]d", r.problems)
	}
	return nil
}

// reader works in two stages. A parser for the format collects entries, which are
// triples (i, j, value) as listed; assemble then applies the convention to them.
type reader struct {
	name    string
	opts    Options
	content textio.Content
	lines   *textio.Scanner
	ahead   []row // read but not yet taken
	err     error // what ended the input early

	problems    int    // in the file
	nextProblem parser // if there are several
	spareSites  int64  // how many more headers may promise, beyond their entries

	format      Format
	titles      []row
	textRows    bool // rows may start with text, so a leading "c" marks no comment
	started     bool // the titles are over
	declared    declarations
	marks       decimalMarks
	entries     entries
	shape       shape
	promised    promise
	hasFields   bool  // some diagonal entries come from a vector of fields
	hasDiagonal bool  // and some from the matrix beside it
	listed      int   // the number of entries in the file
	doubtful    error // a title that may be a mistyped bond; only a true count of bonds clears it
	warnings    []string
	warnedFor   map[string]bool
}

func newReader(source io.Reader, name string, opts Options) *reader {
	return &reader{
		name: name, opts: opts, lines: textio.NewScanner(source), format: opts.Format, problems: 1, spareSites: freeSites,
		entries: newEntries(), promised: promise{sites: unknown, entries: unknown},
		declared: declarations{values: map[string]row{}, scale: unitWeight}, warnedFor: map[string]bool{},
	}
}

// row is a line that is neither blank nor a comment.
type row struct {
	line      int
	text      string
	cells     []string
	separator byte
}

// peek returns the row that many after the next, without taking it.
func (r *reader) peek(skip int) (row, bool) {
	for len(r.ahead) <= skip {
		next, ok := r.scanRow()
		if !ok {
			return row{}, false
		}
		r.ahead = append(r.ahead, next)
	}
	return r.ahead[skip], true
}

// next takes a row.
func (r *reader) next() (row, bool) {
	if len(r.ahead) == 0 {
		return r.scanRow()
	}
	first := r.ahead[0]
	r.ahead = r.ahead[1:]
	return first, true
}

// maxIdleLines is twice the rows of a spreadsheet, which may save all its empty ones.
const maxIdleLines = 1 << 21

func (r *reader) idleError(line int) error {
	return r.errorf(line, "from here, the file passes the limit of %d blank lines or comments in a row: remove them", maxIdleLines)
}

func (r *reader) scanRow() (row, bool) { return r.scanRowUnless(func() bool { return false }) }

// scanRowUnless asks stop before each line, and leaves that line unread if it says so.
func (r *reader) scanRowUnless(stop func() bool) (row, bool) {
	for last := r.lines.Line(); r.err == nil && !stop() && r.lines.Scan(); {
		line, text := r.lines.Line(), r.lines.Text()
		if line-last > maxIdleLines {
			r.err = r.idleError(last + 1)
		}
		if strings.TrimSpace(text) == "" || r.takeComment(line, text) {
			continue
		}
		next, unclosed := splitRow(line, text)
		if unclosed && r.textRows {
			next, _ = splitRow(line, r.restOfQuote(line, text))
		}
		if len(next.cells) > 0 && r.err == nil {
			return next, true
		}
	}
	r.inputFailed(r.lines.Err())
	return row{}, false
}

// inputFailed records an error of the input itself, if there is one.
func (r *reader) inputFailed(err error) {
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("%s: %w", r.name, err)
	}
}

// restOfQuote joins the lines of a quoted cell that has line breaks in it.
func (r *reader) restOfQuote(line int, text string) string {
	var joined strings.Builder
	joined.WriteString(text)
	for joined.Len() <= textio.MaxLine && r.lines.Scan() {
		more := r.lines.Text()
		joined.WriteString("\n" + more)
		if strings.Count(more, `"`)%2 == 1 {
			return joined.String()
		}
	}
	if r.lines.Err() == nil {
		r.err = r.errorf(line, "a quotation mark is never closed: close or remove it")
	}
	return ""
}

// place names a line of the input, or for line 0 the whole of it.
func (r *reader) place(line int) string {
	if line == 0 {
		return r.name
	}
	return fmt.Sprintf("%s:%d", r.name, line)
}

func (r *reader) errorf(line int, format string, args ...any) error {
	return fault.Inputf("%s: %s", r.place(line), fmt.Sprintf(format, args...))
}

// warnf records a warning, unless there is one of its kind already.
func (r *reader) warnf(line int, format string, args ...any) {
	if !r.warnedFor[format] {
		r.warnedFor[format] = true
		r.warnings = append(r.warnings, r.place(line)+": "+fmt.Sprintf(format, args...))
	}
}

// quoted shows the start of a user's text, with nothing in it that a terminal would obey.
func quoted(text string) string {
	const longest = 60
	text = strings.TrimSpace(text)
	if len(text) > longest {
		return fmt.Sprintf("%q…", strings.ToValidUTF8(text[:longest], ""))
	}
	return fmt.Sprintf("%q", text)
}

// counted returns "1 bond" or "2 bonds".
func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
