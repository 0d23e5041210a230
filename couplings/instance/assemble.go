package instance

import (
	"fmt"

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
	a := assembly{reader: r, in: &Instance{Format: r.format, Notes: r.declared.notes}}
	var err error
	if a.ownConvention, err = r.settleConvention(a.in); err != nil {
		return nil, err
	}
	if err := r.numberSites(); err != nil {
		return nil, err
	}
	a.in.labels = r.entries.labels
	if err := a.build(); err != nil {
		return nil, err
	}
	a.in.Warnings = r.warnings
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

// repeats counts the values that are listed for one pair of sites, and adds them in floating point.
type repeats struct {
	sum   accurate.Sum
	count int32
}

// add takes in a value. If once is set, it reports whether the value agrees with the first.
func (p *repeats) add(value float64, once bool) bool {
	if p.count++; once && p.count > 1 {
		return value == p.sum.Value()
	}
	p.sum.Add(value)
	return true
}

func (a *assembly) pairName(e lattice.Edge) string {
	name := func(site int32) string {
		if a.in.labels.texts != nil {
			return quoted(a.in.Label(int(site)))
		}
		return a.in.Label(int(site))
	}
	return "(" + name(e.U) + ", " + name(e.V) + ")"
}

func (a *assembly) disagreement(pair lattice.Edge, x, y float64) error {
	return a.errorf(0, "--duplicates once needs equal values, but %s is listed with %v and with %v: mend one, or pass --duplicates sum", a.pairName(pair), x, y)
}

// takeDiagonal removes the entries (i, i), and returns them if they are linear terms.
func (a *assembly) takeDiagonal() (*exact.List, error) {
	e, c := &a.entries, a.in.Convention
	if e.diagonals == 0 && a.format != CSV { // in a table, 1 and 1.0 turn out to be one site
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
		if term.count == 2 && a.opts.Duplicates == "" {
			a.warnf(0, "the diagonal entry %s is listed more than once, and such values add: pass --duplicates sum or once to settle it", a.pairName(pair))
		}
		if loop == none && value != 0 {
			loop = pair.U
		}
	}
	e.pairs = e.pairs[:kept]
	e.values.Truncate(kept)
	switch {
	case loop == none || c == MaxCut && a.opts.DropLoops:
		return nil, nil
	case c == MaxCut:
		return nil, a.errorf(e.loopLine, "%s is a self-loop, which no cut contains: pass --drop-loops to skip such entries, or another --as if they are fields",
			a.pairName(lattice.Edge{U: loop, V: loop}))
	case a.shape != list && !c.sumsEntries() && !a.ownConvention:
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

// survey says how the pairs of sites are repeated.
type survey struct {
	twoWay, repeated           int // pairs listed in both directions; more than once in one
	firstTwoWay, firstRepeated lattice.Edge
	asymmetric                 bool
}

// mergeRepeats adds the values of each pair, or under Once takes one of them; in a
// whole matrix, one for each direction.
func (a *assembly) mergeRepeats(g *lattice.Graph, index []int32, reversed []bool) (*exact.List, survey, error) {
	once := a.opts.Duplicates == Once
	values, sides := a.entries.values, machine.Large[[2]repeats](g.M())
	weights := values.Blank(g.M())
	for k, edge := range index {
		side, other := &sides[edge][0], &sides[edge][1]
		if reversed[k] {
			side, other = other, side
		}
		if value := values.Float(k); !side.add(value, once) {
			return nil, survey{}, a.disagreement(g.Edges()[edge], side.sum.Value(), value)
		}
		if !once || side.count == 1 && (other.count == 0 || a.shape == wholeMatrix) {
			weights.Add(int(edge), values.At(k))
		}
	}
	var s survey
	sums := make([]float64, g.M())
	a.in.floatSums.weights = sums
	for k, pair := range g.Edges() {
		upper, lower := sides[k][0], sides[k][1]
		x, y := upper.sum.Value(), lower.sum.Value()
		sums[k], s.asymmetric = x+y, s.asymmetric || x != y
		if max(upper.count, lower.count) > 1 {
			if s.repeated++; s.repeated == 1 {
				s.firstRepeated = pair
			}
		}
		if min(upper.count, lower.count) == 0 {
			continue
		}
		if s.twoWay++; s.twoWay == 1 {
			s.firstTwoWay = pair
		}
		if once && a.shape != wholeMatrix {
			if sums[k] = x; x != y {
				return nil, s, a.disagreement(pair, x, y)
			}
		}
	}
	return weights, s, nil
}

// settleRepeats refuses repeats that are ambiguous and warns of the others. It
// returns the factor that turns the merged values into the convention's weights.
func (a *assembly) settleRepeats(g *lattice.Graph, s survey) (float64, error) {
	c, unsettled := a.in.Convention, a.opts.Duplicates == ""
	mirrored := s.twoWay > 0 && s.twoWay == g.M()
	if err := a.checkCount(mirrored); err != nil {
		return 0, err
	}
	if s.repeated > 0 && unsettled {
		a.warnf(0, "repeated bonds add, at %s of sites such as %s: pass --duplicates sum or once to settle it", counted(s.repeated, "pair"), a.pairName(s.firstRepeated))
	}
	factor := 1.0
	if c.sumsEntries() && (a.opts.Symmetric || a.shape == triangle) {
		factor = 2
	}
	switch {
	case a.shape == wholeMatrix:
		return a.matrixFactor(g, s, factor)
	case s.twoWay == 0 || !unsettled:
	case mirrored && !c.sumsEntries():
		return 0, a.errorf(0, "every bond is listed in both directions, such as %s: pass --duplicates once if both lines are the same bond, or --duplicates sum if they add",
			a.pairName(s.firstTwoWay))
	case factor == 2:
		return 0, a.errorf(0, "one triangle should stand for a symmetric matrix, but %s is listed in both directions: pass --duplicates once or --duplicates sum, or drop --symmetric",
			a.pairName(s.firstTwoWay))
	default:
		a.warnf(0, "bonds listed in both directions add, at %s of sites such as %s: pass --duplicates sum or once to settle it", counted(s.twoWay, "pair"), a.pairName(s.firstTwoWay))
	}
	return factor, nil
}

// matrixFactor is settleRepeats for a whole matrix. A quadratic form sums both of
// its triangles; a bond is their mean, unless only one of the two is ever filled in.
func (a *assembly) matrixFactor(g *lattice.Graph, s survey, factor float64) (float64, error) {
	c := a.in.Convention
	switch {
	case s.twoWay == 0:
		if g.M() > 0 && !c.sumsEntries() && !a.ownConvention {
			a.warnf(0, "no pair of sites has both its cells filled in, so each cell is read as a whole bond")
		}
		return factor, nil
	case factor == 2 && s.asymmetric:
		return 0, a.errorf(0, "the matrix is neither symmetric nor a triangle, as at %s: drop --symmetric", a.pairName(s.firstTwoWay))
	case a.opts.Duplicates == Once:
		factor /= 2
	case a.opts.Duplicates == Sum || c.sumsEntries():
		return 1, nil
	default:
		factor = 0.5
	}
	switch {
	case s.asymmetric:
		a.warnf(0, "the matrix is not symmetric, so each bond is the mean of its two cells: pass --duplicates sum to add them")
	case a.opts.Duplicates == "" && c != MaxCut && !a.ownConvention:
		a.warnf(0, "each bond of the symmetric matrix counts once: pass --duplicates sum to count both triangles")
	}
	return factor, nil
}
