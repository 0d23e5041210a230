package instance

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
	"github.com/spinglass/spinglass/internal/param"
)

// Notes beyond these limits are comments like any other.
const (
	maxNotes      = 64
	maxNoteLength = 1024
)

// The keys of comments that bear on the meaning of a file.
const (
	keyConvention = "convention"
	keyVartype    = "vartype"
	keyConstant   = "constant"
	keyScale      = "scale"
	keyNegated    = "negated"
	keyFormat     = "format"
)

// declarations is what a file's comments say about it.
type declarations struct {
	values map[string]row // by key; the text is the value
	notes  []Note
	scale  exact.Number // of the whole objective, constant and all
	banner row          // of Matrix Market
	konect row          // "% sym signed"
	counts row          // KONECT's "% m n n"
}

// isPadding reports whether a spreadsheet may put c around the words of a comment.
func isPadding(c rune) bool {
	return isBlank(c) || unicode.IsControl(c) || strings.ContainsRune(`",;`, c)
}

// takeComment reports whether the line is a comment, and if so takes in what it says.
func (r *reader) takeComment(line int, text string) bool {
	text = strings.TrimLeftFunc(text, isBlank)
	if strings.HasPrefix(text, `"`) {
		if cells, _ := split(text, separatorOf(text)); len(cells) == 1 || !r.textRows {
			text = text[1:]
		}
	}
	switch {
	case text == "":
		return false
	case strings.HasPrefix(text, "```"): // around text pasted from Markdown
		return true
	case text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//"):
		if r.textRows && len(text) > 1 && text[1] != ' ' && strings.ContainsAny(strings.TrimRightFunc(text, isPadding), ",;\t") {
			r.warnf(line, "%s is skipped as a comment: if it is a bond, put its first label in quotes", quoted(text))
		}
	case !r.isLetterComment(text):
		return false
	}
	if text[0] == '%' && !r.started {
		r.takePercentLine(line, text)
	}
	r.takeNote(line, strings.TrimLeft(text[1:], "#%/"))
	return true
}

// isLetterComment recognises the comments of DIMACS and qbsolv, which start with c.
func (r *reader) isLetterComment(text string) bool {
	if r.textRows || text[0] != 'c' && text[0] != 'C' {
		return false
	}
	second, _ := utf8.DecodeRuneInString(text[1:])
	switch {
	case r.format == QBSolv:
		return true
	case unicode.IsLetter(second) || unicode.IsDigit(second) || second == '_':
		return false
	case r.started || second == ' ':
		return true
	}
	asRow, _ := splitRow(0, text)
	return !endsInWeight(asRow) // which would make c a label
}

// takePercentLine recognises the first lines of Matrix Market and KONECT.
func (r *reader) takePercentLine(line int, text string) {
	d := &r.declared
	words := strings.FieldsFunc(strings.ToLower(strings.TrimLeft(text, "%")), isPadding)
	switch this := (row{line: line, text: text, cells: words}); {
	case len(words) == 0:
	case words[0] == "matrixmarket" && d.banner.line == 0 && (strings.HasPrefix(text, "%%") || slices.Contains(words, "matrix")):
		d.banner = this
	case len(words) == 2 && slices.Contains([]string{"sym", "asym", "bip"}, words[0]):
		d.konect = this
	case d.konect.line != 0 && d.counts.line == 0 && len(words) == 3 && naturals(words) != nil:
		d.counts = this
	}
}

// takeNote takes in a comment of the form "key: value" or "key=value".
func (r *reader) takeNote(line int, text string) {
	d := &r.declared
	key, value, spaced := cutNote(text)
	name := declarationKey(key)
	if name == "" {
		if key != "" && value != "" && spaced && len(text) <= maxNoteLength && len(d.notes) < maxNotes {
			d.notes = append(d.notes, Note{key, value})
		}
		return
	}
	earlier, repeated := d.values[name]
	switch {
	case !repeated:
		d.values[name] = row{line: line, text: value}
	case name != keyFormat && !strings.EqualFold(earlier.text, value):
		r.err = r.errorf(line, "the %s is %s here but %s on line %d: remove one of the two comments", name, quoted(value), quoted(earlier.text), earlier.line)
	}
}

// cutNote splits a comment at its first colon or equals sign. Spaced is true for
// "key: value", as opposed to an address or a formula.
func cutNote(text string) (key, value string, spaced bool) {
	at := strings.IndexAny(text, ":=")
	if at < 0 {
		return "", "", false
	}
	return strings.TrimFunc(text[:at], isPadding), strings.TrimFunc(text[at+1:], isPadding), strings.HasPrefix(text[at:], ": ")
}

