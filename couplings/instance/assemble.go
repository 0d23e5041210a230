package instance

import (
	"fmt"
	"slices"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
	"github.com/spinglass/spinglass/internal/accurate"
	"github.com/spinglass/spinglass/internal/machine"
	"github.com/spinglass/spinglass/lattice"
)

// assemble turns the entries into an instance.
func (r *reader) assemble() (*Instance, error) {
	r.listed = len(r.entries.pairs)
	if r.doubtful != nil && r.promised.entries != int64(r.listed) {
		return nil, r.doubtful
	}
	// Whether the list is mirrored shows only later; a truncated file should fail now.
	if err := r.checkCount(true); err != nil {
		return nil, err
	}
	if err := r.checkDecimalMarks(); err != nil {
		return nil, err
	}
	a := assembly{reader: r, in: &Instance{Format: r.format, Notes: slices.Clip(r.declared.notes), Problems: r.problems}}
	var err error
	if a.ownConvention, err = r.settleConvention(a.in); err != nil {
		return nil, err
	}
	r.checkSense(a.in.Convention)
	if err := r.numberSites(); err != nil {
		return nil, err
	}
	a.in.labels = r.entries.labels
	if err := a.build(); err != nil {
		return nil, err
	}
	a.in.Warnings, r.warnings = r.warnings, nil
	return a.in, nil
}

// assembly applies a convention to numbered entries.
type assembly struct {
	*reader
	in            *Instance
	ownConvention bool // the file declared it, so its layout needs no comment
}

func (a *assembly) build() error {
	e, c := &a.entries, a.in.Convention
	if mayRound(c, e.values) {
		a.warnf(0, roundingWarning)
	}
	if a.format.row().termsAdd {
		if a.opts.Symmetric || a.opts.Duplicates == Once {
			a.warnf(0, "--symmetric and --duplicates have no effect on the %s format, where every term counts once", a.format)
		}
		a.opts.Symmetric, a.opts.Duplicates = false, Sum
	}
	if a.opts.Symmetric && !c.sumsEntries() {
		a.warnf(0, "--symmetric has no effect on %s, where each bond counts once", c)
	}
	linear, err := a.takeDiagonal()
	if err != nil {
		return err
	}
	reversed := machine.Large[bool](len(e.pairs))
	for k, pair := range e.pairs {
		reversed[k] = pair.U > pair.V
	}
	g, index, err := lattice.MergeEdges(e.sites, e.pairs)
	if err != nil {
		return fmt.Errorf("%s: %w", a.name, err)
	}
	weights, survey := e.values, survey{}
	if index != nil {
		if weights, survey, err = a.mergeRepeats(g, index, reversed); err != nil {
			return err
		}
	}
	factor, err := a.settleRepeats(g, survey)
	if err != nil {
		return err
	}
	if factor == 1 && c.sumsEntries() && g.M() > 0 && survey.twoWay == 0 && !a.ownConvention {
		a.in.Hints = append(a.in.Hints, a.name+" does not say how its triangle counts, so each entry counts once, as in qbsolv and dimod; "+
			"--symmetric counts those off the diagonal twice, as Biq Mac, MQLib and the OR-Library do")
	}
	if !a.rescale(factor, weights, linear) {
		return a.errorf(0, "some numbers are too small to scale without loss: use a larger scale")
	}
	if err := a.in.setTerms(g, weights, linear); err != nil {
		return fmt.Errorf("%s: %w", a.name, err)
	}
	return nil
}

// rescale multiplies the weights by a power of two, and then all terms by the file's scale.
func (a *assembly) rescale(factor float64, weights, linear *exact.List) (ok bool) {
	in, scale := a.in, a.declared.scale
	if ok = factor == 1 || weights.Multiply(exact.Binary(factor)); factor != 1 {
		for k := range in.floatSums.weights {
			in.floatSums.weights[k] *= factor
		}
	}
	if scale.Sub(unitWeight).IsZero() {
		return ok
	}
	in.constant, in.scale, in.floatSums = in.constant.Mul(scale), exact.Shortest(scale.Float()).String(), floatSums{}
	return ok && weights.Multiply(scale) && linear.Multiply(scale)
}

// takeDiagonal removes the entries (i, i), and returns them if they are linear terms.
func (a *assembly) takeDiagonal() (*exact.List, error) {
	e, c := &a.entries, a.in.Convention
	if e.diagonals == 0 && !e.mayMerge { // in a table, 1 and 1.0 turn out to be one site
		return nil, nil
	}
	terms, kept, loop := machine.Large[repeats](e.sites), 0, int32(none)
	linear, once := e.values.Blank(e.sites), a.opts.Duplicates == Once
	for k, pair := range e.pairs {
		if pair.U != pair.V {
			e.pairs[kept] = pair
			e.values.Copy(kept, k)
			kept++
			continue
		}
		term, value := &terms[pair.U], e.values.Float(k)
		if !term.add(value, once) {
			return nil, a.disagreement(pair, term.sum.Value(), value)
		}
		if !once || term.count == 1 {
			linear.Add(int(pair.U), e.values.At(k))
		}
		if term.count == 2 && a.opts.Duplicates == "" && !a.hasFields {
			a.warnf(0, "the diagonal entry %s is listed more than once, and such values add: pass --duplicates sum or once to settle it", a.pairName(pair))
		}
		if loop == none && value != 0 {
			loop = pair.U
		}
	}
	e.pairs = e.pairs[:kept]
	e.values.Truncate(kept)
	switch {
	case loop == none, a.opts.DropFields && c.hasFields() && !c.Binary():
		return nil, nil
	case a.hasFields && !c.hasFields():
		return nil, a.errorf(0, "there is a vector of fields, which %s does not have: pass another --as", c)
	case a.hasFields && a.hasDiagonal && !c.Binary():
		return nil, a.errorf(0, "the matrix has a diagonal beside the vector of fields, so it may be more fields or a constant: set it to zero")
	case c == MaxCut && a.opts.DropLoops:
		return nil, nil
	case c == MaxCut:
		return nil, a.errorf(e.loopLine, "%s is a self-loop, which no cut contains: pass --drop-loops to skip such entries, or another --as if they are fields",
			a.pairName(lattice.Edge{U: loop, V: loop}))
	case a.shape != list && !c.sumsEntries() && !a.ownConvention && !a.hasFields:
		a.warnf(e.loopLine, "the diagonal is read as fields; --as maxqp keeps it as a constant")
	}
	sums := make([]float64, e.sites)
	var trace accurate.Sum
	trace.Add(a.in.constant.Float())
	for v := range terms {
		sums[v] = terms[v].sum.Value()
		trace.Add(sums[v])
	}
	if c == MaxQP { // s s = 1
		a.in.constant, a.in.floatSums.constant = a.in.constant.Add(linear.Total()), new(trace.Value())
		return nil, nil
	}
	a.in.floatSums.linear = sums
	return linear, nil
}
