package figures

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/fit"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/plots"
)

// law is a number that a finite-size fit extracts from a column.
type law struct {
	name, column string
	symbol       plots.Text
	limit        bool // the column's limit at large sizes; otherwise the exponent of its growth
}

var laws = []law{
	{"e_inf", dataset.EnergyPerSpin, `e_\infty`, true},
	{"s_inf", observe.EntropyPerSpin, `s_\infty`, true},
	{"theta", observe.WallEnergy, `\theta`, false},
	{"fractal_dimension", observe.WallLength, `d_\mathrm{f}`, false},
}

// fitSpec is one fit as the config describes it.
type fitSpec struct {
	law
	minSize, maxSize int
	powers           []float64 // of 1/L in a limit's corrections; nil chooses
	where            filter
}

func readFit(n *setting.Node, shape *dataset.Dataset) (fitSpec, error) {
	f, named := fitSpec{maxSize: lattice.MaxSites}, n
	if n.Kind != setting.Scalar {
		if err := n.Only("name", "min_size", "max_size", "powers", "where"); err != nil {
			return f, err
		}
		if named = n.Get("name"); named == nil {
			return f, n.Errorf("the fit has no name: write it like {name: e_inf, min_size: 8}")
		}
	}
	var names []string
	for _, l := range laws {
		names = append(names, l.name)
	}
	if err := named.ReadWord(&f.name, names...); err != nil {
		return f, err
	}
	f.law = laws[slices.Index(names, f.name)]
	if !slices.Contains(shape.Parameters, "size") {
		return f, named.Errorf("files have no size to fit against: sweep over a lattice, or remove the fit")
	}
	_, unmeasured := lookupQuantity(f.column, shape, nil)
	err := cmp.Or(named.Wrap(unmeasured), f.where.read(n.Get("where")), f.readPowers(n.Get("powers")),
		n.Get("min_size").ReadInt(&f.minSize, 1, lattice.MaxSites),
		n.Get("max_size").ReadInt(&f.maxSize, max(f.minSize, 1), lattice.MaxSites))
	return f, err
}

func (f *fitSpec) readPowers(list *setting.Node) error {
	if list == nil {
		return nil
	}
	if !f.limit {
		return list.Errorf("%s is the exponent of a plain power law: remove this key", f.name)
	}
	f.powers = []float64{}
	for _, item := range list.Items() {
		var power float64
		if err := item.ReadFloat(&power); err != nil {
			return err
		}
		if power <= 0 || power > 16 || slices.Contains(f.powers, power) {
			return item.Errorf("%v is no new correction: list different powers of 1/L, above 0 and up to 16", power)
		}
		f.powers = append(f.powers, power)
	}
	return nil
}

// form chooses the corrections to a limit. A free surface gives 1/L, and its
// edges and corners higher powers, as many as leave a degree of freedom. With
// no surface, the boundary condition costs a domain wall: L^θ in a volume L^d.
func (f fitSpec) form(p *dataset.Point, sizes int) fit.Form {
	form := fit.Form{Limit: f.limit, Powers: f.powers}
	d := dimension(p.Lattice)
	switch {
	case !f.limit || f.powers != nil:
	case d == 0:
		form.Powers = []float64{2.0 / 3}
	case p.Lattice.Boundary == lattice.Periodic || d == 1 && p.Lattice.Boundary == lattice.Cylinder:
		form.Powers = []float64{float64(d) - f.stiffness(p, d)}
	default:
		for power := range max(min(d, sizes-2), 1) {
			form.Powers = append(form.Powers, float64(power+1))
		}
	}
	return form
}

// dimension is zero for a random graph.
func dimension(s lattice.Spec) int {
	s.Size, s.Apex, s.Subdivide = []int{2}, false, false
	sites, _, err := s.Extent()
	if err != nil || countsSites(s) {
		return 0
	}
	return int(math.Round(math.Log2(float64(sites))))
}