// declarationKey returns the constant for a key that bears on the meaning, or "".
func declarationKey(key string) string {
	switch key = strings.ToLower(key); {
	case key == "offset":
		return keyConstant
	case strings.HasSuffix(key, keyVartype): // dimod looks for it anywhere in a comment
		return keyVartype
	case slices.Contains([]string{keyConvention, keyConstant, keyScale, keyNegated, keyFormat}, key):
		return key
	}
	return ""
}

// allowed returns the conventions that fit what the file declares, the default
// first, and the declaration; or nil if it declares nothing.
func (r *reader) allowed() ([]Convention, row, error) {
	var (
		allowed []Convention
		source  row
	)
	if r.format == QBSolv {
		allowed, source = []Convention{QUBO, QUBOMax}, row{line: r.promised.line, text: "p qubo"}
	}
	for _, key := range []string{keyVartype, keyConvention} {
		said, ok := r.declared.values[key]
		if !ok {
			continue
		}
		fitting := conventionsFor(key, said.text)
		said.text = key + ": " + said.text
		switch {
		case fitting == nil && r.opts.As == "":
			return nil, said, r.errorf(said.line, "%s is not understood: say what the numbers mean with --as", quoted(said.text))
		case fitting == nil:
			r.warnf(said.line, "%s is not understood, so --as %s holds", quoted(said.text), r.opts.As)
		case allowed != nil && !slices.Contains(allowed, fitting[0]):
			return nil, said, r.errorf(said.line, "%s contradicts %s on line %d: remove one, or pass --as with --reinterpret", quoted(said.text), quoted(source.text), source.line)
		default:
			allowed, source = fitting, said
		}
	}
	return allowed, source, nil
}

func conventionsFor(key, value string) []Convention {
	if key == keyVartype {
		return map[string][]Convention{"spin": {IsingPlus}, "binary": {QUBO, QUBOMax}}[strings.TrimPrefix(fold(value), "vartype.")]
	}
	if c, err := ParseConvention(value); err == nil {
		return []Convention{c}
	}
	return nil
}

// settleConvention gives the instance its convention, constant and sign. It
// reports whether they are the file's own.
func (r *reader) settleConvention(in *Instance) (declared bool, err error) {
	as := r.opts.As
	allowed, source, err := r.allowed()
	conflict := as != "" && allowed != nil && !slices.Contains(allowed, as)
	switch {
	case as != "" && r.opts.Reinterpret && (conflict || err != nil):
		allowed = nil
	case err != nil:
		return false, err
	case conflict:
		return false, r.errorf(source.line, "%s makes this file %s, not %s: drop --as, or add --reinterpret to read the same numbers as %[3]s ('spinglass convert --to %[3]s' keeps the problem instead)",
			quoted(source.text), allowed[0], as)
	case allowed == nil && as == "" && r.format == COO:
		return false, r.errorf(0, "there is no vartype line: pass --as ising-plus for spins or --as qubo for 0 and 1")
	}
	if allowed == nil {
		in.Convention, in.Assumed = cmp.Or(as, Ising), as == ""
		if said, ok := r.declared.values[keyConstant]; ok {
			r.warnf(said.line, "the constant %s is ignored: it counts only under a convention that the file declares", quoted(said.text))
		}
		if said, ok := r.declared.values[keyScale]; ok {
			r.warnf(said.line, "the scale %s is ignored: it counts only under a convention that the file declares", quoted(said.text))
		}
		return false, nil
	}
	in.Convention = cmp.Or(as, allowed[0])
	if said, ok := r.declared.values[keyConstant]; ok {
		if in.constant, err = r.declaredValue(said); err != nil {
			return true, err
		}
	}
	if said, ok := r.declared.values[keyScale]; ok && !isNumber(said.text) {
		r.warnf(said.line, "the scale %s is ignored, since it is not a number", quoted(said.text))
	} else if ok {
		if r.declared.scale, err = r.declaredValue(said); err != nil {
			return true, err
		}
	}
	if said, ok := r.declared.values[keyNegated]; ok {
		if in.negated, err = param.ParseBool(said.text); err != nil {
			return true, r.errorf(said.line, "negated is %s: write true or false", quoted(said.text))
		}
	}
	return true, nil
}

// declaredValue reads the number in a comment.
func (r *reader) declaredValue(said row) (exact.Number, error) {
	// A spreadsheet leaves the point in a comment alone, whatever the cells use.
	r.marks.point.line, r.marks.comma.line = 0, 0
	value, err := r.value(said, said.text)
	if err == nil && r.marks.comma.line != 0 {
		err = r.checkDecimalMarks()
	}
	return value, err
}
