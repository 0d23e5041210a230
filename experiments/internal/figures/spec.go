package figures

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/observe"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/plots"
)

// inverseSize is the horizontal axis on which a limit of large sizes lies at zero.
const inverseSize = "1/size"

// spec is one figure as the config describes it. Nil and empty fields are chosen from the data.
type spec struct {
	style
	name                  string
	x, y                  string
	histogram             bool // of y
	bins                  int
	series, panels, along []string
	where                 filter
	log                   string
	title, xLabel, yLabel *string
	xAxis, yAxis          plots.Axis // only their limits
	lines                 []plots.Line
	guarantees, shareY    *bool
	hideFits              bool
}

var specKeys = slices.Concat([]string{
	"x", "y", "histogram", "bins", "series", "panels", "along", "where", "log", "name", "title",
	"x_label", "y_label", "x_range", "y_range", "lines", "guarantees", "fits", "share_y",
}, styleKeys)

func isFileName(name string) bool {
	odd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '_' }
	return name != "" && utf8.RuneCountInString(name) <= 60 && !strings.ContainsFunc(name, odd)
}

func readSpec(n *setting.Node, base style, shape *dataset.Dataset) (spec, error) {
	s := spec{style: base}
	if err := n.Only(specKeys...); err != nil {
		return s, err
	}
	showFits := true
	err := cmp.Or(
		s.readAxes(n, shape), s.read(n), s.where.read(n.Get("where")), s.readRoles(n),
		n.Get("bins").ReadInt(&s.bins, 1, 10000),
		n.Get("log").ReadWord(&s.log, "x", "y", "xy", "none"),
		n.Get("name").ReadText(&s.name),
		n.Get("fits").ReadBool(&showFits),
		optional(n.Get("title"), &s.title, (*setting.Node).ReadText),
		optional(n.Get("x_label"), &s.xLabel, (*setting.Node).ReadText),
		optional(n.Get("y_label"), &s.yLabel, (*setting.Node).ReadText),
		optional(n.Get("guarantees"), &s.guarantees, (*setting.Node).ReadBool),
		optional(n.Get("share_y"), &s.shareY, (*setting.Node).ReadBool),
		readRange(n.Get("x_range"), &s.xAxis, strings.Contains(s.log, "x")),
		readRange(n.Get("y_range"), &s.yAxis, strings.Contains(s.log, "y")),
		s.readLines(n.Get("lines")),
	)
	if s.hideFits = !showFits; err == nil && n.Get("name") != nil && !isFileName(s.name) {
		err = n.Get("name").Errorf("%q cannot name a file: use up to 60 letters, digits, - and _", s.name)
	}
	return s, err
}

func optional[T any](n *setting.Node, to **T, read func(*setting.Node, *T) error) error {
	if n == nil {
		return nil
	}
	*to = new(T)
	return read(n, *to)
}

func (s *spec) readAxes(n *setting.Node, shape *dataset.Dataset) error {
	x, y, histogram := n.Get("x"), n.Get("y"), n.Get("histogram")
	quantity := func(text string) (string, error) { return lookupQuantity(text, shape, nil) }
	if s.histogram = histogram != nil; s.histogram {
		if other := cmp.Or(x, y, n.Get("along")); other != nil {
			return other.Errorf("a histogram has its quantity on x and the density on y: remove this key")
		}
		if err := setting.Read(histogram, &s.y, quantity); err != nil {
			return err
		}
		if !hasSamples(s.y) {
			return histogram.Errorf("%s has one value for all samples together: draw it as y", s.y)
		}
		return nil
	}
	if y == nil {
		return n.Errorf("the figure shows nothing: give y, as in {x: size, y: energy_per_spin}, or histogram")
	}
	if bins := n.Get("bins"); bins != nil {
		return bins.Errorf("only a histogram has bins: remove this key")
	}
	axes := append(slices.Clone(shape.Parameters), "solver")
	if slices.Contains(axes, "size") {
		axes = append(axes, inverseSize)
	}
	s.x = defaultAxis(shape)
	err := cmp.Or(setting.Read(y, &s.y, quantity), setting.Read(x, &s.x, func(text string) (string, error) {
		return lookupQuantity(text, shape, axes)
	}))
	if err == nil && s.x == s.y {
		return y.Errorf("both axes show %s: change one", s.x)
	}
	return err
}

// spelling returns the name of a parameter or a quantity as the tables have it.
func spelling(text string) string {
	switch name := observe.Spelling(text); name {
	case "l":
		return "size"
	case "1/l":
		return inverseSize
	default:
		return name
	}
}

