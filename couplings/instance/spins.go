package instance

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
)

// WriteSpins writes a line "label value" for each site, in the instance's own
// terms: the value is 0 or 1 in a QUBO, and otherwise −1 or 1.
func (in *Instance) WriteSpins(w io.Writer, spins []int8) error {
	if len(spins) != in.Model.N() {
		return fault.Inputf("%s for %s: give one for each", counted(len(spins), "spin"), counted(in.Model.N(), "site"))
	}
	out := bufio.NewWriterSize(w, 64<<10)
	for v, s := range spins {
		if in.Convention.Binary() {
			s = (1 + s) / 2
		}
		line := append(append(out.AvailableBuffer(), guarded(in.Label(v))...), ' ')
		if _, err := out.Write(append(strconv.AppendInt(line, int64(s), 10), '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

// ReadSpins reads a state of the instance, and returns it as ±1 by site. Values
// are ±1, or 0 and 1 with 0 for −1, or + and −. They come by increasing label in
// any layout, or as lines "label value", or as the "spins" of a JSON object.
func (in *Instance) ReadSpins(source io.Reader, name string) ([]int8, error) {
	r := in.newSpinReader(source, name)
	err := r.read()
	if err = cmp.Or(r.err, err); err != nil {
		return nil, err
	}
	if r.zeroLine != 0 && r.minusLine != 0 {
		return nil, r.errorf(r.zeroLine, "there is a 0 here and a −1 on line %d: write spins as ±1 or as 0 and 1, not both", r.minusLine)
	}
	return r.spins, nil
}

// ReadUpSpins reads the labels of the spins that are +1, in any order and layout. All others are −1.
func (in *Instance) ReadUpSpins(source io.Reader, name string) ([]int8, error) {
	r := in.newSpinReader(source, name)
	err := r.readUp()
	if err = cmp.Or(r.err, err); err != nil {
		return nil, err
	}
	return r.spins, nil
}

func (in *Instance) newSpinReader(source io.Reader, name string) *spinReader {
	r := &spinReader{reader: newReader(source, name, Options{}), in: in}
	r.textRows, r.started = in.labels.texts != nil, true
	r.lines.MaxLine = int(min(textio.MaxLine+64*int64(in.Model.N()), 1<<30)) // all may be on one line
	return r
}

type spinReader struct {
	*reader
	in                  *Instance
	spins               []int8
	zeroLine, minusLine int
	normalSites         map[string]int // by the normal forms of the labels that are not in it
}

func (r *spinReader) read() error {
	n := r.in.Model.N()
	first, _ := r.peek(0)
	if strings.HasPrefix(strings.TrimSpace(first.text), "{") {
		return r.readJSON()
	}
	// Every site must get a spin, so a heading cannot hide a lost one.
	for skipped := 0; len(first.cells) > 0 && skipped < maxTitles && isHeading(first); skipped++ {
		r.next()
		first, _ = r.peek(0)
	}
	if _, more := r.peek(1); len(first.cells) == 2 && (more || n == 1) && (r.textRows || isNumber(first.cells[0]) || strings.ContainsFunc(first.cells[0], unicode.IsLetter)) {
		return r.readLabelled()
	}
	for at, ok := r.next(); ok && len(r.spins) <= n; at, ok = r.next() {
		for _, cell := range at.cells {
			if err := r.addSpins(at.line, strings.Trim(cell, "[]() ")); err != nil {
				return err
			}
		}
	}
	return r.checkLength()
}

func isHeading(at row) bool {
	last := at.cells[len(at.cells)-1]
	return !slices.ContainsFunc(at.cells, isNumber) && strings.ContainsFunc(last, unicode.IsLetter) && !strings.ContainsFunc(last, unicode.IsDigit)
}

func (r *spinReader) checkLength() error {
	switch n := r.in.Model.N(); {
	case len(r.spins) > n:
		return r.errorf(0, "there are more spins than the instance's %s: give one for each", counted(n, "site"))
	case len(r.spins) < n:
		return r.errorf(0, "%s for the instance's %s: give one for each", counted(len(r.spins), "spin"), counted(n, "site"))
	}
	return nil
}

// addSpins appends one value, or a run of them such as +--+ or 0110.
func (r *spinReader) addSpins(line int, cell string) error {
	plain := respelled(cell)
	if cell == "" || plain != "" && (strings.Trim(plain, "+-") == "" || strings.Trim(plain, "01") == "") {
		for i := range len(plain) {
			r.spins = append(r.spins, r.symbol(line, plain[i]))
		}
		return nil
	}
	spin, err := r.spin(line, cell)
	r.spins = append(r.spins, spin)
	return err
}

// symbol returns the spin for one of + - 1 0.
func (r *spinReader) symbol(line int, c byte) int8 {
	switch c {
	case '-':
		r.minusLine = cmp.Or(r.minusLine, line)
	case '0':
		r.zeroLine = cmp.Or(r.zeroLine, line)
	default:
		return 1
	}
	return -1
}

func (r *spinReader) spin(line int, cell string) (int8, error) {
	plain := respelled(cell)
	if plain == "+" || plain == "-" {
		return r.symbol(line, plain[0]), nil
	}
	if x, ok := whole(plain); ok && -1 <= x && x <= 1 {
		return r.symbol(line, "-01"[x+1]), nil
	}
	return 0, r.errorf(line, "%s is not a spin: write ±1, 0 or 1, or + or −", quoted(cell))
}

func (r *spinReader) readLabelled() error {
	r.spins = make([]int8, r.in.Model.N())
	for at, ok := r.next(); ok; at, ok = r.next() {
		if len(at.cells) != 2 {
			return r.errorf(at.line, "%s is not like the lines above: write \"label value\"", quoted(at.text))
		}
		site, ok := r.site(at.cells[0])
		switch {
		case !ok:
			return r.errorf(at.line, "the instance has no site %s: use its labels, or give only the values, by increasing label", quoted(at.cells[0]))
		case r.spins[site] != 0:
			return r.errorf(at.line, "site %s comes twice: give each one spin", quoted(at.cells[0]))
		}
		var err error
		if r.spins[site], err = r.spin(at.line, at.cells[1]); err != nil {
			return err
		}
	}
	if site := slices.Index(r.spins, 0); site >= 0 {
		return r.errorf(0, "site %s has no spin: give one for each", quoted(r.in.Label(site)))
	}
	return nil
}

func (r *spinReader) readUp() error {
	r.spins = slices.Repeat([]int8{-1}, r.in.Model.N())
	for at, ok := r.next(); ok; at, ok = r.next() {
		for _, label := range r.upLabels(at) {
			switch site, known := r.site(label); {
			case !known:
				return r.errorf(at.line, "the instance has no site %s: list the labels of the up spins, with # before any other text, or drop --up if these are values", quoted(label))
			case r.spins[site] > 0:
				return r.errorf(at.line, "site %s comes twice: list each up spin once, or drop --up if these are values", quoted(label))
			default:
				r.spins[site] = 1
			}
		}
	}
	return nil
}

var upHeading = regexp.MustCompile(`(?i)^[^\d:]*\bup\b[^\d:]*(?::|$)`)

// upLabels returns the labels on a line. One that holds a separator may stand alone.
func (r *spinReader) upLabels(at row) []string {
	if !r.textRows {
		text, _, _ := strings.Cut(upHeading.ReplaceAllString(at.text, ""), "#")
		return strings.FieldsFunc(text, func(c rune) bool { return isPadding(c) || strings.ContainsRune("[](){}", c) })
	}
	if line := strings.TrimFunc(at.text, isBlank); len(at.cells) > 1 {
		if _, known := r.site(line); known {
			return []string{line}
		}
	}
	return at.cells
}

// site finds the label in a cell, however Unicode spells it.
func (r *spinReader) site(cell string) (int, bool) {
	label := unguarded(cell)
	if site, ok := r.in.site(label); ok || !r.textRows {
		return site, ok
	}
	if r.normalSites == nil {
		r.normalSites = map[string]int{}
		for site, text := range r.in.labels.texts {
			if !norm.NFC.IsNormalString(text) {
				r.normalSites[norm.NFC.String(text)] = site
			}
		}
	}
	label = norm.NFC.String(label)
	if site, ok := r.normalSites[label]; ok {
		return site, true
	}
	return r.in.site(label)
}

// site is the inverse of Label.
func (in *Instance) site(label string) (int, bool) {
	l := in.labels
	number, ok := whole(label)
	switch {
	case l.texts != nil:
		return slices.BinarySearch(l.texts, label)
	case l.numbers != nil && ok:
		return slices.BinarySearch(l.numbers, number)
	}
	return int(number - l.first), ok && l.first <= number && number-l.first < int64(in.Model.N())
}

func (r *spinReader) readJSON() error {
	first, _ := r.next()
	text := []byte(first.text)
	for len(text) <= r.lines.MaxLine && r.lines.Scan() {
		text = append(append(text, '\n'), r.lines.Text()...)
	}
	var result struct{ Spins []json.Number }
	if err := cmp.Or(r.lines.Err(), json.Unmarshal(text, &result)); err != nil || result.Spins == nil {
		return r.errorf(first.line, "this is not a whole JSON object with a list \"spins\": give the output of 'spinglass solve --json', or only the values")
	}
	for _, value := range result.Spins {
		spin, err := r.spin(first.line, string(value))
		if err != nil {
			return err
		}
		r.spins = append(r.spins, spin)
	}
	return r.checkLength()
}