// stiffness is the exponent of a wall's energy or entropy in a symmetric spin glass without a field, and otherwise zero.
func (f fitSpec) stiffness(p *dataset.Point, d int) float64 {
	c := p.Couplings
	discrete := c.Kind == "pmj"
	switch {
	case c.Field != 0 || c.Mean != 0 || c.Kind == "planted" || discrete && c.P != 0.5:
		return 0
	case f.column == observe.EntropyPerSpin && discrete && d == 2:
		return 0.5
	case f.column != dataset.EnergyPerSpin || discrete && d <= 2:
		return 0
	}
	return map[int]float64{1: -1, 2: -0.28, 3: 0.2, 4: 0.6}[d]
}

// fitted is a fit of the series that differ only in size.
type fitted struct {
	law
	fit.Result
	form    fit.Form
	members []*dataset.Series // by increasing size
}

func side(s *dataset.Series) int { return s.Point.Lattice.Size[0] }

// family describes a series apart from its size. Only boxes of one shape belong together.
func family(s *dataset.Series) string {
	var words []string
	for _, p := range parameters() {
		switch text := s.Param(p.Name); {
		case text == "" || text == p.Default || p.Name == "size":
		case p.owner == "":
			words = append(words, text)
		default:
			words = append(words, p.Name+"="+text)
		}
	}
	for _, length := range s.Point.Lattice.Size[1:] {
		words = append(words, fmt.Sprintf("×%.6gL", float64(length)/float64(side(s))))
	}
	return strings.Join(words, " ")
}

func (p *Plan) fitAll(ctx context.Context, d *dataset.Dataset, out *Output) ([]fitted, error) {
	var all []fitted
	for _, f := range p.fits {
		members := slices.DeleteFunc(slices.Clone(d.Series), func(s *dataset.Series) bool {
			outranked := d.Reference == dataset.Exact && !s.IsReference && f.where["solver"] == nil
			return outranked || !f.where.keeps(s) || side(s) < f.minSize || side(s) > f.maxSize || s.Stat(f.column).Count < 2
		})
		if len(members) == 0 {
			out.warnf("%s is not fitted: no size in its range has two samples", f.name)
		}
		for _, group := range groupBy(members, family) {
			result, ok, err := f.fit(ctx, d.Seed, group, out)
			if err != nil {
				return nil, err
			}
			if ok {
				all = append(all, result)
			}
		}
	}
	return all, nil
}

// fit reports data that allow no fit as a warning, since the rest of the output is still good.
func (f fitSpec) fit(ctx context.Context, seed uint64, group []*dataset.Series, out *Output) (result fitted, ok bool, err error) {
	slices.SortFunc(group, func(a, b *dataset.Series) int { return side(a) - side(b) })
	sizes, total := make([]fit.Size, len(group)), 0
	for i, s := range group {
		sizes[i].L = float64(side(s))
		if sizes[i].Values, err = samplesOf(s, f.column); err != nil {
			return result, false, err
		}
		total += len(sizes[i].Values)
	}
	subject := family(group[0])
	result = fitted{law: f.law, form: f.form(group[0].Point, len(group)), members: group}
	// The error is then good to 2%, or to 5% if there are very many samples.
	replicas := min(max(1e8/total, 200), 1000)
	if result.Result, err = result.form.Fit(ctx, sizes, replicas, rng.New(seed, "bootstrap "+f.name+" "+subject)); err != nil {
		out.warnf("%s of %s is not fitted: %v", f.name, subject, err)
		return result, false, ctx.Err()
	}
	out.Lines = append(out.Lines, result.describe(subject))
	if result.Poor() {
		out.warnf("%s of %s fits poorly (χ²/dof = %.1f), so its error is too small: raise min_size", f.name, subject, result.Chi2PerDof())
	}
	if slices.ContainsFunc(group, func(s *dataset.Series) bool { return s.Biased }) {
		out.warnf("%s of %s leaves out failed samples, so it may be biased", f.name, subject)
	}
	return result, true, nil
}

func (f fitted) proved() bool {
	return !slices.ContainsFunc(f.members, func(s *dataset.Series) bool { return !proved(s, f.column) })
}

func (f fitted) describe(subject string) string {
	line := fmt.Sprintf("%s = %s for %s, sizes %d to %d", f.name, f.text(), subject, side(f.members[0]), side(f.members[len(f.members)-1]))
	if chi2 := f.Chi2PerDof(); !math.IsNaN(chi2) {
		line += fmt.Sprintf(", χ²/dof = %.2f", chi2)
	}
	if !f.proved() {
		line += ", from states without proof"
	}
	return line
}

