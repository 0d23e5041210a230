package instance

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
	"github.com/spinglass/spinglass/internal/param"
)

// allowed returns the conventions that fit what the file declares, the default
// first, and the declaration; or nil if it declares nothing.
func (r *reader) allowed() ([]Convention, row, error) {
	allowed, source := r.declared.implied, r.declared.impliedBy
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
			r.warnf(said.line, "the constant %s is ignored: it counts only under a convention that the file declares, as in \"# convention: qubo\"", quoted(said.text))
		}
		if said, ok := r.declared.values[keyScale]; ok && !isNeutral(keyScale, said.text) {
			r.warnf(said.line, "the scale %s is ignored: it counts only under a convention that the file declares, as in \"# convention: qubo\"", quoted(said.text))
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

// These match comments such as "energy_offset = 3", "scaling factor 2" and "sense: max".
var (
	numberComment = regexp.MustCompile(`(?i)^((?:[a-z]+[ _-]?){0,2}?(scal(?:e|ed|ing)|factor|multipl(?:y|ied|ier)|divi(?:de|ded|sor)|normali[sz][a-z]+|offset|const|constant|shift)(?:[ _-]?[a-z]+){0,2}?)[\s:=]+([-+−]?[.,]?[0-9]\S*)$`)
	senseComment  = regexp.MustCompile(`(?i)^(?:(?:obj[a-z]*[ _-]?)?(?:sense|objective|direction|goal)[\s:=]+(min|max)[a-z]*|(min|max)imi[sz]e)$`)
)

// suspectWords spare most comments those patterns.
var suspectWords = strings.Fields("scal factor multipl divi normali offset const shift min max")

// suspect looks whether a comment that is not understood may be meant to change the objective.
func (r *reader) suspect(line int, text string) {
	const longest = 100
	if len(text) > longest {
		return
	}
	if lower := strings.ToLower(text); !slices.ContainsFunc(suspectWords, func(word string) bool { return strings.Contains(lower, word) }) {
		return
	}
	if match := numberComment.FindStringSubmatch(text); match != nil && !isNeutral(match[2], match[3]) {
		r.warnf(line, "the comment %s looks as if it changes the objective, but is not understood and so is ignored: only \"scale: 2\" and \"offset: 3\" are", quoted(text))
	}
	if match := senseComment.FindStringSubmatch(text); match != nil {
		r.declared.sense = row{line: line, text: text, cells: []string{strings.ToLower(match[1] + match[2])}}
	}
}

// isNeutral reports whether an offset or a factor, as the word says, has the value that changes nothing.
func isNeutral(word, value string) bool {
	n, ok := whole(value)
	if slices.Contains([]string{"offset", "const", "constant", "shift"}, strings.ToLower(word)) {
		return ok && n == 0
	}
	return ok && n == 1
}

// checkSense warns of a comment that asks for the other direction.
func (r *reader) checkSense(c Convention) {
	if sense := r.declared.sense; sense.line != 0 && (sense.cells[0] == "max") != (rules[c].slope < 0) {
		r.warnf(sense.line, "the comment %s is not understood, and the file is read as %s (%s): pass another --as if that is wrong", quoted(sense.text), c, c.Meaning())
	}
}
