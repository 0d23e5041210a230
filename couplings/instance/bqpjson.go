package instance

import (
	"slices"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
)

// bqpjsonFormat is Los Alamos's: minimise scale × (the terms + offset).
var bqpjsonFormat = format{
	name: "bqpjson", read: (*reader).readLiteral, object: func() objectReader { return new(bqpModel) }, termsAdd: true,
}

type bqpModel struct {
	ids   []int64
	lists int // of the three that there must be
}

func (m *bqpModel) member(l *lexer, key string) bool {
	switch key {
	case "variable_ids":
		l.column(func() { m.ids = append(m.ids, l.natural(maxLabel)) })
	case "linear_terms":
		l.list(func() { l.bqpTerm("id", "id") })
	case "quadratic_terms":
		l.list(func() { l.bqpTerm("id_tail", "id_head") })
	default:
		return false
	}
	m.lists++
	return true
}

// bqpTerm reads an object with a coefficient, and its variables under two keys, which are one for a linear term.
func (l *lexer) bqpTerm(first, second string) {
	var value exact.Number
	i, j, valued := int64(unknown), int64(unknown), false
	l.members(func(key string) {
		switch key {
		case first:
			if i = l.natural(maxLabel); first == second {
				j = i
			}
		case second:
			j = l.natural(maxLabel)
		case "coeff":
			value, valued = l.number(), true
		default:
			l.skip()
		}
	})
	switch {
	case !valued || min(i, j) == unknown:
		l.fail("a term lacks its coeff or its %s: mend it, or if this is from an old dimod, load it there and save it again", second)
	case i == j && first != second:
		l.fail("a quadratic term joins variable %d to itself: make it a linear term, or part of the offset", i)
	default:
		l.failWith(l.r.add(l.line, i, j, value))
	}
}

func (m *bqpModel) finish(r *reader, said scalars) error {
	domain := said["variable_domain"]
	vartype, known := map[string]string{"spin": "spin", "boolean": "binary"}[fold(domain.text)]
	switch scale, scaled := said[keyScale]; {
	case m.lists != 3:
		return r.errorf(0, "one of bqpjson's variable_ids, linear_terms and quadratic_terms is missing: add it, if only as []")
	case !known:
		return r.errorf(domain.line, "the variable_domain is %s: write spin or boolean", quoted(domain.text))
	case scaled && !isNumber(scale.text):
		return r.errorf(scale.line, "the scale is %s: write a number", quoted(scale.text))
	}
	r.declare(domain.line, keyVartype, vartype)
	said.declare(r, "offset", keyConstant)
	said.declare(r, keyScale, keyScale)

	e := &r.entries
	slices.Sort(m.ids)
	m.ids = slices.Compact(m.ids)
	for _, id := range m.ids { // which makes a site of each
		e.add(0, id, id, exact.Number{})
	}
	e.numberPresent()
	for site := 0; e.sites != len(m.ids); site++ {
		if id, _ := whole(e.labels.of(site)); site == len(m.ids) || id != m.ids[site] {
			return r.errorf(0, "a term has the variable %d, which variable_ids lacks: add it there", id)
		}
	}
	return nil
}
