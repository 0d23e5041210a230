package plots

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/spinglass/spinglass/internal/fault"
)

// Distances in points.
const (
	pageMargin = 2
	labelGap   = 3 // between a frame and its numbers, and between those and the label
	panelGap   = 7
)

// metrics is a Page with its defaults filled in, in points.
type metrics struct {
	width, large, small vg.Length
	columns             int
}

// metrics fills rows evenly with panels that are at least so many ems wide.
func (p Page) metrics(panels int, narrowest vg.Length) metrics {
	m := metrics{width: vg.Length(p.Width) * vg.Millimeter, large: vg.Length(cmp.Or(p.FontSize, 9)), columns: p.Columns}
	if m.small = m.large * 8 / 9; p.Width == 0 {
		if m.width = TwoColumns * vg.Millimeter; panels == 1 || p.Columns == 1 {
			m.width = OneColumn * vg.Millimeter
		}
	}
	if m.columns == 0 {
		most := max(int(m.width/(narrowest*m.large)), 1)
		rows := (panels + most - 1) / most
		m.columns = (panels + rows - 1) / rows
	}
	m.columns = min(m.columns, panels)
	return m
}

// tag returns "(a) ", "(b) ", … "(aa) " for one of several panels.
func tag(panel, panels int) Text {
	if panels == 1 {
		return ""
	}
	letters := ""
	for n := panel + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('a'+(n-1)%26)) + letters
	}
	return Text("(" + letters + ") ")
}

// cell is a panel on its way to the page.
type cell struct {
	graph
	notes []entry // for a legend inside it

	drawn   *sheet
	spilled []entry // the notes that found no room
	shifted bool    // markers that coincide were moved apart
}

// layout arranges equal frames in a grid.
type layout struct {
	Figure
	metrics
	cells []cell
	// What the labels take beside the frames of each column.
	left, right []vg.Length
	frame       vg.Point
}

func (f Figure) compose() (*sheet, error) {
	if len(f.Panels) == 0 {
		return nil, fault.Inputf("the figure has no panels: add one")
	}
	if err := f.Validate(); err != nil {
		return nil, err
	}
	l := layout{Figure: f, metrics: f.metrics(len(f.Panels), 18), cells: f.cells()}
	common := l.shareLegend()
	l.left, l.right = make([]vg.Length, l.columns), make([]vg.Length, l.columns)
	// Labels depend on the frames' size, and that on the labels. Margins only grow, so this settles.
	for settled := false; !settled; {
		free := l.width - 2*pageMargin - panelGap*vg.Length(l.columns-1)
		for column := range l.columns {
			free -= l.left[column] + l.right[column]
		}
		l.frame.X = free / vg.Length(l.columns)
		l.frame.Y = max(l.frame.X*vg.Length(cmp.Or(f.Aspect, 0.75)), 4*l.large)
		if l.frame.X < 4*l.large {
			return nil, fault.Inputf("the labels leave no room for %d panels side by side: use fewer columns, a greater width or a smaller font", l.columns)
		}
		settled = true
		for i := range l.cells {
			l.draw(i)
			box, column := l.cells[i].drawn.extent(), i%l.columns
			if left, right := -box.Min.X, box.Max.X-l.frame.X; left > l.left[column] || right > l.right[column] {
				l.left[column], l.right[column] = max(l.left[column], left+0.25), max(l.right[column], right+0.25)
				settled = false
			}
		}
	}
	for i, c := range l.cells {
		for _, e := range c.spilled {
			e.text = tag(i, len(l.cells)) + e.text
			common = append(common, e)
		}
	}
	return l.assemble(common), nil
}

func (f Figure) cells() []cell {
	cells := make([]cell, len(f.Panels))
	looks, dashes := f.looks(), map[Text]int{}
	var all extent
	for i, p := range f.Panels {
		x, y := p.extents()
		all = extent{append(all.data, y.data...), append(all.others, y.others...), all.standing || y.standing}
		p.Y.Categories = nil
		cells[i].graph = graph{p, newScale(p.X, x), newScale(p.Y, y), looks, dashes}
		for _, line := range p.Lines {
			if _, seen := dashes[line.Label]; !seen {
				dashes[line.Label] = len(dashes)
			}
		}
	}
	for i := range cells {
		if f.ShareY {
			cells[i].y = newScale(cells[i].Y, all)
		}
	}
	return cells
}

// shareLegend returns the entries that go above the panels, and leaves each cell its own.
func (l *layout) shareLegend() []entry {
	if l.Legend == LegendNone {
		return nil
	}
	var names, shared []entry
	panelsWith := map[Text]int{}
	for i := range l.cells {
		own, notes := l.cells[i].entries()
		for _, e := range own {
			names = addEntry(names, e)
		}
		for _, e := range notes {
			panelsWith[e.text]++
		}
		l.cells[i].notes = notes
	}
	if len(l.cells) == 1 && l.Legend == LegendAuto {
		l.cells[0].notes = append(names, l.cells[0].notes...)
		return nil
	}
	for i := range l.cells {
		l.cells[i].notes = slices.DeleteFunc(l.cells[i].notes, func(e entry) bool {
			if panelsWith[e.text] > 1 {
				shared = addEntry(shared, e)
			}
			return panelsWith[e.text] > 1
		})
	}
	slices.SortStableFunc(names, func(a, b entry) int { return cmp.Compare(a.look, b.look) })
	return append(names, shared...)
}

