package instance

import (
	"fmt"
	"strings"
)

var qbsolvFormat = format{
	name: QBSolv, aliases: []string{"qbsolv"}, find: findQBSolv, fixedFirst: true,
	extension: ".qubo", write: (*writer).qbsolv,
	holds: func(c Convention) Convention {
		if c.Binary() {
			return c
		}
		return QUBO
	},
	caveat: func(in *Instance) string {
		if in.Convention != QUBOMax {
			return ""
		}
		return "this is qubo-max, which qbsolv minimises unless it is given -m: pass that, or convert with --to qubo"
	},
}

func findQBSolv(r *reader, first row) parser {
	switch {
	case r.mayBe(QBSolv, COO) && isProgramLine(first):
		return r.readQBSolv
	case r.format == QBSolv && allNumbers(first.cells):
		return func() error {
			return r.errorf(first.line, "the line \"p qubo 0 n diagonals couplers\" is missing: add it, or drop --format")
		}
	}
	return nil
}

func isProgramLine(r row) bool {
	return len(r.cells) > 1 && strings.EqualFold(r.cells[0], "p") && strings.EqualFold(r.cells[1], "qubo")
}

// readQBSolv reads "p qubo topology n diagonals couplers" and the entries, which count from 0.
func (r *reader) readQBSolv() error {
	r.format = QBSolv
	program, _ := r.next()
	r.declared.implies(row{line: program.line, text: "p qubo"}, QUBO, QUBOMax)
	var counts []int64
	if len(program.cells) == 6 {
		counts = naturals(program.cells[3:])
	}
	if counts == nil {
		return r.errorf(program.line, "%s is malformed: write \"p qubo 0 n diagonals couplers\"", quoted(program.text))
	}
	r.promise(promise{line: program.line, sites: counts[0], entries: counts[1] + counts[2]})
	if err := r.readBonds(3); err != nil {
		return err
	}
	if e := r.entries; r.promised.entries == int64(len(e.pairs)) && int64(e.diagonals) != counts[1] {
		return r.errorf(program.line, "the header promises %s, but the file has %d: mend the header, or pass --header ignore",
			counted(counts[1], "diagonal term"), e.diagonals)
	}
	return nil
}

// qbsolv lists every node before the couplers, and no coupler of zero, as its readers require.
func (w *writer) qbsolv() {
	m := w.in.Model
	couplers := 0
	for _, j := range m.J {
		if j != 0 {
			couplers++
		}
	}
	w.preamble("c")
	fmt.Fprintln(w.to, "p qubo 0", m.N(), m.N(), couplers)
	for v := range int32(m.N()) {
		w.numbered(v, v, w.linearAt(v))
	}
	w.entries(nil, func(i, j int32, value term) {
		if !value.isZero() {
			w.numbered(i, j, value)
		}
	})
}
