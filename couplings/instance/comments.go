package instance

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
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
	zimpl  row
	sense  row // a comment such as "sense: max", with min or max as its cell

	implied   []Convention // by the format, the default first
	impliedBy row
}

// implies records the conventions that the format allows, and what shows the format.
func (d *declarations) implies(source row, conventions ...Convention) {
	d.implied, d.impliedBy = conventions, source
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
	case r.format == QBSolv || r.format == dimacs:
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
	if name := declarationKey(key); name != "" {
		r.declare(line, name, value)
		return
	}
	bare := strings.TrimFunc(text, isPadding)
	if !r.started && r.takeZimplComment(line, bare) {
		return
	}
	r.suspect(line, bare)
	if key != "" && value != "" && spaced && len(text) <= maxNoteLength && len(d.notes) < maxNotes {
		d.notes = append(d.notes, Note{key, value})
	}
}

// declare records the value of one of the keys that bear on the meaning.
func (r *reader) declare(line int, key, value string) { r.declareAt(row{line: line, text: value}, key) }

func (r *reader) declareAt(said row, key string) {
	switch earlier, repeated := r.declared.values[key]; {
	case !repeated:
		r.declared.values[key] = said
	case key != keyFormat && !strings.EqualFold(earlier.text, said.text):
		r.err = r.errorf(said.line, "the %s is %s here but %s on line %d: remove one of the two", key, quoted(said.text), quoted(earlier.text), earlier.line)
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
