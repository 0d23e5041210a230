// Package figures turns the statistics of a sweep into fits and figures.
//
// Each point of a figure is one series of the dataset: nothing is ever averaged
// across parameters. So every parameter that varies has a role in the figure,
// on the axis, in the legend or in the panels' titles.
package figures

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/setting"
	"github.com/spinglass/spinglass/internal/textio"
	"github.com/spinglass/spinglass/plots"
)

// Keys are the keys of a config that this package reads. Changing them recomputes nothing.
var Keys = []string{"figures", "fits", "style"}

// Plan is the figures and fits that a config asks for.
type Plan struct {
	figures []spec
	fits    []fitSpec
}

// Decode reads Keys from the root of a config, and checks them against the
// shape of its dataset, which has no values yet.
func Decode(root *setting.Node, shape *dataset.Dataset) (*Plan, error) {
	base := style{formats: plots.Formats()}
	if n := root.Get("style"); n != nil && n.Kind != setting.Empty {
		if err := n.Only(styleKeys...); err != nil {
			return nil, err
		}
		if err := base.read(n); err != nil {
			return nil, err
		}
	}
	p := new(Plan)
	for _, n := range root.Get("fits").Items() {
		f, err := readFit(n, shape)
		if err != nil {
			return nil, err
		}
		p.fits = append(p.fits, f)
	}
	listed := root.Get("figures")
	if listed != nil && (listed.Text == "none" || listed.Kind == setting.List && len(listed.Children) == 0) {
		return p, nil
	}
	for _, n := range listed.Items() {
		s, err := readSpec(n, base, shape)
		if err != nil {
			return nil, err
		}
		if s.name != "" && p.has(s.name) {
			return nil, n.Get("name").Errorf("two figures are called %q: rename one", s.name)
		}
		p.figures = append(p.figures, s)
	}
	p.addDefaults(base, shape)
	p.nameFigures()
	return p, nil
}

// has ignores case, as some file systems do.
func (p *Plan) has(name string) bool {
	return slices.ContainsFunc(p.figures, func(s spec) bool { return strings.EqualFold(s.name, name) })
}

func (p *Plan) nameFigures() {
	for i, s := range p.figures {
		stem := s.y + "_vs_" + strings.Replace(s.x, "1/", "inverse_", 1)
		if s.histogram {
			stem = s.y + "_histogram"
		}
		for name, n := stem, 2; p.figures[i].name == ""; name, n = fmt.Sprintf("%s_%d", stem, n), n+1 {
			if !p.has(name) {
				p.figures[i].name = name
			}
		}
	}
}

// Output is what Write made.
type Output struct {
	Files    []string // relative to the folder
	Lines    []string // for the terminal, such as the fitted values
	Warnings []string
}

func (o *Output) warnf(format string, args ...any) {
	o.Warnings = append(o.Warnings, fmt.Sprintf(format, args...))
}

const (
	fitsFile = "fits.csv"
	folder   = "figures"
	// indexFile lists the files of the last Write, which are the only ones that the next may remove.
	indexFile = ".index"
)

// Write puts fits.csv and figures/ in dir.
func (p *Plan) Write(ctx context.Context, dir string, d *dataset.Dataset) (Output, error) {
	var out Output
	fits, err := p.fitAll(ctx, d, &out)
	if err != nil {
		return out, err
	}
	if err := os.MkdirAll(filepath.Join(dir, folder), 0o777); err != nil {
		return out, err
	}
	if err := writeBytes(filepath.Join(dir, fitsFile), fitsTable(d, fits)); err != nil {
		return out, err
	}
	if len(fits) > 0 {
		out.Files = append(out.Files, fitsFile)
	}
	var names []string
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	for _, s := range p.figures {
		c, err := newChart(s, d, fits)
		if err != nil {
			return out, errors.Join(err, group.Wait())
		}
		files := c.files(&out)
		for _, f := range files {
			names = append(names, f.names...)
			group.Go(func() error { return f.write(ctx, filepath.Join(dir, folder)) })
		}
	}
	if err := group.Wait(); err != nil {
		return out, err
	}
	for _, name := range names {
		out.Files = append(out.Files, filepath.Join(folder, name))
	}
	return out, replaceIndex(filepath.Join(dir, folder), names)
}

// file is a table, or a figure under a name for each format.
type file struct {
	names  []string
	table  []byte
	figure plots.Figure
}

// files splits a chart with very many panels into pages.
func (c *chart) files(out *Output) []file {
	const panelsPerPage, mostPages = 12, 8
	if len(c.members) == 0 {
		out.warnf("figure %s has no values to show, so it is left out", c.name)
		return nil
	}
	if len(c.figure.Panels) > panelsPerPage*mostPages {
		out.warnf("figure %s has %d panels, and only the first %d are drawn: choose some with where, or turn them into series",
			c.name, len(c.figure.Panels), panelsPerPage*mostPages)
	}
	var files []file
	for panels := range slices.Chunk(c.figure.Panels, panelsPerPage) {
		page, stem := file{figure: c.figure}, c.name
		if page.figure.Panels = panels; len(files) > 0 {
			stem = fmt.Sprintf("%s.%d", c.name, len(files)+1)
		}
		for _, format := range c.formats {
			page.names = append(page.names, stem+"."+format)
		}
		if files = append(files, page); len(files) == mostPages {
			break
		}
	}
	return append(files, file{names: []string{c.name + ".csv"}, table: c.table})
}

func (f file) write(ctx context.Context, dir string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if f.table != nil {
		return writeBytes(filepath.Join(dir, f.names[0]), f.table)
	}
	paths := make([]string, len(f.names))
	for i, name := range f.names {
		paths[i] = filepath.Join(dir, name)
	}
	if err := f.figure.Save(paths...); err != nil {
		return fmt.Errorf("figure %s: %w", strings.TrimSuffix(f.names[0], filepath.Ext(f.names[0])), err)
	}
	return nil
}

// replaceIndex removes the figures of the last Write that this one did not renew.
func replaceIndex(dir string, names []string) error {
	old, err := os.ReadFile(filepath.Join(dir, indexFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for name := range strings.FieldsSeq(string(old)) {
		renewed := slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
		if renewed || name != filepath.Base(name) || !filepath.IsLocal(name) {
			continue
		}
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return writeBytes(filepath.Join(dir, indexFile), []byte(strings.Join(names, "\n")+"\n"))
}

func writeBytes(path string, content []byte) error {
	return textio.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// appendRow appends a line of CSV: the texts, and then the numbers.
func appendRow(table []byte, texts []string, numbers ...float64) []byte {
	for _, text := range texts {
		table = append(dataset.AppendText(table, text), ',')
	}
	for _, x := range numbers {
		table = append(dataset.AppendNumber(table, x), ',')
	}
	table[len(table)-1] = '\n'
	return table
}
