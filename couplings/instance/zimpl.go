package instance

import "regexp"

// zimplFormat is what Zimpl writes and QOBLIB keeps: minimise xᵀQx plus an
// offset, with one triangle of the symmetric Q as an edge list.
var zimplFormat = format{name: zimpl, aliases: []string{"zimpl", "qoblib"}, find: findZimpl, firstLabel: 1}

const zimpl Format = "qs"

func findZimpl(r *reader, first row) parser {
	parse := findList(r, first, zimpl, triangle)
	if parse != nil {
		r.declared.implies(row{line: r.declared.zimpl.line, text: "format: qs"}, QUBO, QUBOMax)
	}
	return parse
}

var zimplComment = regexp.MustCompile(`(?i)^(?:ObjectiveOffset[\s:=,;]+(\S.*)|Vars[\s,;]+Non-?zeros)$`)

// takeZimplComment reports whether the comment is one of the two by which the format is known.
func (r *reader) takeZimplComment(line int, text string) bool {
	match := zimplComment.FindStringSubmatch(text)
	if match == nil {
		return false
	}
	if r.declared.zimpl.line = line; match[1] != "" {
		r.declare(line, keyConstant, match[1])
	}
	return true
}