// draw draws a cell at the present size of the frames.
func (l *layout) draw(i int) {
	c := &l.cells[i]
	g := c.graph
	g.x.length, g.y.length = l.frame.X, l.frame.Y
	c.drawn, c.spilled = g.data(), nil
	if l.Legend == LegendAbove || !g.inset(c.drawn, c.notes, l.small) && !l.makeRoom(c, &g) {
		c.spilled = c.notes
	}
	c.shifted = g.displaced()
	x := ticker{g.x, l.small, true}
	xRuler, yRuler := x.ruler(), ticker{g.y, l.small, false}.ruler()
	if len(g.X.Categories) > 0 {
		xRuler = x.categories(g.X.Categories)
	}
	g.frame(c.drawn, xRuler, yRuler)

	if below := i + l.columns; below < len(l.cells) && l.cells[below].X.Label == g.X.Label {
		g.X.Label = ""
	}
	if i%l.columns > 0 && l.cells[i-1].Y.Label == g.Y.Label {
		if g.Y.Label = ""; l.ShareY {
			yRuler.labels = nil
		}
	}
	l.annotate(c.drawn, g, xRuler, yRuler)
	c.drawn.text((tag(i, len(l.cells))+g.Title).set(l.small, l.frame.X), vg.Point{Y: l.frame.Y + labelGap}, anchor{})
}

// makeRoom lengthens the vertical axis of one of several panels until its notes fit inside.
func (l *layout) makeRoom(c *cell, g *graph) bool {
	if len(l.cells) == 1 || l.ShareY || g.Y.Max != nil {
		return false
	}
	taller := *g
	for range 5 {
		taller.y.high += 0.15 * (g.y.high - g.y.low)
		if data := taller.data(); taller.inset(data, c.notes, l.small) {
			c.drawn, *g = data, taller
			return true
		}
	}
	return false
}

// annotate writes the numbers and labels of both axes.
func (l *layout) annotate(s *sheet, g graph, x, y ruler) {
	for i, label := range x.labels {
		a := anchor{x: 0.5, y: 1}
		if x.upwards {
			a = anchor{x: 1, y: 0.5, upwards: true}
		}
		s.text(label, vg.Point{X: g.x.at(x.major[i]), Y: -labelGap}, a)
	}
	for i, label := range y.labels {
		s.text(label, vg.Point{X: -labelGap, Y: max(g.y.at(y.major[i]), 1)}, anchor{x: 1, y: 0.5})
	}
	s.text(g.X.Label.set(l.large, l.frame.X), vg.Point{X: l.frame.X / 2, Y: -1.5*labelGap - x.depth(true)}, anchor{x: 0.5, y: 1})
	s.text(g.Y.Label.set(l.large, l.frame.Y), vg.Point{X: -2.3*labelGap - y.depth(false), Y: l.frame.Y / 2}, anchor{x: 0.5, upwards: true})
}

// assemble stacks the rows of panels under the common legend.
func (l *layout) assemble(common []entry) *sheet {
	var rows []*sheet
	start := pageMargin + l.left[0]
	if len(common) > 0 {
		// The legend is centred over the frames if it fits there, and otherwise over the page.
		legend, row := banner(common, l.small, l.width-2*pageMargin), new(sheet)
		end := l.width - pageMargin - l.right[l.columns-1]
		row.paste(legend, vg.Point{X: min((start+end-legend.size.X)/2, l.width-pageMargin-legend.size.X)})
		rows = append(rows, row)
	}
	for cells := range slices.Chunk(l.cells, l.columns) {
		row, x := new(sheet), vg.Length(pageMargin)
		for column, c := range cells {
			row.paste(c.drawn, vg.Point{X: x + l.left[column]})
			x += l.left[column] + l.frame.X + l.right[column] + panelGap
		}
		rows = append(rows, row)
	}
	note := l.Note
	if slices.ContainsFunc(l.cells, func(c cell) bool { return c.shifted }) {
		note = Text(strings.TrimSpace("Markers that coincide are shifted sideways. " + string(note)))
	}
	return l.stack(rows, note)
}

// stack makes a page of rows, from the top down, and a note.
func (m metrics) stack(rows []*sheet, note Text) *sheet {
	if note != "" {
		row := new(sheet)
		row.text(note.set(m.small, m.width-3*pageMargin), vg.Point{X: 1.5 * pageMargin}, anchor{})
		rows = append(rows, row)
	}
	page, y := new(sheet), vg.Length(pageMargin)
	for _, row := range slices.Backward(rows) {
		box := row.extent()
		page.paste(row, vg.Point{Y: y - box.Min.Y})
		y += box.Size().Y + panelGap
	}
	page.size = roundPoint(vg.Point{X: m.width, Y: y - panelGap + pageMargin})
	return page
}

// extent returns the box around all marks.
func (s *sheet) extent() vg.Rectangle {
	var box vg.Rectangle
	for i, m := range s.marks {
		b := bounds(m.path)
		if i == 0 {
			box = b
		}
		box = include(include(box, b.Min), b.Max)
	}
	return box
}