func lookupParameter(text string) (string, error) {
	if name := spelling(text); slices.Contains(parameterNames(), name) {
		return name, nil
	}
	return "", fault.Unknown("parameter", text, parameterNames())
}

// readRoles reads the lists of parameters. The word none gives an empty list, which differs from no list.
func (s *spec) readRoles(n *setting.Node) error {
	taken := map[string]string{strings.TrimPrefix(s.x, "1/"): "x"}
	if along := n.Get("along"); along != nil && isParameter(s.x) {
		return along.Errorf("the points already run along %s: remove this key, or put a measured quantity on x", s.x)
	}
	for _, role := range []struct {
		key string
		to  *[]string
	}{{"series", &s.series}, {"panels", &s.panels}, {"along", &s.along}} {
		list := n.Get(role.key)
		if list != nil {
			*role.to = []string{}
		}
		for _, item := range list.Items() {
			if item.Text == "none" {
				continue
			}
			var name string
			if err := setting.Read(item, &name, lookupParameter); err != nil {
				return err
			}
			if other, ok := taken[name]; ok {
				return item.Errorf("%s is already under %s: give each parameter one place", name, other)
			}
			taken[name], *role.to = role.key, append(*role.to, name)
		}
	}
	return nil
}

func readRange(n *setting.Node, a *plots.Axis, log bool) error {
	if n == nil {
		return nil
	}
	if len(n.Items()) != 2 {
		return n.Errorf("a range has two ends: write it like [0, 1] or [0, auto]")
	}
	for i, end := range []**float64{&a.Min, &a.Max} {
		if item := n.Items()[i]; item.Text != "auto" && item.Kind != setting.Empty {
			if err := optional(item, end, (*setting.Node).ReadFloat); err != nil {
				return err
			}
		}
	}
	a.Log = log
	return n.Wrap(plots.Figure{Panels: []plots.Panel{{X: *a}}}.Validate())
}

func (s *spec) readLines(list *setting.Node) error {
	for _, n := range list.Items() {
		if err := n.Only("y", "x", "err", "label"); err != nil {
			return err
		}
		if (n.Get("x") == nil) == (n.Get("y") == nil) {
			return n.Errorf("a line is either horizontal or vertical: give one of y and x")
		}
		line, label := plots.Line{Vertical: n.Get("x") != nil}, ""
		err := cmp.Or(cmp.Or(n.Get("x"), n.Get("y")).ReadFloat(&line.At), n.Get("err").ReadFloat(&line.Err), n.Get("label").ReadText(&label))
		if err != nil {
			return err
		}
		if line.Err < 0 {
			return n.Get("err").Errorf("an error cannot be negative: give its size")
		}
		line.Label = plots.Text(label)
		s.lines = append(s.lines, line)
	}
	return nil
}

// style is the keys that one figure or the whole config may set.
type style struct {
	page    plots.Page
	aspect  float64
	legend  plots.Legend
	formats []string
}

var styleKeys = []string{"width", "font_size", "aspect", "columns", "legend", "formats"}

func (s *style) read(n *setting.Node) error {
	switch width := n.Get("width"); {
	case width == nil:
	case width.Text == "single":
		s.page.Width = plots.OneColumn
	case width.Text == "double":
		s.page.Width = plots.TwoColumns
	case width.ReadFloat(&s.page.Width) != nil:
		return width.Errorf("this is not a width: give single, double or a number of millimetres")
	}
	legends := []string{plots.LegendAuto: "auto", plots.LegendAbove: "above", plots.LegendNone: "none"}
	legend := legends[s.legend]
	err := cmp.Or(
		n.Get("font_size").ReadFloat(&s.page.FontSize),
		n.Get("aspect").ReadFloat(&s.aspect),
		n.Get("columns").ReadInt(&s.page.Columns, 1, 12),
		n.Get("legend").ReadWord(&legend, legends...),
		n.Get("width").Wrap(plots.Page{Width: s.page.Width}.Validate()),
		n.Get("font_size").Wrap(plots.Page{FontSize: s.page.FontSize}.Validate()),
		n.Get("aspect").Wrap(plots.Figure{Aspect: s.aspect}.Validate()),
	)
	if err != nil {
		return err
	}
	s.legend = plots.Legend(slices.Index(legends, legend))
	if list := n.Get("formats"); list != nil {
		if s.formats = nil; len(list.Items()) == 0 {
			return list.Errorf("no format is given: list some of %s", strings.Join(plots.Formats(), ", "))
		}
		for _, item := range list.Items() {
			var format string
			if err := item.ReadWord(&format, plots.Formats()...); err != nil {
				return err
			}
			if !slices.Contains(s.formats, format) {
				s.formats = append(s.formats, format)
			}
		}
	}
	return nil
}