// text writes the value and its error. Samples without spread leave a value that may be only rounding.
func (f fitted) text() string {
	noise := 1e-12
	if f.limit {
		noise *= f.Scale
	}
	if max(math.Abs(f.Value), f.Err) < noise {
		return "0"
	}
	return withError(f.Value, f.Err)
}

// withError writes −1.3147(4): the error in units of the last place, with two digits if it starts with 1 or 2.
func withError(value, err float64) string {
	if !(err > 1e-13*math.Abs(value)) || math.IsInf(err, 0) {
		return strconv.FormatFloat(value, 'g', 10, 64)
	}
	if power := int(math.Floor(math.Log10(max(math.Abs(value), err)))); power < -6 || power > 6 {
		return withError(value/math.Pow10(power), err/math.Pow10(power)) + "e" + strconv.Itoa(power)
	}
	decimals := max(-int(math.Floor(math.Log10(err/2.95))), 0)
	if decimals > 0 && err >= 0.95 {
		return fmt.Sprintf("%.1f(%.1f)", value, err)
	}
	return fmt.Sprintf("%.*f(%.0f)", decimals, value, err*math.Pow10(decimals))
}

func (f fitted) formula() string {
	if !f.limit {
		return "A*L^" + f.name
	}
	text := f.name
	for i, power := range f.form.Powers {
		text += fmt.Sprintf(" + a%d/L^%.4g", i+1, power)
	}
	return text
}

func fitsTable(d *dataset.Dataset, fits []fitted) []byte {
	columns := append(slices.Clone(d.Parameters), "solver")
	table := appendRow(nil, slices.Concat([]string{"name"}, columns, []string{"value", "err", "chi2_dof", "dof", "form", "optimal", "status"}))
	for _, f := range fits {
		row := []string{f.name}
		for _, column := range columns {
			var texts []string // only size has more than one
			for _, s := range f.members {
				texts = append(texts, s.Param(column))
			}
			row = append(row, strings.Join(slices.Compact(texts), " "))
		}
		for _, x := range []float64{f.Value, f.Err, f.Chi2PerDof(), float64(f.Dof)} {
			row = append(row, string(dataset.AppendNumber(nil, x)))
		}
		table = appendRow(table, append(row, f.formula(), strconv.FormatBool(f.proved()), dataset.Status(f.members...)))
	}
	return table
}

// addFits draws the fits of a series over the sizes that they used, and on to the limit if the axis has it.
func (c *chart) addFits(p *plots.Panel, name plots.Text, group []*dataset.Series) {
	const steps = 48
	if c.hideFits || c.named || c.x != "size" && c.x != inverseSize {
		return
	}
	for _, f := range c.fits {
		at := slices.IndexFunc(f.members, func(s *dataset.Series) bool { return slices.Contains(group, s) })
		if f.column != c.y || at < 0 {
			continue
		}
		curve := plots.Series{Name: name, Kind: plots.Curve, Note: "$" + f.symbol + " = " + plots.Text(f.text()) + "$"}
		if chi2 := f.Chi2PerDof(); !math.IsNaN(chi2) {
			curve.Note += plots.Text(fmt.Sprintf(`, $\chi^2/\mathrm{dof} = %.1f$`, chi2))
		}
		low, high := c.span(f.members)
		for i := range steps + 1 {
			x := low * math.Pow(high/low, float64(i)/steps)
			if c.x == inverseSize && f.limit && !p.X.Log {
				x = high * float64(i) / steps
			}
			y := f.At(x)
			if c.x == inverseSize {
				y = f.At(1 / x)
			}
			curve.Points = append(curve.Points, plots.Point{X: x, Y: y})
			c.record(f.members[at], "fit", x, y, math.NaN(), math.NaN())
		}
		// The curve takes the place of the lines between the points.
		for i, s := range p.Series {
			if s.Name == name && s.Kind == plots.Joined {
				p.Series[i].Kind = plots.Markers
			}
		}
		p.Series = append(p.Series, curve)
	}
}
