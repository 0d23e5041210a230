package instance

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
)

// dimodFormat is what BinaryQuadraticModel.to_serializable returns, from schema 2 on.
var dimodFormat = format{
	name: DimodJSON, aliases: []string{"json", "bqm"},
	read: (*reader).readLiteral, object: func() objectReader { return new(dimodModel) },
	anyLabels: true, termsAdd: true, extension: ".json", write: (*writer).dimodJSON, holds: dimodHolds,
}

type dimodModel struct {
	variables         labelSet
	linear, quadratic *exact.List
	heads, tails      []int32 // places among the variables
}

func (m *dimodModel) member(l *lexer, key string) bool {
	switch key {
	case "variable_labels":
		l.column(func() {
			if place := len(m.variables.names); l.label(&m.variables) != int64(place) {
				l.fail("variable %d has the label of an earlier one: rename one", place)
			}
		})
	case "linear_biases":
		m.linear = l.numbers()
	case "quadratic_biases":
		m.quadratic = l.numbers()
	case "quadratic_head":
		m.heads = l.indices()
	case "quadratic_tail":
		m.tails = l.indices()
	default:
		return false
	}
	return true
}

func (m *dimodModel) finish(r *reader, said scalars) error {
	const again = "write it again with json.dump(bqm.to_serializable())"
	n, bonds, vartype := len(m.variables.names), m.quadratic.Len(), said["variable_type"]
	counts := func(key string, count int) bool {
		stated, given := said[key]
		number, ok := whole(stated.text)
		return !given || ok && number == int64(count)
	}
	switch kind, named := said["type"]; {
	case named && kind.text != "BinaryQuadraticModel":
		return r.errorf(kind.line, "this is dimod's %s, not a BinaryQuadraticModel: %s", quoted(kind.text), again)
	case m.linear == nil || m.quadratic == nil:
		return r.errorf(0, "linear_biases or quadratic_biases is missing: %s", again)
	case conventionsFor(keyVartype, vartype.text) == nil:
		return r.errorf(vartype.line, "the variable_type is %s: write SPIN or BINARY", quoted(vartype.text))
	case m.linear.Len() != n || !counts("num_variables", n):
		return r.errorf(0, "variable_labels has %s, which linear_biases or num_variables contradicts: %s", counted(n, "label"), again)
	case len(m.heads) != bonds || len(m.tails) != bonds || !counts("num_interactions", bonds):
		return r.errorf(0, "quadratic_biases has %s, which quadratic_head, quadratic_tail or num_interactions contradicts: %s", counted(bonds, "number"), again)
	}
	said.declare(r, "variable_type", keyVartype)
	said.declare(r, "offset", keyConstant)
	r.entries.expected = bonds + n
	for k, head := range m.heads {
		if tail := m.tails[k]; head == tail || int(max(head, tail)) >= n {
			return r.errorf(0, "quadratic term %d joins the places %d and %d, which must be two different ones below %d: %s", k, head, tail, n, again)
		}
		r.entries.add(0, int64(head), int64(m.tails[k]), m.quadratic.At(k))
	}
	for v := range n {
		r.entries.add(0, int64(v), int64(v), m.linear.At(v))
	}
	return r.numberDistinctLabels(&m.variables)
}

func (w *writer) dimodJSON() {
	in, m := w.in, w.in.Model
	info := ""
	if in.negated {
		info = fmt.Sprintf("%q: true", keyNegated)
	}
	fmt.Fprintf(w.to, `{"type": "BinaryQuadraticModel", "version": {"bqm_schema": "3.0.0"}, "use_bytes": false, "index_type": "int32", "bias_type": "float64",
 "num_variables": %d, "num_interactions": %d, "variable_type": %q, "offset": %s, "info": {%s}`, m.N(), m.M(), w.vartype(), in.constant, info)
	list := func(key string, length int, item func(text []byte, k int) []byte) {
		fmt.Fprintf(w.to, ",\n %q: [", key)
		for k := 0; k < length && !w.failed; k++ {
			w.put(item(append(w.to.AvailableBuffer(), ", "[:2*min(k, 1)]...), k))
		}
		fmt.Fprint(w.to, "]")
	}
	list("variable_labels", m.N(), func(text []byte, v int) []byte {
		if in.labels.texts == nil {
			return append(text, in.Label(v)...)
		}
		label, _ := json.Marshal(in.Label(v)) // as any string can be
		return append(text, label...)
	})
	edges := m.Graph.Edges()
	list("linear_biases", m.N(), func(text []byte, v int) []byte { return w.linearAt(int32(v)).append(text) })
	list("quadratic_biases", m.M(), in.weights.AppendText)
	list("quadratic_head", m.M(), func(text []byte, k int) []byte { return strconv.AppendInt(text, int64(edges[k].U), 10) })
	list("quadratic_tail", m.M(), func(text []byte, k int) []byte { return strconv.AppendInt(text, int64(edges[k].V), 10) })
	fmt.Fprintln(w.to, "}")
}
